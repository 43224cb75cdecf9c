//! `align`: times the words of one transcript, or of many into a folder.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use juncture_base::files::{shown, stamp};
use juncture_core::{Batch, Progress, Recording};
use juncture_speech::{ALIGNER, ALIGNING_RECOGNIZER, Dictionary, needs_recognizer};

use super::bar::with_bar;
use super::batch::{self, Batching};
use super::fetching::Fetching;
use super::input::Reading;
use super::notes::with_notes;
use super::output::Writing;

#[derive(clap::Args)]
pub struct Align {
    /// A recording and its words in any format; or transcripts and folders, with the audio beside them
    #[arg(value_name = "PATH", required_unless_present = "list")]
    paths: Vec<PathBuf>,
    /// A pronouncing dictionary, with a word and its phones on each line. English needs none.
    #[arg(long, value_name = "FILE")]
    dictionary: Option<PathBuf>,
    #[command(flatten)]
    writing: Writing,
    #[command(flatten)]
    batching: Batching,
    #[command(flatten)]
    fetching: Fetching,
    #[command(flatten)]
    reading: Reading,
}

impl Align {
    pub fn run(mut self) -> Result<()> {
        let format = self.writing.format()?;
        // Of a recording and its transcript, one that is missing or damaged must not be taken for a second transcript.
        if let ([first, second], None) = (&self.paths[..], &self.batching.out_dir)
            && !juncture_audio::is_audio(second)
        {
            let place = usize::from(
                juncture_audio::has_audio_name(second) && !juncture_audio::is_audio(first),
            );
            self.reading.audio.insert(0, self.paths.remove(place));
        }
        let dictionary = self.dictionary.as_deref();
        let dictionary = dictionary
            .map(Dictionary::read)
            .transpose()?
            .unwrap_or_default();
        let corpus = self.batching.transcripts(&self.paths, &mut self.reading)?;
        let options = self.reading.options()?;
        let Some(folder) = &self.batching.out_dir else {
            let mut recording = Recording::open(&corpus.files()[0].path, &options)?;
            return with_notes(&mut recording, |recording| {
                self.writing.check(recording)?;
                let models = self.models_for(recording)?;
                with_bar(|progress| recording.align(&models, &dictionary, progress))?;
                self.writing.write(recording)
            });
        };

        self.fetching.provide(&[&ALIGNER])?;
        let dictionary_stamp = self.dictionary.as_deref().map(stamp);
        let flags = (
            dictionary_stamp,
            &options.reading,
            &options.channels,
            options.language,
        );
        let batch = Batch {
            folder,
            format,
            settings: &|_| Ok(format!("align {flags:?}")),
            keeps_subfolders: false,
            is_forced: self.writing.destination.force.is_given,
            takes_one_at_a_time: true,
            open: &|path| Recording::open(path, &options),
            work: &|recording| {
                let models = self.models_for(recording)?;
                recording.align(&models, &dictionary, &Progress::none())?;
                // Among many files, a note would be overlooked, and a later run would not repeat it.
                let transcript = recording.transcript();
                let unheard = transcript.words().filter(|word| word.is_estimated());
                ensure!(
                    2 * unheard.count() <= transcript.word_count(),
                    "most of the words were not heard, so the audio may be another recording"
                );
                Ok(())
            },
        };
        batch::run(&batch, corpus.files(), "aligned")
    }

    /// The folder of the speech models. Nothing is downloaded for audio that cannot be read.
    fn models_for(&self, recording: &mut Recording) -> Result<PathBuf> {
        let name = shown(recording.path());
        ensure!(
            !recording.audio_paths().is_empty(),
            "{name}: no audio was found; name it too, or put it beside the transcript with the same stem"
        );
        recording.open_audio(&Progress::none())?;
        let of_recognizer = if needs_recognizer(recording.transcript()) {
            self.fetching.if_at_hand(ALIGNING_RECOGNIZER)?
        } else {
            None
        };
        of_recognizer.map_or_else(|| self.fetching.provide(&[&ALIGNER]), Ok)
    }
}
