//! What `stats` and `search` share: the files that they go through, and how they report on them.

use std::collections::HashSet;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use juncture_base::files;
use juncture_core::study::{
    Cache, Counting, Findings, Needs, Survey, Surveyor, spare_corpus, transcripts_to_study,
};
use juncture_detect::{BUNDLED, Model};

use super::bar::with_bar;
use super::input::Reading;
use super::output::print_notes;

#[derive(clap::Args)]
pub struct Corpus {
    /// Transcripts and projects, or folders of them
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    /// Count only the tags that a person set or confirmed, or that came with the file
    #[arg(long)]
    reviewed: bool,
    /// The model that tags the layers of which a file says nothing
    #[arg(long, value_name = "NAME|PATH", default_value = BUNDLED[0].name)]
    model: String,
    /// Measure everything anew, and keep nothing
    #[arg(long)]
    no_cache: bool,
    /// Write the table to this file and not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    reading: Reading,
}

impl Corpus {
    pub fn counting(&self) -> Counting {
        Counting::new(self.reviewed)
    }

    /// The transcripts. It fails if the table would replace one, or the model cannot be read.
    pub fn files(&self) -> Result<Vec<PathBuf>> {
        let mut found = Vec::new();
        for path in &self.paths {
            if path.is_dir() {
                found.extend(transcripts_to_study(path)?);
            } else {
                found.push(path.clone());
            }
        }
        let mut seen = HashSet::new();
        found.retain(|path| seen.insert(files::resolved(path)));
        ensure!(
            found.len() == 1 || self.reading.audio.is_empty(),
            "audio can be named for one transcript only; with several, each one's audio is found by its stem"
        );
        if let Some(output) = &self.output {
            spare_corpus(output, &found)?;
        }
        if !Model::files(&self.model).is_empty() {
            Model::load(&self.model)?;
        }
        Ok(found)
    }

    /// Writes a table that starts with `header`. `ask` gives each file's rows, with anything else for `take`.
    pub fn write_table<Rest: Send>(
        &self,
        files: &[PathBuf],
        needs: Needs,
        header: &[u8],
        ask: impl Fn(&Path, Survey) -> Result<(Vec<u8>, Rest)> + Sync,
        mut take: impl FnMut(&Path, Rest) -> Result<()>,
    ) -> Result<Findings> {
        let read = |path: &Path, notes: &mut Vec<String>| self.reading.read(path, notes);
        let cache = (!self.no_cache).then(|| Cache::new(&files::home()));
        let surveyor = Surveyor::new(&read, &format!("{:?}", self.reading), &self.model, cache);
        let ask =
            |path: &Path, notes: &mut Vec<String>| ask(path, surveyor.survey(path, needs, notes)?);

        let mut findings = Findings::default();
        let mut fill = |out: &mut dyn Write| {
            let mut out = BufWriter::new(out);
            out.write_all(header)?;
            findings = with_bar(|progress| {
                surveyor.go_through(files, progress, ask, |path, (rows, rest)| {
                    out.write_all(&rows)?;
                    take(path, rest)
                })
            })?;
            Ok(out.flush()?)
        };
        match self
            .output
            .as_deref()
            .filter(|path| *path != Path::new("-"))
        {
            Some(path) => files::write_with(path, |file| fill(file))?,
            None => fill(&mut std::io::stdout().lock())?,
        }
        Ok(findings)
    }
}

/// Prints the warnings and the files that were left out, and fails if there are such files.
pub fn report(findings: &Findings, files: usize) -> Result<()> {
    print_notes(&findings.notes);
    for failure in &findings.failures {
        eprintln!("error: {failure}");
    }
    let failed = findings.failures.len();
    ensure!(
        failed == 0,
        "{failed} of {files} files could not be measured, and are not in the table"
    );
    Ok(())
}
