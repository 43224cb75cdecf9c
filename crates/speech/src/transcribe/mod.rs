//! Words from audio alone.
//!
//! `microphones` says which channel has whose speech. `channel` packs that speech into `pieces` for the `recognizer`.
//! `timing` finds the words in the sound, and `checks` removes those that are not there. At the end, `bleed` removes
//! the words that a second microphone picked up, and `speakers` tells the voices on each channel apart.

mod bleed;
mod channel;
mod checks;
mod dictation;
mod echo;
mod language;
mod microphones;
mod pieces;
mod recognizer;
mod seams;
mod speakers;
#[cfg(test)]
mod tests;
mod timing;
mod written;

use std::ops::Range;
use std::path::Path;

use anyhow::{Result, ensure};
use channel::{ChannelTranscriber, FIRST_PIECE_SECONDS};
pub use dictation::Dictation;
use juncture_audio::Audio;
use juncture_base::{Diagnostic, DiagnosticKind, Progress};
use juncture_transcript::{Language, Transcript, Word};
pub use language::HeardLanguage;
use microphones::{Microphone, Microphones};
use recognizer::Recognizer;

use super::align::refine_recognized;
use super::places;
use super::store::{ALIGNER, Size};

/// What the user may choose.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Transcribing {
    /// With `None`, it is told from the sound.
    pub language: Option<Language>,
    /// With `None`, it is the one that is recommended for the language.
    pub size: Option<Size>,
    /// How many people speak, if that is known.
    pub speakers: Option<usize>,
    /// Names and other words to expect.
    pub terms: Vec<String>,
    /// Whether to stop if the sound leaves the language in doubt.
    pub asks_if_unsure: bool,
    /// With `None`, the whole recording is transcribed.
    pub part: Option<Part>,
}

/// Some stretches of one channel, or of all.
#[derive(Clone, Debug, PartialEq)]
pub struct Part {
    pub channel: Option<usize>,
    /// They are in seconds, and in order.
    pub stretches: Vec<Range<f64>>,
}

impl Transcribing {
    /// The recognizer that is needed first. The smallest tells the language, if that is open.
    pub fn first_size(&self) -> Size {
        self.size
            .or(self.language.map(Size::recommended_for))
            .unwrap_or(Size::Base)
    }

    /// The parts of a stretch on a channel that are to be transcribed.
    fn parts_of(&self, channel: usize, time: &Range<f64>) -> Vec<Range<f64>> {
        let Some(part) = &self.part else {
            return vec![time.clone()];
        };
        let shared = part
            .stretches
            .iter()
            .map(|wanted| wanted.start.max(time.start)..wanted.end.min(time.end));
        shared
            .filter(|shared| !shared.is_empty() && part.channel.is_none_or(|own| own == channel))
            .collect()
    }
}

pub struct Transcription {
    pub transcript: Transcript,
    pub diagnostics: Vec<Diagnostic>,
}

/// Writes and times the words of a recording, and says who speaks them. `show` gets the words of each piece
/// as soon as they are known, with their channel. English words get finer times and phones if the aligner is in `models`.
///
/// It fails with a [`HeardLanguage`] if the recognizer for that language is not in `models`, or if it is to ask.
pub fn transcribe(
    audio: &Audio,
    models: &Path,
    choices: &Transcribing,
    progress: &Progress,
    mut show: impl FnMut(usize, &[Word]),
) -> Result<Transcription> {
    progress.begin("Reading the recognizer", 1);
    let mut recognizer = Recognizer::read(models, choices.first_size())?;
    let microphones = Microphones::of(audio, progress)?;
    let mut diagnostics = microphones.diagnostics.clone();

    let speech_of = |microphone: &Microphone| -> Vec<Range<f64>> {
        let speech = microphones.speech(microphone);
        speech
            .iter()
            .flat_map(|time| choices.parts_of(microphone.channel, time))
            .collect()
    };
    let mut heard = HeardLanguage::default();
    if choices.language.is_none() {
        let mut pieces = Vec::new();
        for microphone in &microphones.list {
            let own = pieces::pack(
                &speech_of(microphone),
                FIRST_PIECE_SECONDS,
                &microphone.activity,
            );
            pieces.extend(own.into_iter().map(|piece| (microphone.channel, piece)));
        }
        heard.listen(&recognizer, audio, &pieces, progress)?;
        let size = choices
            .size
            .unwrap_or(Size::recommended_for(heard.likeliest()));
        if !size.model().is_in(models) {
            return Err(heard.into());
        }
        if size != choices.first_size() {
            progress.begin("Reading the recognizer", 1);
            drop(recognizer);
            recognizer = Recognizer::read(models, size)?;
            // The larger model tells the language better, and has to encode the same sound anyway.
            heard = HeardLanguage::default();
            heard.listen(&recognizer, audio, &pieces, progress)?;
        }
        if choices.asks_if_unsure && !heard.is_sure() {
            return Err(heard.into());
        }
        diagnostics.extend(heard.diagnostic());
    }
    let task = recognizer.task(
        choices.language.unwrap_or(heard.likeliest()),
        &choices.terms,
    )?;

    let mut by_microphone = Vec::new();
    for microphone in &microphones.list {
        let transcriber = ChannelTranscriber {
            recognizer: &recognizer,
            task: &task,
            audio,
            microphones: &microphones,
            microphone,
            progress,
        };
        let show = |words: &[Word]| {
            let mut own = words.to_vec();
            own.retain(|word| microphones.is_own(microphone, &(word.start..word.end)));
            show(microphone.channel, &own);
        };
        let mut heard = transcriber.transcribe(speech_of(microphone), show)?;
        transcriber.add_whispers(&mut heard.words, |time| {
            choices.parts_of(microphone.channel, time) == [time.clone()]
        })?;
        if !heard.missed.is_empty() {
            let places = places::list(&heard.missed);
            let message = format!("there is a voice but no words were recognized {places}");
            diagnostics.push(Diagnostic::new(DiagnosticKind::SpeechWithoutWords, message));
        }
        let words = heard.words;
        by_microphone.push(speakers::MicrophoneWords { microphone, words });
    }
    bleed::remove(&mut by_microphone, &microphones);
    by_microphone.retain(|side| !side.words.is_empty());
    ensure!(
        !by_microphone.is_empty(),
        "no speech was recognized in the audio"
    );
    // A part is too short to tell voices apart in.
    let wanted = choices
        .part
        .as_ref()
        .map(|_| by_microphone.len())
        .or(choices.speakers);
    let (mut transcript, doubt) = speakers::name(by_microphone, audio, wanted, progress)?;
    diagnostics.extend(doubt);
    transcript.stated_language = Some(task.language);
    if task.language == Language::ENGLISH && ALIGNER.is_in(models) {
        drop(recognizer);
        refine_recognized(&mut transcript, audio, models, progress)?;
    }
    Ok(Transcription {
        transcript,
        diagnostics,
    })
}
