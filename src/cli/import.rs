//! `import`: word tables from a corpus's public release.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use juncture_base::files;
use juncture_formats::Format;
use juncture_formats::corpora::{Part, Style, ami, swda};
use juncture_transcript::Transcript;
use rayon::prelude::*;

use super::notes::say;
use super::output::Force;

#[derive(clap::Subcommand)]
pub enum Import {
    /// The Switchboard Dialog Act corpus with ISIP's word times; also writes its parse trees
    Switchboard {
        /// The folder with sw00utt and the like
        swda: PathBuf,
        /// The folder with files such as sw2005A-ms98-a-penn.text, at any depth
        isip: PathBuf,
        /// Gets the folders train and dev
        #[arg(long, value_name = "DIR")]
        out_dir: PathBuf,
        /// Keep the transcribers' capitals and punctuation
        #[arg(long)]
        punctuated: bool,
        #[command(flatten)]
        force: Force,
    },
    /// AMI's manual annotations
    Ami {
        /// The folder with words, dialogueActs, disfluency and ontologies
        folder: PathBuf,
        /// Gets the folders train and dev
        #[arg(long, value_name = "DIR")]
        out_dir: PathBuf,
        /// Keep the transcribers' capitals and punctuation
        #[arg(long)]
        punctuated: bool,
        #[command(flatten)]
        force: Force,
    },
}

impl Import {
    pub fn run(self) -> Result<()> {
        let word_counts = match self {
            Self::Switchboard {
                swda,
                isip,
                out_dir,
                punctuated,
                force,
            } => import_switchboard(&swda, &isip, &Tables { out_dir, force }, style(punctuated))?,
            Self::Ami {
                folder,
                out_dir,
                punctuated,
                force,
            } => import_ami(&folder, &Tables { out_dir, force }, style(punctuated))?,
        };
        let words: usize = word_counts.iter().sum();
        say(format_args!(
            "{} recordings, {words} words",
            word_counts.len()
        ));
        Ok(())
    }
}

/// Where the word tables go.
struct Tables {
    out_dir: PathBuf,
    force: Force,
}

fn style(is_punctuated: bool) -> Style {
    if is_punctuated {
        Style::Punctuated
    } else {
        Style::Bare
    }
}

/// Returns the number of words in each call that was written.
fn import_switchboard(
    swda: &Path,
    isip: &Path,
    tables: &Tables,
    style: Style,
) -> Result<Vec<usize>> {
    let timings = files::walk(isip)?;
    let word_counts: Vec<Option<usize>> = swda::calls(swda)?
        .par_iter()
        .map(|call| import_call(call, &timings, tables, style))
        .collect::<Result<_>>()?;
    Ok(word_counts.into_iter().flatten().collect())
}

/// Writes a call's table and trees. Returns its number of words, or `None` if it is left out.
fn import_call(
    call: &swda::Call,
    timings: &[PathBuf],
    tables: &Tables,
    style: Style,
) -> Result<Option<usize>> {
    let Some(transcript) = call.transcript(timings, style)? else {
        say(format_args!(
            "note: call {} is left out, since ISIP's times are missing or fit too few of its words",
            call.number
        ));
        return Ok(None);
    };
    let name = format!("sw{}", call.number);
    let table_path = write_table(tables, call.part, &name, &transcript)?;

    let mut trees = String::new();
    for (speaker, tree) in call.trees()? {
        trees += &format!("{speaker}\t{tree}\n");
    }
    if !trees.is_empty() {
        tables
            .force
            .output(&table_path.with_extension("trees"))
            .write(trees.as_bytes())?;
    }
    Ok(Some(transcript.word_count()))
}

/// Returns the number of words in each meeting.
fn import_ami(folder: &Path, tables: &Tables, style: Style) -> Result<Vec<usize>> {
    ami::meetings(folder)?
        .par_iter()
        .map(|meeting| import_meeting(meeting, tables, style))
        .collect()
}

fn import_meeting(meeting: &ami::Meeting, tables: &Tables, style: Style) -> Result<usize> {
    let transcript = meeting.transcript(style)?;
    write_table(tables, meeting.part, &meeting.name, &transcript)?;
    Ok(transcript.word_count())
}

/// Writes a word table into the folder of its part, and returns its path.
fn write_table(
    tables: &Tables,
    part: Part,
    name: &str,
    transcript: &Transcript,
) -> Result<PathBuf> {
    let folder = tables
        .out_dir
        .join(if part == Part::Dev { "dev" } else { "train" });
    std::fs::create_dir_all(&folder)
        .with_context(|| format!("cannot write in {}", folder.display()))?;
    let path = folder.join(format!("{name}.tsv"));
    let table = Format::TSV.write(transcript, Default::default(), &path)?;
    tables
        .force
        .output(&path)
        .write_transcript(transcript, &table)?;
    Ok(path)
}
