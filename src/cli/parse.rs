//! `parse`: a line for each SU, with its speaker and its parse tree.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use juncture_base::Progress;
use juncture_detect::syntax::{self, Parser};
use juncture_detect::{BUNDLED, Model};
use juncture_formats::text::cell;
use juncture_transcript::{Transcript, Unit};
use rayon::prelude::*;

use super::input::Reading;
use super::output::{emit, spare_inputs, with_notes};

#[derive(clap::Args)]
pub struct Parse {
    transcript: PathBuf,
    /// The model that finds the SUs and IPs that the transcript lacks
    #[arg(long, value_name = "NAME|PATH", default_value = BUNDLED[0].name)]
    model: String,
    /// A file from `train --system parser` [default: the bundled parser]
    #[arg(long, value_name = "FILE")]
    parser: Option<PathBuf>,
    /// Write to this file and not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    reading: Reading,
}

impl Parse {
    pub fn run(self) -> Result<()> {
        let parser = match &self.parser {
            Some(path) => read_parser(path).with_context(|| path.display().to_string())?,
            None => Parser::read(syntax::BUNDLED)?,
        };
        let (document, prosody) =
            with_notes(|notes| self.reading.read_with_prosody(&self.transcript, notes))?;
        spare_inputs(self.output.as_deref(), &self.transcript, &document.audio)?;

        let mut transcript = document.transcript;
        if transcript.has_open_layers() {
            let model = Model::load(&self.model)?;
            model.detect(&mut transcript, prosody.as_ref(), &Progress::default())?;
        }

        let lines: String = transcript
            .units()
            .par_iter()
            .filter_map(|unit| line(&parser, &transcript, unit))
            .collect();
        emit(self.output.as_deref(), lines.as_bytes())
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
