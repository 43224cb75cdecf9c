//! Where a channel is quiet, by its sound alone.

use std::ops::Range;

use super::track::{Track, Voice};
use super::units::FRAME_SECONDS;

/// The noise floor is the energy that this share of the frames stays below.
const FLOOR_SHARE: f64 = 0.05;
// A frame is quiet up to 10 dB above the floor, or 24 dB below the voice if that is more, so that a
// breath counts. It never is within 10 dB of the voice.
const ABOVE_FLOOR: f32 = 3.0;
const BREATH: f32 = 0.06;
const NEAR_VOICE: f32 = 0.3;
/// A click of this many frames does not end a silence.
const CLICK_FRAMES: usize = 2;
/// A silence belongs to a word's end if it comes within this many seconds of it.
const REACH: f64 = 0.1;

/// Digital silence is left out, since it says nothing of the noise in the rest.
pub(super) fn noise_floor(energy: &[f32]) -> f32 {
    let mut sounding: Vec<f32> = energy.iter().copied().filter(|&rms| rms > 0.0).collect();
    if sounding.is_empty() {
        return 0.0;
    }
    let place = (sounding.len() as f64 * FLOOR_SHARE) as usize;
    *sounding.select_nth_unstable_by(place, f32::total_cmp).1
}

/// A channel, with the level below which one speaker is not heard on it.
pub struct Quiet<'a> {
    track: &'a Track,
    level: f32,
}

impl<'a> Quiet<'a> {
    pub fn new(track: &'a Track, voice: Voice) -> Self {
        let level = (ABOVE_FLOOR * track.noise_floor)
            .max(BREATH * voice.energy)
            .min(NEAR_VOICE * voice.energy);
        Self { track, level }
    }

    /// Whether the sound goes on to the end of a time, or nearly.
    pub fn covers(&self, time: &Range<f64>) -> bool {
        time.end <= self.track.energy.len() as f64 * FRAME_SECONDS + REACH
    }

    /// The silences within a time, in seconds.
    pub fn within(&self, time: &Range<f64>) -> Vec<Range<f64>> {
        let mut runs: Vec<Range<usize>> = Vec::new();
        for frame in self.track.frames(time.start, time.end) {
            if self.track.energy[frame] >= self.level {
                continue;
            }
            match runs.last_mut() {
                Some(run) if frame - run.end <= CLICK_FRAMES => run.end = frame + 1,
                _ => runs.push(frame..frame + 1),
            }
        }
        let seconds = |frame: usize| frame as f64 * FRAME_SECONDS;
        runs.into_iter()
            .map(|run| seconds(run.start)..seconds(run.end))
            .collect()
    }

    /// The length of the longest silence near `moment`, as far as it lies within `time`.
    pub fn around(&self, moment: f64, time: &Range<f64>) -> f64 {
        let mut longest: f64 = 0.0;
        for silence in self.within(time) {
            if silence.start <= moment + REACH && silence.end >= moment - REACH {
                longest = longest.max(silence.end - silence.start);
            }
        }
        longest
    }
}
