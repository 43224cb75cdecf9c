//! `transcribe`: recognizes the words of one recording, or of many into a folder.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::builder::PossibleValue;
use juncture_core::{
    Batch, Corpus, Language, ModelCache, ModelChoice, Options, Progress, Recording,
};
use juncture_speech::{HeardLanguage, Size, Transcribing, knows};

use super::bar::with_bar;
use super::batch::{self, Batching};
use super::choice::one_of;
use super::fetching::Fetching;
use super::notes::{print_notes, say, with_notes};
use super::output::Writing;

#[derive(clap::Args)]
pub struct Transcribe {
    /// The recording, or one file for each speaker. With --out-dir, recordings and folders of them
    #[arg(required_unless_present = "list")]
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
    batching: Batching,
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
        let format = self.writing.format()?;
        let paths = self.batching.paths(&self.audio)?;
        let (options, taggers) = (Options::default(), ModelCache::default());
        let Some(folder) = &self.batching.out_dir else {
            let is_one = paths == self.audio && !paths.iter().any(|path| path.is_dir());
            ensure!(is_one, "a folder or a list of recordings needs --out-dir");
            return with_notes(&mut Recording::from_audio(paths, &options)?, |recording| {
                self.writing.check(recording)?;
                self.transcribe(recording, &taggers)?;
                self.writing.write(recording)
            });
        };

        let corpus = Corpus::of_audio(&paths)?;
        print_notes(corpus.diagnostics());
        let flags = (self.speakers, self.language, self.recognizer, &self.terms);
        let batch = Batch {
            folder,
            format,
            settings: &|_| Ok(format!("transcribe {flags:?}")),
            keeps_subfolders: false,
            is_forced: self.writing.destination.force.is_given,
            takes_one_at_a_time: true,
            open: &|path| Recording::from_audio(vec![path.to_owned()], &options),
            work: &|recording| self.transcribe(recording, &taggers),
        };
        batch::run(&batch, corpus.files(), "transcribed")
    }

    fn transcribe(&self, recording: &mut Recording, taggers: &ModelCache) -> Result<()> {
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
        // A batch has a bar of its own.
        let recognize =
            |recording: &mut Recording, choices: &Transcribing| match self.batching.out_dir {
                Some(_) => recording.transcribe(&models, choices, &Progress::none()),
                None => with_bar(|progress| recording.transcribe(&models, choices, progress)),
            };
        if let Err(error) = recognize(recording, &choices) {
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
            recognize(recording, &choices)?;
        }
        recording.detect_if_untagged(&ModelChoice::default(), taggers, &Progress::none())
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
