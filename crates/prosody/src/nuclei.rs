//! Syllable nuclei: voiced peaks of loudness with a dip between each two (after de Jong and Wempe 2009).

use std::ops::Range;

use super::track::Track;
use super::voice::Voice;

/// The power of the low band is smoothed over five frames with these weights, which evens out single pulses.
const SMOOTHING: [f32; 5] = [1.0, 2.0, 3.0, 2.0, 1.0];
/// Between two nuclei the loudness dips by this many decibels below both.
const DIP_DB: f32 = 1.5;
/// A nucleus is no more decibels than this below the speaker's mean.
const FAINTEST_DB: f32 = -22.0;
/// A nucleus must have a voiced frame within this many frames.
const VOICING_REACH: usize = 2;
/// This many frames are looked at on each side of the wanted ones, to see their dips.
const CONTEXT_FRAMES: usize = 30;
/// The power that is used for digital silence, so that its logarithm is finite.
const LEAST_POWER: f32 = 1e-12;

/// The frames of the nuclei that lie among `frames`.
pub fn nuclei(track: &Track, voice: Voice, frames: Range<usize>) -> Vec<usize> {
    let count = track.f0.len();
    let seen = frames.start.saturating_sub(CONTEXT_FRAMES)..count.min(frames.end + CONTEXT_FRAMES);
    let decibels: Vec<f32> = seen
        .clone()
        .map(|frame| loudness(track, voice, frame))
        .collect();

    let mut found = Vec::new();
    for peak in peaks(&decibels, DIP_DB) {
        let frame = seen.start + peak;
        let mut near = frame.saturating_sub(VOICING_REACH)..count.min(frame + VOICING_REACH + 1);
        if frames.contains(&frame)
            && decibels[peak] >= FAINTEST_DB
            && near.any(|frame| track.has_voice(frame))
        {
            found.push(frame);
        }
    }
    found
}

/// In decibels from the speaker's mean.
fn loudness(track: &Track, voice: Voice, frame: usize) -> f32 {
    let mut power = 0.0;
    for (offset, weight) in SMOOTHING.into_iter().enumerate() {
        let near = (frame + offset).checked_sub(SMOOTHING.len() / 2);
        if let Some(level) = near.and_then(|near| track.raw.level.get(near)) {
            power += weight * (level / voice.level).powi(2);
        }
    }
    let mean = power / SMOOTHING.iter().sum::<f32>();
    10.0 * mean.max(LEAST_POWER).log10()
}

/// The places of the highest value between each rise and fall by `dip`.
pub(super) fn peaks(values: &[f32], dip: f32) -> Vec<usize> {
    let mut peaks = Vec::new();
    let mut valley = f32::MIN;
    let mut rising_to: Option<usize> = None;
    for (place, &value) in values.iter().enumerate() {
        match rising_to {
            Some(top) if value > values[top] => rising_to = Some(place),
            Some(top) if value < values[top] - dip => {
                peaks.push(top);
                rising_to = None;
                valley = value;
            }
            Some(_) => {}
            None if value > valley + dip => rising_to = Some(place),
            None => valley = valley.min(value),
        }
    }
    peaks.extend(rising_to);
    peaks
}
