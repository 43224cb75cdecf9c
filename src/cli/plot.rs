//! `plot`: a figure of a stretch of speech.

use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::Result;
use juncture_core::figure::{self, Figure};
use juncture_core::{ModelCache, Progress, Transcript};

use super::input::Reading;
use super::model_option::ModelOption;
use super::notes::with_notes;
use super::output::Destination;

/// Without `--start`, the figure starts this many seconds before the first word.
const LEAD_IN: f64 = 0.1;
/// Without `--end`, the figure is this many seconds long.
const DEFAULT_LENGTH: f64 = 5.0;

#[derive(clap::Args)]
#[command(mut_arg("output", |output| output.help("An .svg or .png file [default: SVG on standard output]")))]
pub struct Plot {
    transcript: PathBuf,
    /// Where the figure starts, in seconds or as 1:30 [default: just before the first word]
    #[arg(long, value_name = "S", value_parser = juncture_formats::seconds_named)]
    start: Option<f64>,
    /// Where it ends [default: 5 s later]
    #[arg(long, value_name = "S", value_parser = juncture_formats::seconds_named)]
    end: Option<f64>,
    /// Show F0 in semitones from the speaker's centre
    #[arg(long)]
    semitones: bool,
    #[command(flatten)]
    model: ModelOption,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    reading: Reading,
}

impl Plot {
    pub fn run(self) -> Result<()> {
        let name = self
            .destination
            .named_file()
            .unwrap_or(Path::new("figure.svg"));
        figure::check_name(name)?;
        with_notes(&mut self.reading.open(&self.transcript)?, |recording| {
            let progress = Progress::none();
            recording.measure(&progress)?;
            recording.detect_if_untagged(
                &self.model.choice(),
                &ModelCache::default(),
                &progress,
            )?;
            let figure = Figure {
                transcript: recording.transcript(),
                sound: recording.audio().zip(recording.prosody()),
                time: self.time(recording.transcript()),
                semitones: self.semitones,
            };
            self.destination.write(recording, &figure.render(name)?)
        })
    }

    fn time(&self, transcript: &Transcript) -> Range<f64> {
        let starts = transcript.words().map(|word| word.start);
        let first_start = starts.fold(f64::MAX, f64::min);
        let start = self.start.unwrap_or((first_start - LEAD_IN).max(0.0));
        let end = self.end.unwrap_or(start + DEFAULT_LENGTH);
        start..end
    }
}
