//! `plot`: a figure of a stretch of speech.

use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::Result;
use juncture_audio::Audio;
use juncture_base::Progress;
use juncture_core::figure::Figure;
use juncture_detect::{BUNDLED, Model};
use juncture_prosody::Prosody;
use juncture_transcript::{Sources, Transcript};

use super::input::Reading;
use super::output::{emit, spare_inputs, with_notes};

/// Without `--start`, the figure starts this many seconds before the first word.
const LEAD_IN: f64 = 0.1;
/// Without `--end`, the figure is this many seconds long.
const DEFAULT_LENGTH: f64 = 5.0;

#[derive(clap::Args)]
pub struct Plot {
    transcript: PathBuf,
    /// Where the figure starts, in seconds [default: just before the first word]
    #[arg(long, value_name = "S")]
    start: Option<f64>,
    /// Where it ends [default: 5 s later]
    #[arg(long, value_name = "S")]
    end: Option<f64>,
    /// Show F0 in semitones from the speaker's centre
    #[arg(long)]
    semitones: bool,
    /// The model that tags a transcript without tags
    #[arg(long, value_name = "NAME|PATH", default_value = BUNDLED[0].name)]
    model: String,
    /// An .svg or .png file [default: SVG on standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    reading: Reading,
}

impl Plot {
    pub fn run(self) -> Result<()> {
        let output = self.output.as_deref();
        let document = with_notes(|notes| self.reading.read(&self.transcript, notes))?;
        spare_inputs(output, &self.transcript, &document.audio)?;
        let mut transcript = document.transcript;

        let progress = Progress::default();
        let mut audio = None;
        let mut prosody = None;
        if !document.audio.is_empty() {
            let opened = with_notes(|notes| Audio::open(&document.audio, notes, &progress))?;
            prosody = Some(Prosody::new(&opened, &transcript, &progress)?);
            audio = Some(opened);
        }

        let is_untagged = transcript
            .words()
            .all(|word| word.set_by == Sources::default());
        if is_untagged {
            let model = Model::load(&self.model)?;
            model.detect(&mut transcript, prosody.as_ref(), &progress)?;
        }

        let figure = Figure {
            transcript: &transcript,
            sound: audio.as_ref().zip(prosody.as_ref()),
            time: self.time(&transcript),
            semitones: self.semitones,
        };
        let name = output.unwrap_or(Path::new("figure.svg"));
        emit(output, &figure.render(name)?)
    }

    fn time(&self, transcript: &Transcript) -> Range<f64> {
        let starts = transcript.words().map(|word| word.start);
        let first_start = starts.fold(f64::MAX, f64::min);
        let start = self.start.unwrap_or((first_start - LEAD_IN).max(0.0));
        let end = self.end.unwrap_or(start + DEFAULT_LENGTH);
        start..end
    }
}
