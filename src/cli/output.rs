//! Where a result goes, and in which format. Notes for the user go to standard error.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::builder::PossibleValue;
use juncture_base::{Progress, files};
use juncture_core::recording;
use juncture_formats::{Document, Format};

use super::choice::one_of;

#[derive(clap::Args)]
pub struct Writing {
    /// The output format [default: as the name after -o says, else tsv]
    #[arg(long, value_name = "FORMAT", ignore_case = true, value_parser = one_of(Format::ALL.iter().map(named)))]
    to: Option<Format>,
    /// Write to this file and not to standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

fn named(format: &Format) -> (PossibleValue, Format) {
    (
        PossibleValue::new(format.flag()).help(format.name()),
        *format,
    )
}

impl Writing {
    pub fn format(&self) -> Format {
        let by_name = self.output.as_deref().and_then(Format::of);
        self.to.or(by_name).unwrap_or(Format::TSV)
    }

    /// Writes a document that was read from `source`.
    pub fn write(&self, document: &Document, source: &Path) -> Result<()> {
        let output = self.output.as_deref();
        spare_inputs(output, source, &document.audio)?;
        // Standard output is written as if it were a file of the source's name in the current folder.
        let source_name = source.file_name().map_or(source, Path::new);
        let path = output.unwrap_or(source_name);
        let text = self.text(document, path)?;
        emit(output, text.as_bytes())
    }

    /// The document as the text of a file at `path`.
    pub fn text(&self, document: &Document, path: &Path) -> Result<String> {
        let progress = Progress::default();
        recording::write(
            self.format(),
            &document.transcript,
            &document.audio,
            path,
            &progress,
        )
    }
}

/// Refuses an output file that is the source or one of the other inputs.
pub fn spare_inputs(output: Option<&Path>, source: &Path, others: &[PathBuf]) -> Result<()> {
    let Some(output) = output else {
        return Ok(());
    };
    let inputs = others.iter().map(PathBuf::as_path).chain([source]);
    files::spare(output, inputs)
}

/// Writes to the file, or to standard output if there is none or its name is `-`.
pub fn emit(output: Option<&Path>, bytes: &[u8]) -> Result<()> {
    match output {
        Some(path) if path != Path::new("-") => files::write(path, bytes),
        _ => Ok(std::io::stdout().lock().write_all(bytes)?),
    }
}

/// Writes to standard output. Unlike `print!`, it does not panic if the reader has gone.
pub fn print(text: &str) -> Result<()> {
    emit(None, text.as_bytes())
}

pub fn print_notes(notes: &[String]) {
    for note in notes {
        eprintln!("note: {note}");
    }
}

/// Runs a job that may have notes for the user, and prints them whether it fails or not.
pub fn with_notes<T>(job: impl FnOnce(&mut Vec<String>) -> Result<T>) -> Result<T> {
    let mut notes = Vec::new();
    let result = job(&mut notes);
    print_notes(&notes);
    result
}
