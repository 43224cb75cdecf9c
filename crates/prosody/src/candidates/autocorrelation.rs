//! The normalized autocorrelation of one frame, through the FFT.

use std::f32::consts::PI;
use std::sync::Arc;

use anyhow::Result;
use juncture_fft::{Complex, ComplexToReal, RealToComplex};

use super::dot::dot;

/// The window holds this many periods of the floor.
const PERIODS: f32 = 2.3;
/// A floor above this many Hz does not shorten the window further.
const HIGHEST_WINDOW_FLOOR: f32 = 100.0;
/// Hum and rumble below this share of the floor are faded out of the spectrum.
const RUMBLE: f32 = 0.7;

pub struct Autocorrelation {
    /// A Hann window. Its length is odd, so that it has a middle sample.
    window: Vec<f32>,
    /// The gain of each bin of the power spectrum.
    rumble_filter: Vec<f32>,
    /// For each lag, 1 over the window's own autocorrelation.
    window_gain: Vec<f32>,
    forward: Arc<dyn RealToComplex<f32>>,
    inverse: Arc<dyn ComplexToReal<f32>>,
}

/// The memory that one thread uses for frame after frame.
pub struct Buffers {
    /// The caller puts a window's length of samples at the start of this.
    pub signal: Vec<f32>,
    spectrum: Vec<Complex<f32>>,
    scratch: Vec<Complex<f32>>,
}

impl Autocorrelation {
    /// Prepares to find periods down to a pitch of `floor` Hz, in samples at `rate`.
    pub fn new(rate: f32, floor: f32) -> Self {
        let length = (rate * PERIODS / floor.min(HIGHEST_WINDOW_FLOOR)) as usize | 1;
        let window: Vec<f32> = (0..length)
            .map(|k| (PI * (k as f32 + 0.5) / length as f32).sin().powi(2))
            .collect();

        // A peak at the floor's period needs a neighbour on each side.
        let lags = (rate / floor) as usize + 3;
        let window_gain = (0..lags)
            .map(|lag| dot(&window, &window) / dot(&window[lag..], &window[..length - lag]))
            .collect();

        let fft_size = (length + lags).next_power_of_two();
        let mut rumble_filter = Vec::new();
        for bin in 0..=fft_size / 2 {
            let hz = bin as f32 * rate / fft_size as f32;
            rumble_filter.push(1.0 - 1.0 / (1.0 + (hz / (RUMBLE * floor)).powi(4)));
        }

        Self {
            window,
            rumble_filter,
            window_gain,
            forward: juncture_fft::forward(fft_size),
            inverse: juncture_fft::inverse(fft_size),
        }
    }

    pub fn window_length(&self) -> usize {
        self.window.len()
    }

    pub fn buffers(&self) -> Buffers {
        let forward_scratch = self.forward.get_scratch_len();
        let inverse_scratch = self.inverse.get_scratch_len();
        Buffers {
            signal: self.forward.make_input_vec(),
            spectrum: self.forward.make_output_vec(),
            scratch: vec![Complex::default(); forward_scratch.max(inverse_scratch)],
        }
    }

    /// The correlation of the buffers' signal with itself at each lag, which is 1 at lag 0.
    pub fn apply<'a>(&self, buffers: &'a mut Buffers) -> Result<&'a [f32]> {
        let signal = &mut buffers.signal[..];
        let spectrum = &mut buffers.spectrum[..];
        let scratch = &mut buffers.scratch[..];

        for (sample, weight) in signal.iter_mut().zip(&self.window) {
            *sample *= weight;
        }
        signal[self.window.len()..].fill(0.0);

        // The autocorrelation is the inverse transform of the power spectrum.
        self.forward
            .process_with_scratch(signal, spectrum, scratch)?;
        for (bin, gain) in spectrum.iter_mut().zip(&self.rumble_filter) {
            *bin = Complex::from(bin.norm_sqr() * gain);
        }
        self.inverse
            .process_with_scratch(spectrum, signal, scratch)?;

        let correlation = &mut signal[..self.window_gain.len()];
        let scale = 1.0 / correlation[0].max(f32::MIN_POSITIVE);
        for (value, gain) in correlation.iter_mut().zip(&self.window_gain) {
            *value *= gain * scale;
        }
        Ok(correlation)
    }
}
