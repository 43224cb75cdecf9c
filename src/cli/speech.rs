//! `align` and `transcribe`, the commands that need a speech model.

use std::path::PathBuf;

use anyhow::Result;
use clap::builder::PossibleValue;
use juncture_audio::{Audio, is_audio};
use juncture_base::Progress;
use juncture_core::recording;
use juncture_formats::Document;
use juncture_speech::{ALIGNER, Size, Transcribing};
use juncture_transcript::Transcript;

use super::bar::with_bar;
use super::choice::one_of;
use super::fetching::Fetching;
use super::input::Reading;
use super::output::{Writing, spare_inputs, with_notes};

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
        let output = self.writing.output.as_deref();
        spare_inputs(output, &self.transcript, &self.reading.audio)?;

        let document = with_notes(|notes| self.align(notes))?;
        self.writing.write(&document, &self.transcript)
    }

    fn align(&self, notes: &mut Vec<String>) -> Result<Document> {
        let mut document = self.reading.read(&self.transcript, notes)?;
        let transcript = &mut document.transcript;
        let audio = Audio::open(&document.audio, notes, &Progress::default())?;
        if let Some(warning) = recording::guessed_channels(&audio, transcript) {
            notes.push(warning);
        }
        let models = self.fetching.provide(&[&ALIGNER])?;
        with_bar(|progress| juncture_speech::align(transcript, &audio, &models, notes, progress))?;
        Ok(document)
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
        let source = &self.audio[0];
        spare_inputs(self.writing.output.as_deref(), source, &self.audio)?;
        let document = Document {
            transcript: with_notes(|notes| self.transcribe(notes))?,
            audio: self.audio.clone(),
            ..Document::default()
        };
        self.writing.write(&document, source)
    }

    fn transcribe(&self, notes: &mut Vec<String>) -> Result<Transcript> {
        let audio = Audio::open(&self.audio, notes, &Progress::default())?;
        let models = self.fetching.provide(&[self.recognizer.model()])?;
        let choices = Transcribing {
            size: self.recognizer,
            speakers: self.speakers.map(usize::from),
        };
        with_bar(|progress| {
            juncture_speech::transcribe(&audio, &models, choices, notes, progress, |_, _| {})
        })
    }
}
