//! The low band of a signal, at a lower rate. The harmonics that carry pitch lie there.

use std::f32::consts::PI;

use super::dot::dot;

/// The signal is decimated to about this rate.
const LOWEST_RATE: f32 = 4000.0;
/// The rate is raised if a period of the pitch ceiling would otherwise have fewer samples than this.
const SAMPLES_PER_PERIOD: f32 = 6.5;
/// The low-pass edge, as a share of the decimated rate. The filter also keeps most hiss out.
const CUTOFF: f32 = 0.325;
/// As a share of the recording's rate, the edge is at most this.
const HIGHEST_CUTOFF: f32 = 0.45;
/// The filter reaches this many decimated samples to each side.
pub const REACH: usize = 4;

pub struct Decimator {
    /// One sample of this many is kept.
    pub factor: usize,
    /// The rate after decimation.
    pub rate: f32,
    taps: Vec<f32>,
}

impl Decimator {
    /// `ceiling` is the highest pitch that will be looked for.
    pub fn new(source_rate: u32, ceiling: f32) -> Self {
        let source_rate = source_rate as f32;
        let wanted_rate = LOWEST_RATE.max(ceiling * SAMPLES_PER_PERIOD);
        let factor = ((source_rate / wanted_rate) as usize).max(1);
        let cutoff = (CUTOFF * wanted_rate / source_rate).min(HIGHEST_CUTOFF);
        Self {
            factor,
            rate: source_rate / factor as f32,
            taps: low_pass_taps(cutoff, REACH * factor),
        }
    }

    /// The first sample of the result lies [`REACH`] decimated samples after that of `samples`.
    pub fn apply(&self, samples: &[f32]) -> Vec<f32> {
        samples
            .windows(self.taps.len())
            .step_by(self.factor)
            .map(|samples| dot(samples, &self.taps))
            .collect()
    }
}

/// A sinc under a Hamming window, with `reach` taps to each side.
fn low_pass_taps(cutoff: f32, reach: usize) -> Vec<f32> {
    let mut taps = Vec::with_capacity(2 * reach);
    for k in 0..2 * reach {
        let x = k as f32 - reach as f32;
        let sinc = if x == 0.0 {
            2.0 * cutoff
        } else {
            (2.0 * PI * cutoff * x).sin() / (PI * x)
        };
        let hamming = 0.54 + 0.46 * (PI * x / reach as f32).cos();
        taps.push(sinc * hamming);
    }
    taps
}
