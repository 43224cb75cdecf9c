//! What `stats` and `search` share: the files that they go through, and how they report on them.

use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use juncture_core::ModelCache;
use juncture_core::study::{Counting, Findings, Needs, Survey, Surveyor};

use super::bar::with_bar;
use super::input::{Reading, list};
use super::model_option::ModelOption;
use super::notes::{print_notes, say, worded};
use super::output::{TableWriting, is_broken_pipe, print};

#[derive(clap::Args)]
pub struct Study {
    /// Transcripts and projects, or folders of them
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    /// Count only the tags that a person set or confirmed, or that came with the file
    #[arg(long)]
    reviewed: bool,
    #[command(flatten)]
    model: ModelOption,
    /// Measure everything anew, and keep nothing
    #[arg(long)]
    no_cache: bool,
    #[command(flatten)]
    pub writing: TableWriting,
    #[command(flatten)]
    reading: Reading,
}

impl Study {
    pub fn counting(&self) -> Counting {
        Counting::new(self.reviewed)
    }

    /// The transcripts. It fails if the model cannot be read.
    pub fn files(&self) -> Result<Vec<PathBuf>> {
        self.model.check(&ModelCache::default())?;
        list(&self.paths, &self.reading.options()?)
    }

    /// Writes a table of all the files. `ask` gives each file's rows, with anything else for `take`.
    pub fn write_table<Rest: Send>(
        &self,
        table: &Table,
        ask: impl Fn(&Path, Survey) -> Result<(Vec<u8>, Rest)> + Sync,
        mut take: impl FnMut(&Path, Rest) -> Result<()>,
    ) -> Result<Findings> {
        let (options, choice, models) = (
            self.reading.options()?,
            self.model.choice(),
            ModelCache::default(),
        );
        let mut surveyor = Surveyor::new(&options, &choice, &models);
        if self.no_cache {
            surveyor = surveyor.without_cache();
        }
        let mut fill = |write: &mut dyn FnMut(&[u8]) -> Result<()>| {
            write(&table.header)?;
            with_bar(|progress| {
                surveyor.go_through(
                    table.files,
                    table.needs,
                    progress,
                    &ask,
                    |path, (rows, rest)| {
                        write(&rows)?;
                        take(path, rest)
                    },
                )
            })
        };

        let Some(path) = self.writing.destination.path() else {
            return fill(&mut |rows| match print(rows) {
                Err(error) if table.has_other_outputs && is_broken_pipe(&error) => Ok(()),
                result => result,
            });
        };
        let output = self
            .writing
            .destination
            .force
            .output(path)
            .made_from(table.files.to_vec());
        output.check()?;
        output.write_with(|file| {
            let mut file = BufWriter::new(file);
            let findings = fill(&mut |rows| Ok(file.write_all(rows)?))?;
            file.flush()?;
            Ok(findings)
        })
    }
}

pub struct Table<'a> {
    pub files: &'a [PathBuf],
    pub needs: Needs,
    pub header: Vec<u8>,
    /// Clips or a figure are made too, so the work goes on even if nobody reads the table to its end.
    pub has_other_outputs: bool,
}

/// Prints the warnings and the files that were left out, and fails if there are such files.
pub fn report(findings: &Findings, files: usize) -> Result<()> {
    print_notes(&findings.warnings);
    for failure in &findings.failures {
        say(format_args!("error: {}", worded(failure)));
    }
    let failed = findings.failures.len();
    ensure!(
        failed == 0,
        "{failed} of {files} files could not be measured, and are not in the table"
    );
    Ok(())
}
