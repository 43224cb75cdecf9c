//! What each word's voice sounds like: a mel cepstrum for every 20 ms of it that has voice.

use std::f32::consts::PI;

use anyhow::Result;
use juncture_audio::Audio;
use juncture_base::Progress;
use juncture_learn::geometry::{difference, mean};
use juncture_learn::logistic::dot;
use juncture_prosody::{Activity, FRAME_SECONDS};
use juncture_transcript::Word;
use rayon::prelude::*;

use crate::networks::RATE;
use crate::networks::mel::{Analyser, WINDOW_SAMPLES};

/// The first coefficient, which is the loudness, is left out.
pub const COEFFICIENTS: usize = 20;
pub type Cepstrum = [f32; COEFFICIENTS];

const BANDS: usize = 40;
/// One of this many frames of the pitch is taken.
const FRAME_STEP: usize = 2;
/// A band counts as no more than this many powers of ten below the loudest. So the empty bands of a call say nothing.
const LEVEL_RANGE: f32 = 7.0;
/// Only this many seconds of a word count. A longer word includes a pause, and perhaps another speaker's turn.
const LONGEST_WORD: f64 = 1.5;
/// A thread takes this many words at a time.
const CHUNK_WORDS: usize = 100;

/// The cepstra of each word. Over all words, each coefficient has a mean of 0 and a variance of 1.
pub fn of_words(
    words: &[&Word],
    audio: &Audio,
    channel: Option<usize>,
    activity: &Activity,
    progress: &Progress,
) -> Result<Vec<Vec<Cepstrum>>> {
    progress.begin("Measuring the voices", words.len());
    let cosines: [[f32; BANDS]; COEFFICIENTS] = std::array::from_fn(|coefficient| {
        let frequency = PI * (coefficient + 1) as f32 / BANDS as f32;
        std::array::from_fn(|band| (frequency * (band as f32 + 0.5)).cos())
    });
    let measure = |words: &[&Word]| {
        let mut analyser = Analyser::new(BANDS);
        let mut by_word = Vec::new();
        for word in words {
            let spectra = spectra_of(word, audio, channel, activity, &mut analyser)?;
            let cepstrum = |levels: &Vec<f32>| cosines.map(|cosine| dot(&cosine, levels));
            by_word.push(spectra.iter().map(cepstrum).collect());
        }
        progress.advance(words.len())?;
        Ok(by_word)
    };
    let chunks: Vec<Vec<Vec<Cepstrum>>> = words
        .par_chunks(CHUNK_WORDS)
        .map(measure)
        .collect::<Result<_>>()?;

    let mut by_word = chunks.concat();
    standardize(&mut by_word);
    Ok(by_word)
}

/// The levels of the bands in a word's frames of voice.
fn spectra_of(
    word: &Word,
    audio: &Audio,
    channel: Option<usize>,
    activity: &Activity,
    analyser: &mut Analyser,
) -> Result<Vec<Vec<f32>>> {
    let frames = activity.frames(&(word.start..word.end.min(word.start + LONGEST_WORD)));
    let hop = (FRAME_SECONDS * f64::from(RATE)) as usize;
    let lead = WINDOW_SAMPLES / 2;
    let start = frames.start as f64 * FRAME_SECONDS - lead as f64 / f64::from(RATE);
    let samples = audio.resampled(channel, start, frames.len() * hop + WINDOW_SAMPLES, RATE)?;

    let mut spectra = Vec::new();
    for (place, frame) in frames.enumerate() {
        if frame.is_multiple_of(FRAME_STEP) && activity.has_voice(frame) {
            let levels = analyser.levels(&samples, lead + place * hop)?;
            let floor = levels.iter().copied().fold(f32::MIN, f32::max) - LEVEL_RANGE;
            spectra.push(levels.iter().map(|level| level.max(floor)).collect());
        }
    }
    Ok(spectra)
}

fn standardize(by_word: &mut [Vec<Cepstrum>]) {
    let centre = mean(by_word.iter().flatten());
    let square = |cepstrum: &Cepstrum| difference(cepstrum, &centre).map(|value| value * value);
    let squares: Vec<Cepstrum> = by_word.iter().flatten().map(square).collect();
    let deviations = mean(squares.iter()).map(|variance| variance.sqrt().max(f32::EPSILON));
    for cepstrum in by_word.iter_mut().flatten() {
        *cepstrum = std::array::from_fn(|k| (cepstrum[k] - centre[k]) / deviations[k]);
    }
}
