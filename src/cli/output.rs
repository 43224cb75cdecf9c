//! Where a result goes, and in which format.

use std::io::{IsTerminal, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::builder::PossibleValue;
use juncture_base::files::shown;
use juncture_core::study::TableFormat;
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

    /// The path, if it has an extension that must be obeyed.
    pub fn named_file(&self) -> Option<&Path> {
        self.path().filter(|path| promises_a_format(path))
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

/// The name of a pipe or a device says nothing of what goes into it.
fn promises_a_format(path: &Path) -> bool {
    path.extension().is_some() && (path.is_file() || !path.exists())
}

/// Fails if a name has an extension that is none of those which a command writes.
pub fn check_extension(path: &Path, known: &[&str]) -> Result<()> {
    let extension = path.extension().unwrap_or_default();
    let is_known = known.iter().any(|own| extension.eq_ignore_ascii_case(own));
    ensure!(
        is_known || !promises_a_format(path),
        unknown_extension(path, known)
    );
    Ok(())
}

fn unknown_extension(path: &Path, known: &[&str]) -> String {
    format!(
        "{}: this command writes no .{} files; end the name in .{}",
        shown(path),
        path.extension().unwrap_or_default().display(),
        known.join(", .")
    )
}

fn without_a_format(path: &Path, known: &[&str]) -> String {
    unknown_extension(path, known) + ", or name a format with --to"
}

fn contradiction(path: &Path) -> String {
    format!(
        "{}: the name asks for another format than --to does; change one of them",
        shown(path)
    )
}

/// The flags of a command that writes a table.
#[derive(clap::Args)]
pub struct TableWriting {
    /// The table's format [default: as the name after -o says, else tsv]
    #[arg(long, value_name = "FORMAT", ignore_case = true, value_parser = one_of(table_formats()))]
    to: Option<TableFormat>,
    #[command(flatten)]
    pub destination: Destination,
}

fn table_formats() -> [(PossibleValue, TableFormat); 2] {
    [
        (PossibleValue::new("tsv"), TableFormat::Tsv),
        (PossibleValue::new("csv"), TableFormat::Csv),
    ]
}

impl TableWriting {
    /// `others` are the extensions of the files that the command writes besides tables.
    pub fn format(&self, others: &[&str]) -> Result<TableFormat> {
        let Some(path) = self.destination.named_file() else {
            return Ok(self.to.unwrap_or_default());
        };
        if let Some(format) = self.to {
            let is_text = path
                .extension()
                .is_some_and(|own| own.eq_ignore_ascii_case("txt"));
            let suits =
                TableFormat::of(path).map_or(Format::of(path).is_none(), |named| named == format);
            ensure!(suits || is_text, contradiction(path));
            return Ok(format);
        }
        let known = TableFormat::EXTENSIONS.map(|(extension, _)| extension);
        TableFormat::of(path).with_context(|| without_a_format(path, &[&known, others].concat()))
    }
}

/// The flags of a command that writes a transcript.
#[derive(clap::Args)]
pub struct Writing {
    /// The output format [default: as the name after -o says, else tsv]
    #[arg(long, value_name = "FORMAT", ignore_case = true, value_parser = one_of(Format::ALL.iter().map(named)))]
    to: Option<Format>,
    /// Number the lines of a Word file
    #[arg(long)]
    line_numbers: bool,
    /// Where a page that plays starts, in seconds or as 1:30
    #[arg(long, value_name = "S", value_parser = juncture_formats::seconds_named)]
    start: Option<f64>,
    /// Where it ends
    #[arg(long, value_name = "S", value_parser = juncture_formats::seconds_named)]
    end: Option<f64>,
    #[command(flatten)]
    pub destination: Destination,
}

pub fn named(format: &Format) -> (PossibleValue, Format) {
    (
        PossibleValue::new(format.flag()).help(format.name()),
        *format,
    )
}

impl Writing {
    pub fn format(&self) -> Result<Format> {
        let mut format = match (self.to, self.destination.named_file()) {
            (to, None) => to.unwrap_or(Format::TSV),
            (Some(to), Some(path)) => {
                ensure!(to.suits(path), contradiction(path));
                to
            }
            (None, Some(path)) => {
                Format::of(path).with_context(|| without_a_format(path, &written_extensions()))?
            }
        };
        if self.start.or(self.end).is_some() {
            let time = self.start.unwrap_or(0.0)..self.end.unwrap_or(f64::INFINITY);
            format = format
                .for_part(time)
                .context("--start and --end are for a page that plays; add --to page")?;
        }
        if !self.line_numbers {
            return Ok(format);
        }
        format
            .with_line_numbers()
            .context("--line-numbers is for Word files; add --to docx")
    }

    /// Fails now if the output would be refused after a long job.
    pub fn check(&self, recording: &Recording) -> Result<()> {
        self.format()?;
        match self.destination.output_for(recording) {
            Some(output) => output.check_for_transcript(recording.transcript()),
            None => Ok(()),
        }
    }

    pub fn write(&self, recording: &mut Recording) -> Result<()> {
        let (format, progress) = (self.format()?, Progress::none());
        if let Some(output) = self.destination.output_for(recording) {
            return recording.write(&output, format, &progress);
        }
        ensure!(
            (format.is_text() && !format.plays()) || !std::io::stdout().is_terminal(),
            "this format cannot be shown here; name a file with -o"
        );
        // Standard output is written as if it were a file of the source's name in the current folder.
        let name = PathBuf::from(recording.path().file_name().unwrap_or_default());
        print(recording.bytes(format, &name, &progress)?)
    }
}

fn written_extensions() -> Vec<&'static str> {
    let mut extensions = vec![juncture_formats::project::EXTENSION];
    for format in Format::ALL {
        if !extensions.contains(&format.extension()) {
            extensions.push(format.extension());
        }
    }
    extensions
}

/// Writes to standard output. Unlike `print!`, it does not panic if the reader has gone.
pub fn print(text: impl AsRef<[u8]>) -> Result<()> {
    Ok(std::io::stdout().lock().write_all(text.as_ref())?)
}

pub fn is_broken_pipe(error: &anyhow::Error) -> bool {
    let error = error.downcast_ref::<std::io::Error>();
    error.is_some_and(|error| error.kind() == std::io::ErrorKind::BrokenPipe)
}
