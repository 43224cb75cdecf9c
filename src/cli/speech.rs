//! `align` and `transcribe`, the commands that need a speech model.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::builder::PossibleValue;
use juncture_audio::is_audio;
use juncture_core::{Language, ModelCache, ModelChoice, Options, Progress, Recording};
use juncture_speech::{
    ALIGNER, ALIGNING_RECOGNIZER, Dictionary, HeardLanguage, Size, Transcribing, knows,
    needs_recognizer,
};

use super::bar::with_bar;
use super::choice::one_of;
use super::fetching::Fetching;
use super::input::Reading;
use super::notes::{say, with_notes};
use super::output::Writing;

#[derive(clap::Args)]
pub struct Align {
    #[arg(value_name = "AUDIO")]
    sound: PathBuf,
    /// Words in any format; times that it has guide the search
    transcript: PathBuf,
    /// A pronouncing dictionary, with a word and its phones on each line. English needs none.
    #[arg(long, value_name = "FILE")]
    dictionary: Option<PathBuf>,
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
        let dictionary = self
            .dictionary
            .as_deref()
            .map(Dictionary::read)
            .transpose()?
            .unwrap_or_default();
        self.reading.audio.insert(0, self.sound.clone());
        with_notes(&mut self.reading.open(&self.transcript)?, |recording| {
            self.writing.check(recording)?;
            recording.open_audio(&Progress::none())?;
            let of_recognizer = if needs_recognizer(recording.transcript()) {
                self.fetching.if_at_hand(ALIGNING_RECOGNIZER)?
            } else {
                None
            };
            let models = of_recognizer.map_or_else(|| self.fetching.provide(&[&ALIGNER]), Ok)?;
            with_bar(|progress| recording.align(&models, &dictionary, progress))?;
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
    /// The language, as a code such as de or fra [default: from the sound]
    #[arg(long, value_name = "CODE", value_parser = known_language)]
    language: Option<Language>,
    /// The model that writes the words [default: whisper-base for English, and else whisper-large-v3-turbo]
    #[arg(long, value_name = "NAME", value_parser = one_of(recognizers()))]
    recognizer: Option<Size>,
    /// Names and other words to expect, with commas between them
    #[arg(long, value_name = "WORDS", value_delimiter = ',')]
    terms: Vec<String>,
    #[command(flatten)]
    writing: Writing,
    #[command(flatten)]
    fetching: Fetching,
}

fn known_language(text: &str) -> Result<Language> {
    let language = text.parse()?;
    ensure!(knows(language), "the recognizer does not know {language}");
    Ok(language)
}

fn recognizers() -> [(PossibleValue, Size); 3] {
    [
        ("base", "The fastest", Size::Base),
        (
            "small",
            "Fewer errors, in three times the time",
            Size::Small,
        ),
        (
            "turbo",
            "The fewest errors, above all in other languages",
            Size::Turbo,
        ),
    ]
    .map(|(alias, help, size)| {
        (
            PossibleValue::new(size.model().short_name())
                .alias(alias)
                .help(help),
            size,
        )
    })
}

impl Transcribe {
    pub fn run(self) -> Result<()> {
        let mut recording = Recording::from_audio(self.audio.clone(), &Options::default())?;
        with_notes(&mut recording, |recording| {
            self.writing.check(recording)?;
            recording.open_audio(&Progress::none())?;
            let mut choices = Transcribing {
                language: self.language,
                size: self.recognizer,
                speakers: self.speakers.map(usize::from),
                terms: self.terms.clone(),
                ..Transcribing::default()
            };
            let models = match self.language.filter(|_| self.recognizer.is_none()) {
                Some(language) => self.provide_recommended(language, recording)?,
                None => self.fetching.provide(&[choices.first_size().model()])?,
            };
            if let Err(error) =
                with_bar(|progress| recording.transcribe(&models, &choices, progress))
            {
                // The sound has told a language whose recognizer has to be fetched.
                let heard: HeardLanguage = error.downcast()?;
                match self.provide_recommended(heard.likeliest(), recording) {
                    Ok(_) => {}
                    // It may be English after all, so a script is not stopped for a guess.
                    Err(_) if !heard.is_sure() => choices.size = Some(choices.first_size()),
                    Err(error) => {
                        return Err(error.context(format!("{heard} (--language overrules that)")));
                    }
                }
                with_bar(|progress| recording.transcribe(&models, &choices, progress))?;
            }
            recording.detect_if_untagged(
                &ModelChoice::default(),
                &ModelCache::default(),
                &Progress::none(),
            )?;
            self.writing.write(recording)
        })
    }

    /// Says what the recognizer for a language will cost, before it is downloaded.
    fn provide_recommended(&self, language: Language, recording: &Recording) -> Result<PathBuf> {
        let size = Size::recommended_for(language);
        let (model, seconds) = (
            size.model(),
            recording.audio().map_or(0.0, |audio| audio.seconds()),
        );
        if size != Size::Base && !self.fetching.has(model) {
            say(format_args!(
                "note: {} ({} MB) is recommended for {language}, and would take about {:.0} min here; --recognizer whisper-base is faster, and makes far more errors",
                model.short_name(),
                model.megabytes(),
                (size.expected_seconds(seconds) / 60.0).ceil()
            ));
        }
        self.fetching.provide(&[model])
    }
}
