//! The normalized autocorrelation of one frame, through the FFT.

use std::f32::consts::PI;
use std::sync::Arc;

use anyhow::Result;
use juncture_fft::{Complex, ComplexToReal, RealToComplex};

use super::dot::{dot, sum};

/// The window holds this many periods of the floor.
const PERIODS: f32 = 2.3;
/// A floor above this many Hz does not shorten the window further.
const HIGHEST_WINDOW_FLOOR: f32 = 100.0;
/// Hum and rumble below this share of the floor are faded out of the spectrum.
const RUMBLE: f32 = 0.7;
/// A hum is taken out with this many times its power, since noise makes that waver.
const HUM_MARGIN: f32 = 1.5;

pub struct Autocorrelation {
    /// A Hann window. Its length is odd, so that it has a middle sample.
    window: Vec<f32>,
    /// The gain of each bin of the power spectrum.
    rumble_filter: Vec<f32>,
    /// The power to take out of each bin. It is empty if there is no hum.
    hum: Vec<f32>,
    /// For each lag, 1 over the window's own autocorrelation.
    window_gain: Vec<f32>,
    forward: Arc<dyn RealToComplex<f32>>,
    inverse: Arc<dyn ComplexToReal<f32>>,
}

/// The memory that one thread uses for frame after frame.
pub struct Buffers {
    pub signal: Vec<f32>,
    spectrum: Vec<Complex<f32>>,
    scratch: Vec<Complex<f32>>,
}

impl Buffers {
    /// Puts a window's length of samples at the start of the signal, without their mean.
    pub fn fill(&mut self, samples: &[f32]) {
        let mean = sum(samples) / samples.len() as f32;
        for (centred, sample) in self.signal.iter_mut().zip(samples) {
            *centred = sample - mean;
        }
    }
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
            hum: Vec::new(),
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

    /// From now on, the most power that each bin has anywhere in these samples is taken out of it.
    pub fn learn_hum(&mut self, samples: &[f32]) -> Result<()> {
        let mut buffers = self.buffers();
        self.hum.resize(buffers.spectrum.len(), 0.0);
        for window in samples
            .windows(self.window.len())
            .step_by(self.window.len() / 16)
        {
            buffers.fill(window);
            self.transform(&mut buffers)?;
            for (hum, bin) in self.hum.iter_mut().zip(&buffers.spectrum) {
                *hum = hum.max(HUM_MARGIN * bin.norm_sqr());
            }
        }
        Ok(())
    }

    fn transform(
        &self,
        Buffers {
            signal,
            spectrum,
            scratch,
        }: &mut Buffers,
    ) -> Result<()> {
        for (sample, weight) in signal.iter_mut().zip(&self.window) {
            *sample *= weight;
        }
        signal[self.window.len()..].fill(0.0);
        Ok(self
            .forward
            .process_with_scratch(signal, spectrum, scratch)?)
    }

    /// The correlation of the buffers' signal with itself at each lag, which is 1 at lag 0; and the share of the
    /// signal's power that is not hum.
    pub fn apply<'a>(&self, buffers: &'a mut Buffers) -> Result<(&'a [f32], f32)> {
        self.transform(buffers)?;
        let Buffers {
            signal,
            spectrum,
            scratch,
        } = buffers;
        let (mut whole, mut kept) = (f32::MIN_POSITIVE, f32::MIN_POSITIVE);
        for (bin, hum) in spectrum.iter_mut().zip(&self.hum) {
            let rest = (bin.norm_sqr() - hum).max(0.0);
            (whole, kept) = (whole + bin.norm_sqr(), kept + rest);
            *bin = Complex::from(rest.sqrt());
        }

        // The autocorrelation is the inverse transform of the power spectrum.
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
        Ok((correlation, kept / whole))
    }
}
