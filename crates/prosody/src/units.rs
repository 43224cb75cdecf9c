//! Time in frames, and pitch in semitones and in ranges.

use std::ops::Range;

use juncture_audio::Audio;

/// Frame `k` is centred on `k` times this many seconds.
pub const FRAME_SECONDS: f64 = 0.01;
pub const SEMITONES_PER_OCTAVE: f32 = 12.0;

/// The floor and the ceiling of a search for pitch, in Hz.
pub type PitchRange = [f32; 2];

/// This range is wide enough for most adults. A recording may widen it, and the search narrows to each speaker's own.
pub const USUAL_RANGE: PitchRange = [60.0, 600.0];
/// A range that the user gives must lie within this one.
pub const RANGE_LIMITS: PitchRange = [30.0, 1500.0];

pub fn frame_count(audio: &Audio) -> usize {
    (audio.seconds() / FRAME_SECONDS).ceil() as usize
}

/// Of `count` frames, those whose centres lie in `start..end` seconds.
pub fn frames_in(start: f64, end: f64, count: usize) -> Range<usize> {
    // A time that is a frame's centre but for rounding counts as that centre.
    const ROUNDING: f64 = 1e-6;
    let first_from = |time: f64| ((time / FRAME_SECONDS - ROUNDING).ceil() as usize).min(count);
    first_from(start)..first_from(end.max(start))
}

/// How far `hz` lies above `reference`.
pub fn semitones(hz: f32, reference: f32) -> f32 {
    SEMITONES_PER_OCTAVE * (hz / reference).log2()
}

/// An RMS in dB from full scale. Digital silence is −100 dB.
pub fn decibels(rms: f32) -> f32 {
    20.0 * rms.max(1e-5).log10()
}

/// The median of the values that are numbers.
pub fn median(values: impl Iterator<Item = f32>) -> Option<f32> {
    let mut values = Vec::from_iter(values.filter(|value| !value.is_nan()));
    values.sort_unstable_by(f32::total_cmp);
    Some(
        values
            .get(values.len() / 2)?
            .midpoint(values[(values.len() - 1) / 2]),
    )
}
