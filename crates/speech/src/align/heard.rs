//! What the aligner hears on one channel.

use std::ops::Range;

use anyhow::Result;
use juncture_audio::Audio;
use juncture_base::Progress;

use super::letters::letters;
use crate::loudness::{Loudness, seconds_at};
use crate::networks::wav2vec2::{BLANK, Emission, LABELS, Wav2Vec2};
use crate::networks::{FRAME_SAMPLES, FRAME_SECONDS, RATE};
use crate::workers;

/// The model hears this many frames at a time.
const CHUNK_FRAMES: usize = 600;
/// The model also hears this many frames on each side of a chunk.
const MARGIN_FRAMES: usize = 40;
/// The model is not asked about a chunk of zeros. There, every label but the blank has these odds.
const ODDS_IN_SILENCE: f32 = -10.0;

/// The model fires about this many frames after a word begins.
const LEAD_FRAMES: usize = 3;
/// A sound of more seconds before a consonant's letter is a hesitation that the transcript lacks.
const LONGEST_CONSONANT: f64 = 0.2;
/// Where the letters of two words lie further apart than this, and no pause parts the words, the
/// second one starts in a dip of loudness.
const DIP_GAP_FRAMES: usize = 8;
/// That dip is the quietest of this many frames before the word's first letter.
const DIP_REACH_FRAMES: usize = 20;
/// A hiss lasts this many frames. A dip within them is the closure after it, as in "stop".
const HISS_FRAMES: usize = 4;
/// A dip must be this many decibels deeper for each frame that it lies further back.
const DIP_TILT: f32 = 0.5;

/// How a word begins. That decides how long before its first letter it can be heard.
#[derive(Clone, Copy, PartialEq)]
pub enum Onset {
    Hiss,
    Vowel,
    Consonant,
}

impl Onset {
    pub fn of(text: &str) -> Self {
        match letters(text).chars().next() {
            Some('S' | 'F') => Self::Hiss,
            Some('A' | 'E' | 'I' | 'O' | 'U') => Self::Vowel,
            _ => Self::Consonant,
        }
    }
}

/// One channel, frame by frame.
pub struct HeardChannel {
    pub emissions: Vec<Emission>,
    pub loudness: Loudness,
}

impl HeardChannel {
    /// The frames count from the start of `time`, which lies at the edge of a frame.
    pub fn listen(
        model: &Wav2Vec2,
        audio: &Audio,
        channel: Option<usize>,
        time: Range<f64>,
        progress: &Progress,
    ) -> Result<Self> {
        let frames = (time.start / FRAME_SECONDS).round() as usize
            ..(time.end / FRAME_SECONDS).ceil() as usize;
        let frame_count = frames.len();
        progress.begin("Aligning", frame_count);
        let chunks: Vec<Range<usize>> = frames
            .clone()
            .step_by(CHUNK_FRAMES)
            .map(|first| first..frames.end.min(first + CHUNK_FRAMES))
            .collect();

        let mut whole = Self {
            emissions: Vec::with_capacity(frame_count),
            loudness: Loudness::of(&[]),
        };
        let hear = |frames: &Range<usize>| {
            let chunk = Self::chunk(model, audio, channel, frames)?;
            progress.advance(frames.len())?;
            Ok(chunk)
        };
        workers::in_order(&chunks, hear, |chunk| {
            whole.emissions.extend(chunk.emissions);
            whole.loudness.decibels.extend(chunk.loudness.decibels);
        })?;
        Ok(whole)
    }

    fn chunk(
        model: &Wav2Vec2,
        audio: &Audio,
        channel: Option<usize>,
        frames: &Range<usize>,
    ) -> Result<Self> {
        let start = seconds_at(frames.start) - seconds_at(MARGIN_FRAMES);
        let sample_count = (frames.len() + 2 * MARGIN_FRAMES) * FRAME_SAMPLES;
        let samples = audio.resampled(channel, start, sample_count, RATE)?;

        let emissions = if samples.iter().any(|&sample| sample != 0.0) {
            model.emissions(&samples)?[MARGIN_FRAMES..][..frames.len()].to_vec()
        } else {
            let mut silence = [ODDS_IN_SILENCE; LABELS];
            silence[usize::from(BLANK)] = 0.0;
            vec![silence; frames.len()]
        };
        let own_samples = &samples[MARGIN_FRAMES * FRAME_SAMPLES..][..frames.len() * FRAME_SAMPLES];
        Ok(Self {
            emissions,
            loudness: Loudness::of(own_samples),
        })
    }

    /// The frames of a span of seconds, as far as the recording has them.
    pub fn frames_in(&self, time: &Range<f64>) -> Range<usize> {
        let frame_at = |time: f64| ((time / FRAME_SECONDS) as usize).min(self.emissions.len());
        let first = frame_at(time.start);
        first..frame_at(time.end).max(first)
    }

    /// A word's span in seconds, out to where its sound fades. It may run into the word's neighbours.
    pub fn extent(&self, letters: &Range<usize>, onset: Onset) -> Range<f64> {
        let mut time = self.loudness.extent(letters);
        let lead = seconds_at(letters.start) - time.start;
        if onset == Onset::Consonant && lead > LONGEST_CONSONANT {
            time.start = seconds_at(letters.start.saturating_sub(LEAD_FRAMES));
        }
        time
    }

    /// The time at which two words meet that no pause parts. The letters of the first end at frame
    /// `end`, and those of the second start at frame `start`.
    pub fn meeting_time(&self, end: usize, start: usize, onset: Onset) -> f64 {
        let mut frame = start.saturating_sub(LEAD_FRAMES).max(end);
        if start > end + DIP_GAP_FRAMES {
            let earliest = (end + LEAD_FRAMES).max(start.saturating_sub(DIP_REACH_FRAMES));
            let latest = if onset == Onset::Hiss {
                start - HISS_FRAMES
            } else {
                start
            };
            let level =
                |frame: usize| self.loudness.decibels[frame] + DIP_TILT * (start - frame) as f32;
            if let Some(dip) = (earliest..latest).min_by(|&a, &b| level(a).total_cmp(&level(b))) {
                frame = frame.min(dip);
            }
        }
        seconds_at(frame)
    }
}
