//! `align` and `transcribe`, the commands that need a speech model.

use std::path::PathBuf;

use anyhow::Result;
use clap::builder::PossibleValue;
use juncture_audio::is_audio;
use juncture_core::{Options, Progress, Recording};
use juncture_speech::{ALIGNER, Size, Transcribing};

use super::bar::with_bar;
use super::choice::one_of;
use super::fetching::Fetching;
use super::input::Reading;
use super::notes::with_notes;
use super::output::Writing;

#[derive(clap::Args)]
pub struct Align {
    #[arg(value_name = "AUDIO")]
    sound: PathBuf,
    /// Words in any format; times that it has guide the search
    transcript: PathBuf,
    #[command(flatten)]
    writing: Writing,
    #[command(flatten)]
    fetching: Fetching,
    #[command(flatten)]
    reading: Reading,
}

impl Align {
    pub fn run(mut self) -> Result<()> {
        // The two files may be given in either order.
        if is_audio(&self.transcript) && !is_audio(&self.sound) {
            std::mem::swap(&mut self.sound, &mut self.transcript);
        }
        self.reading.audio.insert(0, self.sound.clone());
        with_notes(&mut self.reading.open(&self.transcript)?, |recording| {
            self.writing.check(recording)?;
            recording.open_audio(&Progress::none())?;
            let models = self.fetching.provide(&[&ALIGNER])?;
            with_bar(|progress| recording.align(&models, progress))?;
            self.writing.write(recording)
        })
    }
}

#[derive(clap::Args)]
pub struct Transcribe {
    /// The recording, or one file for each speaker
    #[arg(required = true)]
    audio: Vec<PathBuf>,
    /// How many people speak [default: one for each channel that has its own speech, or else an estimate]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=26))]
    speakers: Option<u8>,
    /// The model that writes the words
    #[arg(long, value_name = "NAME", default_value = "whisper-base", value_parser = one_of(recognizers()))]
    recognizer: Size,
    #[command(flatten)]
    writing: Writing,
    #[command(flatten)]
    fetching: Fetching,
}

fn recognizers() -> [(PossibleValue, Size); 2] {
    let base = PossibleValue::new("whisper-base").alias("base");
    let small = PossibleValue::new("whisper-small")
        .alias("small")
        .help("Fewer errors, in three times the time");
    [(base, Size::Base), (small, Size::Small)]
}

impl Transcribe {
    pub fn run(self) -> Result<()> {
        let choices = Transcribing {
            size: self.recognizer,
            speakers: self.speakers.map(usize::from),
        };
        let mut recording = Recording::from_audio(self.audio.clone(), &Options::default())?;
        with_notes(&mut recording, |recording| {
            self.writing.check(recording)?;
            recording.open_audio(&Progress::none())?;
            let models = self.fetching.provide(&[self.recognizer.model()])?;
            with_bar(|progress| recording.transcribe(&models, choices, progress))?;
            self.writing.write(recording)
        })
    }
}
