//! What the aligner hears on one channel.

use std::ops::Range;

use anyhow::Result;
use juncture_audio::Audio;
use juncture_base::Progress;

use crate::loudness::{Loudness, half_frame_levels, seconds_at};
use crate::networks::phones::{Hop, PhoneNetwork};
use crate::networks::wav2vec2::{BLANK, Emission, LABELS, Wav2Vec2};
use crate::networks::{FRAME_SAMPLES, FRAME_SECONDS, RATE};
use crate::workers;
use juncture_transcript::spelling::spoken_letters;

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
        match spoken_letters(text).chars().next() {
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
    /// There are two hops to a frame, or none if no phones are wanted.
    pub hops: Vec<Hop>,
    pub hop_levels: Vec<f32>,
}

/// The networks that listen, and the sound.
pub struct Hearing<'a> {
    pub letters: &'a Wav2Vec2,
    pub phones: Option<&'a PhoneNetwork>,
    pub audio: &'a Audio,
    pub channel: Option<usize>,
}

impl HeardChannel {
    /// The frames count from the start of `time`, which lies at the edge of a frame. A chunk whose seconds are
    /// not `wanted` counts as silent.
    pub fn listen(
        hearing: &Hearing,
        time: Range<f64>,
        is_wanted: impl Fn(Range<f64>) -> bool + Sync,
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
            hops: Vec::with_capacity(hearing.phones.map_or(0, |_| 2 * frame_count)),
            hop_levels: Vec::new(),
        };
        let hear = |frames: &Range<usize>| {
            let is_wanted = is_wanted(seconds_at(frames.start)..seconds_at(frames.end));
            let chunk = Self::chunk(hearing, frames, is_wanted)?;
            progress.advance(frames.len())?;
            Ok(chunk)
        };
        workers::in_order(&chunks, hear, |chunk| {
            whole.emissions.extend(chunk.emissions);
            whole.loudness.decibels.extend(chunk.loudness.decibels);
            whole.hops.extend(chunk.hops);
            whole.hop_levels.extend(chunk.hop_levels);
        })?;
        Ok(whole)
    }

    fn chunk(hearing: &Hearing, frames: &Range<usize>, is_wanted: bool) -> Result<Self> {
        let start = seconds_at(frames.start) - seconds_at(MARGIN_FRAMES);
        let sample_count = (frames.len() + 2 * MARGIN_FRAMES) * FRAME_SAMPLES;
        let samples = hearing
            .audio
            .resampled(hearing.channel, start, sample_count, RATE)?;
        let own_samples = &samples[MARGIN_FRAMES * FRAME_SAMPLES..][..frames.len() * FRAME_SAMPLES];

        let mut silence = [ODDS_IN_SILENCE; LABELS];
        silence[usize::from(BLANK)] = 0.0;
        let mut chunk = Self {
            emissions: vec![silence; frames.len()],
            loudness: Loudness::of(own_samples),
            hops: vec![Hop::only(None); hearing.phones.map_or(0, |_| 2 * frames.len())],
            hop_levels: half_frame_levels(own_samples),
        };
        if is_wanted && samples.iter().any(|&sample| sample != 0.0) {
            let outputs = hearing.letters.hear(&samples)?;
            chunk
                .emissions
                .copy_from_slice(&outputs.emissions[MARGIN_FRAMES..][..frames.len()]);
            if let Some(network) = hearing.phones {
                let hops = network.hops(&samples, &outputs.inner)?;
                chunk
                    .hops
                    .clone_from_slice(&hops[2 * MARGIN_FRAMES..][..2 * frames.len()]);
            }
        }
        Ok(chunk)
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
