//! The loudness of a channel frame by frame, and where by that a word begins and ends.

use std::ops::Range;

use super::networks::{FRAME_SAMPLES, FRAME_SECONDS};

/// The shortest pause in seconds. A shorter silence is the closure of a stop.
pub const SHORTEST_PAUSE: f64 = 0.16;
/// Taking this share of each sample from the next weighs fricatives against hum.
const PRE_EMPHASIS: f32 = 0.9;
/// This keeps the logarithm of silence finite.
const ENERGY_FLOOR: f32 = 1e-9;

/// How far a word's onset may lie before its first letter.
const ONSET_REACH_SECONDS: f64 = 0.5;
/// How far a word's offset may lie after its last letter.
const OFFSET_REACH_SECONDS: f64 = 0.6;
/// The background's level is judged from this many frames on each side of a word.
const BACKGROUND_FRAMES: usize = 150;
/// The background's level is the one that one frame in this many stays under.
const BACKGROUND_ONE_IN: usize = 20;
/// Frames that are this quiet are all but zeros, and do not count as background.
const SILENT_DB: f32 = -85.0;
/// A word's peak is looked for from this many frames before its first letter.
const PEAK_LEAD_FRAMES: usize = 2;
/// A word has faded where its level is only this share of the way from the background to its peak.
const FADED_SHARE: f32 = 0.4;
/// A word has also faded where its level is only this many decibels above the background.
const FADED_DB: f32 = 4.0;

pub struct Loudness {
    pub decibels: Vec<f32>,
}

impl Loudness {
    pub fn of(samples: &[f32]) -> Self {
        let decibels = samples.chunks(FRAME_SAMPLES).map(level_of).collect();
        Self { decibels }
    }

    /// A word's span in seconds, from the frames of its letters out to where its sound fades. It
    /// may run into the word's neighbours.
    pub fn extent(&self, letters: &Range<usize>) -> Range<f64> {
        let faded_level = self.faded_level(letters);
        let earlier = self.decibels[..letters.start].iter().rev();
        let later = self.decibels[letters.end..].iter();
        let frames_before = frames_until_faded(earlier, faded_level, ONSET_REACH_SECONDS);
        let frames_after = frames_until_faded(later, faded_level, OFFSET_REACH_SECONDS);
        seconds_at(letters.start - frames_before)..seconds_at(letters.end + frames_after)
    }

    /// The level at which the word with these letters no longer sounds.
    pub fn faded_level(&self, letters: &Range<usize>) -> f32 {
        let background = self.background_level(letters);
        let levels = &self.decibels[letters.start.saturating_sub(PEAK_LEAD_FRAMES)..letters.end];
        let peak = levels.iter().copied().fold(f32::MIN, f32::max);
        background + (FADED_SHARE * (peak - background)).max(FADED_DB)
    }

    fn background_level(&self, letters: &Range<usize>) -> f32 {
        let from = letters.start.saturating_sub(BACKGROUND_FRAMES);
        let to = self.decibels.len().min(letters.end + BACKGROUND_FRAMES);
        let mut levels = self.decibels[from..to].to_vec();
        levels.retain(|&level| level > SILENT_DB);
        levels.sort_by(f32::total_cmp);
        let rank = levels.len() / BACKGROUND_ONE_IN;
        levels.get(rank).copied().unwrap_or(SILENT_DB)
    }
}

pub fn seconds_at(frame: usize) -> f64 {
    frame as f64 * FRAME_SECONDS
}

/// The loudness of each half of a frame, as if the whole frame were like it.
pub fn half_frame_levels(samples: &[f32]) -> Vec<f32> {
    let doubling = 10.0 * 2.0_f32.log10();
    samples
        .chunks(FRAME_SAMPLES / 2)
        .map(|half| level_of(half) + doubling)
        .collect()
}

/// The loudness of one frame's samples, in decibels.
fn level_of(samples: &[f32]) -> f32 {
    let energy: f32 = samples
        .windows(2)
        .map(|pair| (pair[1] - PRE_EMPHASIS * pair[0]).powi(2))
        .sum();
    10.0 * (energy + ENERGY_FLOOR).log10()
}

/// How many of the first `levels` lie above `faded_level`, looking no further than `reach_seconds`.
fn frames_until_faded<'a>(
    levels: impl Iterator<Item = &'a f32>,
    faded_level: f32,
    reach_seconds: f64,
) -> usize {
    levels
        .take((reach_seconds / FRAME_SECONDS) as usize)
        .take_while(|&&level| level > faded_level)
        .count()
}
