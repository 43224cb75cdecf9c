//! Formants by Burg's linear prediction, with Praat's usual settings.

use std::f64::consts::TAU;
use std::sync::Arc;

use anyhow::Result;
use juncture_fft::{Complex, ComplexToReal};

use super::spectrum::{BIN_HZ, Spectra, cut_and_emphasize, gaussian};

const WINDOW_SECONDS: f64 = 0.05;
/// Five formants are looked for below a ceiling. Each is that for a voice whose centre is at least so many Hz.
const FORMANTS: f32 = 5.0;
const CEILINGS: [(f32, f32); 3] = [(300.0, 7000.0), (160.0, 5500.0), (0.0, 5000.0)];
/// A resonance within this many Hz of zero or of the ceiling only shapes the slope of the spectrum.
const MARGIN_HZ: f64 = 50.0;
const MOST_ROOT_STEPS: usize = 200;

pub struct FormantFinder {
    ceiling: f32,
    order: usize,
    inverse: Arc<dyn ComplexToReal<f32>>,
}

impl FormantFinder {
    /// A narrow band, such as a telephone's, has room for fewer formants.
    pub fn new(voice_centre: f32, rate: u32) -> Self {
        let fitting = CEILINGS.iter().find(|(least, _)| voice_centre >= *least);
        let wanted = fitting.unwrap_or(&CEILINGS[2]).1;
        let ceiling = wanted.min((rate as f32 / 2.0 / BIN_HZ).floor() * BIN_HZ);
        Self {
            ceiling,
            order: 2 * (FORMANTS * ceiling / wanted).round() as usize,
            inverse: juncture_fft::inverse((2.0 * ceiling / BIN_HZ) as usize),
        }
    }

    /// The formants at a time, in Hz and in rising order.
    pub fn at(&self, spectra: &Spectra, time: f64) -> Result<Vec<f32>> {
        let mut spectrum = spectra.at(time, gaussian, WINDOW_SECONDS)?;
        cut_and_emphasize(&mut spectrum, self.inverse.len() / 2 + 1);
        let mut samples = self.inverse.make_output_vec();
        self.inverse.process(&mut spectrum, &mut samples)?;
        let length = (WINDOW_SECONDS * 2.0 * f64::from(self.ceiling)) as usize;
        let windowed = &samples[(samples.len() - length) / 2..][..length];

        let ceiling = f64::from(self.ceiling);
        let all = roots(&burg(windowed, self.order))
            .into_iter()
            .map(|root| root.arg() / TAU * 2.0 * ceiling);
        let inside = all.filter(|hz| (MARGIN_HZ..ceiling - MARGIN_HZ).contains(hz));
        let mut formants = Vec::from_iter(inside.map(|hz| hz as f32));
        formants.sort_by(f32::total_cmp);
        Ok(formants)
    }
}

/// The coefficients of the filter that leaves the least error, from the highest power down. The first is 1.
fn burg(samples: &[f32], order: usize) -> Vec<f64> {
    let mut forward = Vec::from_iter(samples.iter().copied().map(f64::from));
    let mut backward = forward.clone();
    let mut filter = vec![1.0];
    for lag in 1..=order {
        let pairs = forward[lag..].iter().zip(&backward);
        let (cross, power) = pairs.fold((0.0, 0.0), |(cross, power), (f, b)| {
            (cross + f * b, power + f * f + b * b)
        });
        let reflection = -2.0 * cross / f64::max(power, f64::MIN_POSITIVE);
        for (f, b) in forward[lag..].iter_mut().zip(&mut backward) {
            (*f, *b) = (*f + reflection * *b, *b + reflection * *f);
        }
        filter.push(0.0);
        let mirrored = filter.iter().zip(filter.iter().rev());
        filter = mirrored
            .map(|(own, other)| own + reflection * other)
            .collect();
    }
    filter
}

/// All roots of a polynomial whose first coefficient is 1, by Durand and Kerner's method.
fn roots(polynomial: &[f64]) -> Vec<Complex<f64>> {
    let degree = polynomial.len() - 1;
    let guess = |place: usize| Complex::from_polar(0.9, TAU * (place as f64 + 0.3) / degree as f64);
    let mut roots = Vec::from_iter((0..degree).map(guess));
    for _ in 0..MOST_ROOT_STEPS {
        let mut moved = 0.0;
        for place in 0..degree {
            let root = roots[place];
            let value = polynomial
                .iter()
                .fold(Complex::<f64>::ZERO, |sum, coefficient| {
                    sum * root + coefficient
                });
            let others = (0..degree).filter(|&other| other != place);
            let step: Complex<f64> = value
                / others
                    .map(|other| root - roots[other])
                    .product::<Complex<f64>>();
            roots[place] -= step;
            moved += step.norm_sqr();
        }
        if moved < 1e-12 {
            break;
        }
    }
    roots
}
