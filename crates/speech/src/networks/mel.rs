//! Log-mel spectra: Whisper's input, and what voices are told apart by.

use std::f32::consts::PI;
use std::sync::Arc;

use anyhow::Result;
use juncture_fft::{Complex, RealToComplex};

use super::RATE;

pub const FRAMES: usize = 3000;
pub const WINDOW_SAMPLES: usize = 400;
pub const HOP_SAMPLES: usize = 160;
/// This keeps the logarithm of silence finite.
const POWER_FLOOR: f32 = 1e-10;
/// No level lies more than this many powers of ten below the loudest.
pub const LEVEL_RANGE: f32 = 8.0;

// Slaney's mel scale is linear up to a knee. Above it, the frequency grows by a factor with each step.
const KNEE_HZ: f32 = 1000.0;
const KNEE_MEL: f32 = 15.0;
const STEP_FACTOR: f32 = 6.4;
const STEP_MELS: f32 = 27.0;

/// A row of `bands` for each frame of 30 seconds, as Whisper takes them. Silence fills up what `samples` lacks.
pub fn spectrogram(samples: &[f32], bands: usize) -> Result<Vec<f32>> {
    let mut analyser = Analyser::new(bands);
    let mut levels = Vec::with_capacity(FRAMES * bands);
    for frame in 0..FRAMES {
        levels.extend(analyser.levels(samples, frame * HOP_SAMPLES)?);
    }

    let loudest = levels.iter().copied().fold(f32::MIN, f32::max);
    for level in &mut levels {
        *level = (level.max(loudest - LEVEL_RANGE) + 4.0) / 4.0;
    }
    Ok(levels)
}

pub struct Analyser {
    filters: Vec<Filter>,
    hann_window: Vec<f32>,
    fft: Arc<dyn RealToComplex<f32>>,
    input: Vec<f32>,
    spectrum: Vec<Complex<f32>>,
}

impl Analyser {
    pub fn new(bands: usize) -> Self {
        let fft = juncture_fft::forward(WINDOW_SAMPLES);
        Self {
            filters: (0..bands).map(|band| Filter::new(band, bands)).collect(),
            hann_window: (0..WINDOW_SAMPLES)
                .map(|k| (PI * k as f32 / WINDOW_SAMPLES as f32).sin().powi(2))
                .collect(),
            input: fft.make_input_vec(),
            spectrum: fft.make_output_vec(),
            fft,
        }
    }

    /// The common logarithm of each band's power, around the sample `centre`.
    pub fn levels(&mut self, samples: &[f32], centre: usize) -> Result<Vec<f32>> {
        for (k, value) in self.input.iter_mut().enumerate() {
            // The sound is mirrored before its start.
            let position = (centre + k).abs_diff(WINDOW_SAMPLES / 2);
            *value = samples.get(position).copied().unwrap_or(0.0) * self.hann_window[k];
        }
        self.fft.process(&mut self.input, &mut self.spectrum)?;
        let level = |filter: &Filter| filter.power(&self.spectrum).max(POWER_FLOOR).log10();
        Ok(self.filters.iter().map(level).collect())
    }
}

/// One band: a triangle of area 1 over the spectrum.
struct Filter {
    /// Each bin under the triangle, with its weight.
    weighted_bins: Vec<(usize, f32)>,
}

impl Filter {
    /// The bands' corners divide the mel scale evenly, up to half the sample rate.
    fn new(band: usize, bands: usize) -> Self {
        let top_hz = RATE as f32 / 2.0;
        let top_mel = KNEE_MEL + STEP_MELS * (top_hz / KNEE_HZ).log(STEP_FACTOR);
        let corner_hz = |corner: usize| hertz(top_mel * corner as f32 / (bands + 1) as f32);
        let low = corner_hz(band);
        let peak = corner_hz(band + 1);
        let high = corner_hz(band + 2);

        let mut weighted_bins = Vec::new();
        for bin in 0..=WINDOW_SAMPLES / 2 {
            let hz = (bin * RATE as usize / WINDOW_SAMPLES) as f32;
            let rising = (hz - low) / (peak - low);
            let falling = (high - hz) / (high - peak);
            let weight = rising.min(falling) * 2.0 / (high - low);
            if weight > 0.0 {
                weighted_bins.push((bin, weight));
            }
        }
        Self { weighted_bins }
    }

    fn power(&self, spectrum: &[Complex<f32>]) -> f32 {
        self.weighted_bins
            .iter()
            .map(|&(bin, weight)| weight * spectrum[bin].norm_sqr())
            .sum()
    }
}

fn hertz(mel: f32) -> f32 {
    if mel < KNEE_MEL {
        mel * 200.0 / 3.0
    } else {
        KNEE_HZ * STEP_FACTOR.powf((mel - KNEE_MEL) / STEP_MELS)
    }
}
