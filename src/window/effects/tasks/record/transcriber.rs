//! Turns a recording's sound into tagged words as it comes, and keeps its project up to date.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::Result;
use crossbeam_channel::Receiver;
use juncture_audio::Audio;
use juncture_base::{Progress, files};
use juncture_detect::{Evidence, Model, tag};
use juncture_editor::message::LiveEvent;
use juncture_formats::project;
use juncture_prosody::Prosody;
use juncture_speech::{Dictation, tell_speakers_apart};
use juncture_transcript::{Cast, Language, Source, Transcript, Word, settle};

/// New words may change the tags of this many words before them.
const RETAGGED_WORDS: usize = 40;
/// Voices are told apart only in at least this many words. In fewer, one voice is too easily taken for two.
const WORDS_FOR_VOICES: usize = 100;

pub struct LiveTranscriber {
    audio_path: PathBuf,
    /// The words so far. They have one speaker until the recording ends.
    transcript: Transcript,
}

impl LiveTranscriber {
    pub fn new(audio_path: PathBuf) -> Self {
        let mut transcript = Transcript::default();
        transcript.speaker_mut("A");
        Self {
            audio_path,
            transcript,
        }
    }

    /// Transcribes the sound as it comes, until the recording ends.
    pub fn follow(
        mut self,
        sound: &Receiver<Vec<f32>>,
        speech_models: &Path,
        model_for: impl Fn(Language) -> Result<Arc<Model>>,
        report: &impl Fn(LiveEvent),
    ) -> Result<()> {
        let mut dictation = Dictation::new(speech_models)?;
        let mut add = |words: Vec<Word>, language: Language| {
            self.transcript.stated_language = Some(language);
            self.add(words, &*model_for(language)?, report)
        };
        // The model is read before anybody has spoken.
        add(Vec::new(), dictation.language())?;
        while let Ok(mut samples) = sound.recv() {
            // All the sound that came in during the last recognition is recognized together.
            samples.extend(sound.try_iter().flatten());
            add(dictation.hear(&samples)?, dictation.language())?;
        }
        add(dictation.finish()?, dictation.language())?;
        self.finish(&*model_for(dictation.language())?)
    }

    fn add(&mut self, words: Vec<Word>, model: &Model, report: &impl Fn(LiveEvent)) -> Result<()> {
        if words.is_empty() {
            return Ok(());
        }
        let first = self.transcript.word_count().saturating_sub(RETAGGED_WORDS);
        self.transcript.speakers[0].words.extend(words);
        let evidence = Evidence::new(&self.transcript, None);
        let retagged = first..self.transcript.word_count();
        let probs = model.probabilities(&evidence, 0, retagged, &Progress::default())?;

        let words = &mut self.transcript.speakers[0].words;
        tag(&mut words[first..], &probs);
        settle(words);
        report(LiveEvent::Words(Box::new(self.transcript.clone())));
        // A failed save is tried again with the next words, and the last save reports what is wrong.
        let _ = self.save();
        Ok(())
    }

    /// Tells the voices apart, and tags the whole again with its sound.
    fn finish(mut self, model: &Model) -> Result<()> {
        if self.transcript.word_count() == 0 {
            return Ok(());
        }
        let progress = &Progress::default();
        let audio = Audio::open(std::slice::from_ref(&self.audio_path), progress)?;
        if self.transcript.word_count() >= WORDS_FOR_VOICES {
            let casting = tell_speakers_apart(&self.transcript, &audio, 0, None, progress)?;
            let mut cast = Cast::of(&self.transcript);
            cast.recast(&casting, Source::Machine);
            cast.apply(&mut self.transcript);
        }
        let prosody = Prosody::new(&audio, &self.transcript, progress)?;
        model.detect(&mut self.transcript, Some(&prosody), progress)?;
        self.save()
    }

    fn save(&self) -> Result<()> {
        let path = self.audio_path.with_extension(project::EXTENSION);
        let text = project::write(
            &self.transcript,
            std::slice::from_ref(&self.audio_path),
            &path,
        )?;
        files::write_private(&path, text.as_bytes())
    }
}
