//! Words from audio alone.
//!
//! `scene` says which channel has whose speech. The `ear` packs that speech into `pieces` for the `recognizer`;
//! `timing` finds its words in the sound, and `checks` takes out those that are not there. At the end, `bleed`
//! gives each word once, and `speakers` tells the voices on each channel apart.

mod bleed;
mod checks;
mod dictation;
mod ear;
mod echo;
mod pieces;
mod recognizer;
mod scene;
mod seams;
mod speakers;
#[cfg(test)]
mod tests;
mod timing;

use std::path::Path;

use anyhow::{Result, ensure};
pub use dictation::Dictation;
use ear::Ear;
use juncture_audio::Audio;
use juncture_base::{Diagnostic, DiagnosticKind, Progress};
use juncture_transcript::{Transcript, Word};
use recognizer::Recognizer;
use scene::Scene;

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
    let scene = Scene::of(audio, progress)?;
    let mut diagnostics = scene.diagnostics.clone();

    let mut sides = Vec::new();
    for microphone in &scene.microphones {
        let ear = Ear {
            recognizer: &recognizer,
            audio,
            scene: &scene,
            microphone,
            progress,
        };
        let show = |words: &[Word]| {
            let mut own = words.to_vec();
            own.retain(|word| scene.is_own(microphone, &(word.start..word.end)));
            show(microphone.channel, &own);
        };
        let heard = ear.hear_all(scene.speech(microphone), show)?;
        if !heard.missed.is_empty() {
            let places = places::list(&heard.missed);
            let message = format!("there is a voice but no words were recognized {places}");
            diagnostics.push(Diagnostic::new(DiagnosticKind::SpeechWithoutWords, message));
        }
        let words = heard.words;
        sides.push(speakers::Side { microphone, words });
    }
    bleed::remove(&mut sides, &scene);
    sides.retain(|side| !side.words.is_empty());
    ensure!(!sides.is_empty(), "no speech was recognized in the audio");
    let (transcript, doubt) = speakers::name(sides, audio, choices.speakers, progress)?;
    diagnostics.extend(doubt);
    Ok(Transcription {
        transcript,
        diagnostics,
    })
}
