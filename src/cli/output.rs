//! Where a result goes, and in which format.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::builder::PossibleValue;
use juncture_core::{Format, Output, Progress, Recording};

use super::choice::one_of;

#[derive(clap::Args)]
pub struct Force {
    /// Replace a file even if it cannot be made again, such as a transcript that someone has corrected
    #[arg(long = "force")]
    pub is_given: bool,
}

impl Force {
    pub fn output(&self, path: &Path) -> Output {
        Output::new(path).forced(self.is_given)
    }
}

#[derive(clap::Args)]
pub struct Destination {
    /// Write to this file and not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    pub force: Force,
}

impl Destination {
    /// It is `None` for standard output.
    pub fn path(&self) -> Option<&Path> {
        self.output.as_deref().filter(|&path| path != "-")
    }

    pub fn output_for(&self, recording: &Recording) -> Option<Output> {
        Some(recording.output(self.path()?).forced(self.force.is_given))
    }

    /// Writes a table or a figure that was made from a recording.
    pub fn write(&self, recording: &Recording, bytes: &[u8]) -> Result<()> {
        match self.output_for(recording) {
            Some(output) => output.write(bytes),
            None => print(bytes),
        }
    }
}

/// The flags of a command that writes a transcript.
#[derive(clap::Args)]
pub struct Writing {
    /// The output format [default: as the name after -o says, else tsv]
    #[arg(long, value_name = "FORMAT", ignore_case = true, value_parser = one_of(Format::ALL.iter().map(named)))]
    to: Option<Format>,
    #[command(flatten)]
    pub destination: Destination,
}

fn named(format: &Format) -> (PossibleValue, Format) {
    (
        PossibleValue::new(format.flag()).help(format.name()),
        *format,
    )
}

impl Writing {
    pub fn format(&self) -> Format {
        let by_name = self.destination.path().and_then(Format::of);
        self.to.or(by_name).unwrap_or(Format::TSV)
    }

    /// Fails now if the output would be refused after a long job.
    pub fn check(&self, recording: &Recording) -> Result<()> {
        match self.destination.output_for(recording) {
            Some(output) => output.check_for_transcript(recording.transcript()),
            None => Ok(()),
        }
    }

    pub fn write(&self, recording: &mut Recording) -> Result<()> {
        let progress = Progress::none();
        if let Some(output) = self.destination.output_for(recording) {
            return recording.write(&output, self.format(), &progress);
        }
        // Standard output is written as if it were a file of the source's name in the current folder.
        let name = PathBuf::from(recording.path().file_name().unwrap_or_default());
        print(recording.text(self.format(), &name, &progress)?)
    }
}

/// Writes to standard output. Unlike `print!`, it does not panic if the reader has gone.
pub fn print(text: impl AsRef<[u8]>) -> Result<()> {
    Ok(std::io::stdout().lock().write_all(text.as_ref())?)
}

pub fn is_broken_pipe(error: &anyhow::Error) -> bool {
    let error = error.downcast_ref::<std::io::Error>();
    error.is_some_and(|error| error.kind() == std::io::ErrorKind::BrokenPipe)
}
