//! Single glottal pulses, which stand apart in creaky voice (after Ishi, Sakakibara, Ishiguro and Hagita 2008).
//!
//! A pulse is a sharp peak of the power over a few milliseconds. Three in a row count if they have the same
//! shape, which clicks and the bursts of stops do not.

use std::ops::Range;

use super::dot::{dot, sum};

/// Power is taken over two hops of this many seconds.
const HOP_SECONDS: f32 = 0.002;
/// On both sides of a pulse, the power falls by this factor within [`FALL_HOPS`].
const PROMINENCE: f32 = 5.0;
const FALL_HOPS: usize = 8;
/// Pulses that are further apart, in seconds, are not heard as voice.
pub const LONGEST_PERIOD: f32 = 0.06;
/// Pulses that are nearer, in seconds, are those of an ordinary voice.
const SHORTEST_PERIOD: f32 = 0.007;
/// A peak is a ripple if one with this many times its power lies within [`RIPPLE_REACH`] seconds on each side.
const RIPPLE: f32 = 4.0;
const RIPPLE_REACH: f32 = 0.03;
/// A pulse's shape is taken from this many hops, half of them before its peak.
const SHAPE_HOPS: usize = 5;
/// The shapes of two pulses must correlate this well.
const LIKENESS: f32 = 0.7;
/// Noise has a kurtosis of 3, and pulses have more than this.
const SPIKY_KURTOSIS: f32 = 4.5;

/// The signal in which pulses are sought. The difference takes out rumble, and leaves the ringing of the first formant.
pub fn without_rumble(low_band: &[f32]) -> Vec<f32> {
    low_band.array_windows().map(|[a, b]| b - a).collect()
}

/// Whether the power of a signal comes in bursts, unlike that of a breath or a whisper.
pub fn is_spiky(squares: &[f32]) -> bool {
    squares.len() as f32 * dot(squares, squares) > SPIKY_KURTOSIS * sum(squares).powi(2)
}

/// The samples between each two like pulses, for the pairs whose middle `is_wanted`.
pub fn periods(signal: &[f32], rate: f32, is_wanted: impl Fn(usize) -> bool) -> Vec<Range<usize>> {
    let hop = ((rate * HOP_SECONDS) as usize).max(1);
    let possible = (rate * SHORTEST_PERIOD) as usize..(rate * LONGEST_PERIOD) as usize;

    let mut pairs = Vec::new();
    for &[first, second] in main_peaks(&peaks(signal, hop), rate).array_windows() {
        if possible.contains(&(second - first))
            && is_wanted(first.midpoint(second))
            && likeness(signal, first, second, hop) >= LIKENESS
        {
            pairs.push(first..second);
        }
    }
    let trains = pairs.chunk_by(|pair, next| pair.end == next.start);
    trains
        .filter(|train| train.len() > 1)
        .flatten()
        .cloned()
        .collect()
}

struct Peak {
    sample: usize,
    power: f32,
}

/// The sharp peaks of the power. None is within [`FALL_HOPS`] of an end.
fn peaks(signal: &[f32], hop: usize) -> Vec<Peak> {
    let hops: Vec<f32> = signal.chunks_exact(hop).map(|hop| dot(hop, hop)).collect();
    let powers: Vec<f32> = hops.array_windows().map(|[a, b]| a + b).collect();

    let mut peaks = Vec::new();
    for (first, near) in powers.windows(2 * FALL_HOPS + 1).enumerate() {
        let (before, rest) = near.split_at(FALL_HOPS);
        let (power, after) = (rest[0], &rest[1..]);
        if power > before[FALL_HOPS - 1]
            && power >= after[0]
            && falls_away(power, before.iter().rev())
            && falls_away(power, after.iter())
        {
            let sample = (first + FALL_HOPS + 1) * hop;
            peaks.push(Peak { sample, power });
        }
    }
    peaks
}

/// The samples of the peaks, but for the ripples between two that are far stronger.
fn main_peaks(peaks: &[Peak], rate: f32) -> Vec<usize> {
    let reach = (rate * RIPPLE_REACH) as usize;
    let mut main = Vec::new();
    for (index, peak) in peaks.iter().enumerate() {
        let is_near = |other: &&Peak| other.sample.abs_diff(peak.sample) < reach;
        let is_stronger = |other: &Peak| other.power > peak.power * RIPPLE;
        let mut earlier = peaks[..index].iter().rev().take_while(is_near);
        let mut later = peaks[index + 1..].iter().take_while(is_near);
        if !(earlier.any(is_stronger) && later.any(is_stronger)) {
            main.push(peak.sample);
        }
    }
    main
}

/// Whether the powers beside a peak drop far enough before they pass it.
fn falls_away<'a>(peak: f32, beside: impl Iterator<Item = &'a f32>) -> bool {
    beside
        .take_while(|&&power| power <= peak)
        .any(|&power| power * PROMINENCE < peak)
}

/// The best correlation of the shapes around two samples, allowing a shift of up to one hop.
fn likeness(signal: &[f32], first: usize, second: usize, hop: usize) -> f32 {
    let shape_at = |centre: usize| &signal[centre - SHAPE_HOPS * hop / 2..][..SHAPE_HOPS * hop];
    let shape = shape_at(first);
    let power = dot(shape, shape);
    let mut best: f32 = 0.0;
    for centre in second - hop..=second + hop {
        let other = shape_at(centre);
        best = best.max(dot(shape, other) / (power * dot(other, other)).sqrt());
    }
    best
}
