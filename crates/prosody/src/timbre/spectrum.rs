//! The spectrum of the sound around one moment.

use std::f32::consts::TAU;
use std::sync::Arc;

use anyhow::Result;
use juncture_audio::Audio;
use juncture_fft::{Complex, RealToComplex};

/// This many seconds are transformed, so that the bins lie [`BIN_HZ`] apart whatever the sample rate.
const SECONDS: f64 = 0.1;
pub const BIN_HZ: f32 = 10.0;
/// Pre-emphasis lifts the spectrum by 6 dB an octave from here on, as in Praat.
const EMPHASIS_FROM_HZ: f32 = 50.0;

/// The weight of a sample by its distance from the centre, which is 0.5 at the window's edge.
pub type Window = fn(f32) -> f32;

pub fn hann(distance: f32) -> f32 {
    0.5 + 0.5 * (TAU * distance).cos()
}

/// Praat's Gaussian window, whose effective length is half of its whole one.
pub fn gaussian(distance: f32) -> f32 {
    let edge = (-12.0_f32).exp();
    ((-48.0 * distance * distance).exp() - edge) / (1.0 - edge)
}

pub struct Spectra<'a> {
    audio: &'a Audio,
    channel: Option<usize>,
    fft: Arc<dyn RealToComplex<f32>>,
}

impl<'a> Spectra<'a> {
    pub fn new(audio: &'a Audio, channel: Option<usize>) -> Self {
        let fft = juncture_fft::forward(audio.frame_at(SECONDS) as usize);
        Self {
            audio,
            channel,
            fft,
        }
    }

    /// The spectrum of a window of `seconds` around a time. In its inverse transform, the window lies in the middle.
    pub fn at(&self, time: f64, window: Window, seconds: f64) -> Result<Vec<Complex<f32>>> {
        let mut input = self.fft.make_input_vec();
        let length = input.len().min(self.audio.frame_at(seconds) as usize);
        let first = (input.len() - length) / 2;
        let samples = &mut input[first..][..length];
        self.audio.read(
            self.channel,
            self.audio.frame_at(time) - length as i64 / 2,
            samples,
        )?;
        let mean = samples.iter().sum::<f32>() / length as f32;
        for (place, sample) in samples.iter_mut().enumerate() {
            *sample = (*sample - mean) * window((place as f32 + 0.5) / length as f32 - 0.5);
        }
        let mut spectrum = self.fft.make_output_vec();
        self.fft.process(&mut input, &mut spectrum)?;
        Ok(spectrum)
    }
}

/// Cuts a spectrum to `bins`, which resamples its sound, and gives it pre-emphasis.
pub fn cut_and_emphasize(spectrum: &mut Vec<Complex<f32>>, bins: usize) {
    spectrum.resize(bins, Complex::ZERO);
    let rate = 2.0 * BIN_HZ * (bins - 1) as f32;
    let kept = (-TAU * EMPHASIS_FROM_HZ / rate).exp();
    for (bin, value) in spectrum.iter_mut().enumerate() {
        *value *= 1.0 - Complex::from_polar(kept, -TAU * bin as f32 * BIN_HZ / rate);
    }
    for real in [0, bins - 1] {
        spectrum[real].im = 0.0;
    }
}
