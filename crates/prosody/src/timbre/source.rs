//! Two measures of the voice's source: H1–H2, and the cepstral peak prominence (Hillenbrand and others, 1994).

use std::sync::Arc;

use anyhow::Result;
use juncture_fft::{Complex, ComplexToReal};

use super::spectrum::{BIN_HZ, Spectra, cut_and_emphasize, gaussian, hann};

/// The window for the harmonics holds this many periods, and lasts at least so many seconds.
const PERIODS: f64 = 4.0;
const SHORTEST_WINDOW: f64 = 0.04;
/// A harmonic is the highest bin within this share of F0 from its place.
const HARMONIC_REACH: f32 = 0.2;

// The cepstrum has the settings of Praat's PowerCepstrogram.
const CEPSTRUM_WINDOW: f64 = 0.1;
const CEPSTRUM_TOP_HZ: f32 = 5000.0;
/// The peak is looked for between these pitches. The ceiling rises to [`ABOVE_F0`] times a higher F0.
const PEAK_RANGE: [f32; 2] = [60.0, 333.3];
const ABOVE_F0: f32 = 1.25;
/// The trend line is fitted from this quefrency on, in seconds.
const TREND_FROM: f32 = 0.001;
const LEAST_POWER: f32 = 1e-30;

/// The first harmonic's level less the second's, in dB. It is not corrected for the formants.
pub fn h1_h2(spectra: &Spectra, time: f64, f0: f32) -> Result<f32> {
    let spectrum = spectra.at(time, hann, SHORTEST_WINDOW.max(PERIODS / f64::from(f0)))?;
    let level = |harmonic: f32| {
        let [first, last] = [-HARMONIC_REACH, HARMONIC_REACH]
            .map(|side| ((harmonic + side) * f0 / BIN_HZ).round() as usize);
        let near = spectrum.iter().take(last + 1).skip(first);
        10.0 * near
            .map(Complex::norm_sqr)
            .fold(LEAST_POWER, f32::max)
            .log10()
    };
    Ok(level(1.0) - level(2.0))
}

pub struct Cepstrum {
    inverse: Arc<dyn ComplexToReal<f32>>,
}

impl Cepstrum {
    pub fn new(rate: u32) -> Self {
        let top = CEPSTRUM_TOP_HZ.min(rate as f32 / 2.0);
        Self {
            inverse: juncture_fft::inverse(2 * (top / BIN_HZ) as usize),
        }
    }

    /// How many dB the cepstrum's peak stands above its trend line.
    pub fn peak_prominence(&self, spectra: &Spectra, time: f64, f0: f32) -> Result<f32> {
        let mut spectrum = spectra.at(time, gaussian, CEPSTRUM_WINDOW)?;
        let bins = self.inverse.len() / 2 + 1;
        cut_and_emphasize(&mut spectrum, bins);
        for bin in &mut spectrum {
            *bin = Complex::from(bin.norm_sqr().max(LEAST_POWER).ln());
        }
        let mut cepstrum = self.inverse.make_output_vec();
        self.inverse.process(&mut spectrum, &mut cepstrum)?;
        let levels = Vec::from_iter(
            cepstrum[..bins]
                .iter()
                .map(|value| 10.0 * (value * value).max(LEAST_POWER).log10()),
        );

        let rate = self.inverse.len() as f32 * BIN_HZ;
        let [floor, ceiling] = PEAK_RANGE;
        let places = (rate / ceiling.max(ABOVE_F0 * f0)).ceil() as usize..=(rate / floor) as usize;
        let peak = places
            .max_by(|&a, &b| levels[a].total_cmp(&levels[b]))
            .unwrap_or(0);
        let first = (TREND_FROM * rate) as usize;
        Ok(levels[peak] - trend(&levels[first..], peak as f32 - first as f32))
    }
}

/// The value at a place of the straight line that fits the levels by least squares.
fn trend(levels: &[f32], place: f32) -> f32 {
    let count = levels.len() as f32;
    let middle = (count - 1.0) / 2.0;
    let moment: f32 = levels
        .iter()
        .enumerate()
        .map(|(index, level)| (index as f32 - middle) * level)
        .sum();
    let slope = 12.0 * moment / (count * (count * count - 1.0));
    levels.iter().sum::<f32>() / count + slope * (place - middle)
}
