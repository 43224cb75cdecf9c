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
mod microphones;
mod pieces;
mod recognizer;
mod seams;
mod speakers;
#[cfg(test)]
mod tests;
mod timing;

use std::path::Path;

use anyhow::{Result, ensure};
use channel::ChannelTranscriber;
pub use dictation::Dictation;
use juncture_audio::Audio;
use juncture_base::{Diagnostic, DiagnosticKind, Progress};
use juncture_transcript::{Transcript, Word};
use microphones::Microphones;
use recognizer::Recognizer;

use super::places;
use super::store::Size;

/// What the user may choose.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Transcribing {
    pub size: Size,
    /// How many people speak, if that is known.
    pub speakers: Option<usize>,
}

pub struct Transcription {
    pub transcript: Transcript,
    pub diagnostics: Vec<Diagnostic>,
}

/// Writes and times the words of a recording, and says who speaks them. `show` gets the words of each piece
/// as soon as they are known, with their channel.
pub fn transcribe(
    audio: &Audio,
    models: &Path,
    choices: Transcribing,
    progress: &Progress,
    mut show: impl FnMut(usize, &[Word]),
) -> Result<Transcription> {
    progress.begin("Reading the recognizer", 1);
    let recognizer = Recognizer::read(models, choices.size)?;
    let microphones = Microphones::of(audio, progress)?;
    let mut diagnostics = microphones.diagnostics.clone();

    let mut by_microphone = Vec::new();
    for microphone in &microphones.list {
        let transcriber = ChannelTranscriber {
            recognizer: &recognizer,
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
        let heard = transcriber.transcribe(microphones.speech(microphone), show)?;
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
    let (transcript, doubt) = speakers::name(by_microphone, audio, choices.speakers, progress)?;
    diagnostics.extend(doubt);
    Ok(Transcription {
        transcript,
        diagnostics,
    })
}
