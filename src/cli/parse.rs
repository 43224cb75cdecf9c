//! `parse`: a line for each SU, with its speaker and its parse tree.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use juncture_base::Progress;
use juncture_core::ModelCache;
use juncture_detect::syntax::{self, Parser};
use juncture_formats::text::cell;
use juncture_transcript::{Transcript, Unit};
use rayon::prelude::*;

use super::input::Reading;
use super::model_option::ModelOption;
use super::notes::with_notes;
use super::output::{Destination, check_extension};

#[derive(clap::Args)]
pub struct Parse {
    transcript: PathBuf,
    #[command(flatten)]
    model: ModelOption,
    /// A file from `train --system parser` [default: the bundled parser]
    #[arg(long, value_name = "FILE")]
    parser: Option<PathBuf>,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    reading: Reading,
}

impl Parse {
    pub fn run(self) -> Result<()> {
        if let Some(path) = self.destination.path() {
            check_extension(path, &["txt", "tsv"])?;
        }
        let parser = match &self.parser {
            Some(path) => read_parser(path).with_context(|| path.display().to_string())?,
            None => Parser::read(syntax::BUNDLED)?,
        };
        with_notes(&mut self.reading.open(&self.transcript)?, |recording| {
            let choice = self.model.choice();
            recording.detect_if_untagged(&choice, &ModelCache::default(), &Progress::none())?;
            let transcript = recording.transcript();
            let units = transcript.units();
            let lines: String = units
                .par_iter()
                .filter_map(|unit| line(&parser, transcript, unit))
                .collect();
            self.destination.write(recording, lines.as_bytes())
        })
    }
}

fn read_parser(path: &Path) -> Result<Parser> {
    let bytes = std::fs::read(path)?;
    Parser::read(&bytes)
}

/// `None` if the parser gives the unit no tree.
fn line(parser: &Parser, transcript: &Transcript, unit: &Unit) -> Option<String> {
    let speaker = cell(&transcript.speakers[unit.speaker].name);
    let tree = parser.parse(unit.of(transcript))?;
    Some(format!("{speaker}\t{tree}\n"))
}
