//! A wide-band spectrogram with Praat's usual settings.

use std::f32::consts::PI;

use anyhow::Result;
use juncture_fft::Complex;

use super::audio::Audio;

/// The frequency at the top of the picture.
pub const TOP_HZ: f64 = 5000.0;
/// A Hann window of this length resolves formants and glottal pulses.
const WINDOW_SECONDS: f64 = 0.007;
/// A wider column, in seconds, would show a beat between the columns and the glottal pulses, which looks like creak.
/// Its power is therefore averaged over at least [`AVERAGED_SECONDS`], in windows that lie [`STEP_SECONDS`] apart.
const WIDEST_SHARP_COLUMN: f64 = 0.002;
const AVERAGED_SECONDS: f64 = 0.024;
const STEP_SECONDS: f64 = 0.002;
const MOST_STEPS: f64 = 16.0;
/// Taking this share of each sample from the next lifts the higher formants by 6 dB an octave.
const PRE_EMPHASIS: f32 = 0.97;
/// A cell this far below the loudest one is white.
const RANGE_DB: f32 = 55.0;
/// Black is never quieter than this, so that a silent stretch stays pale.
const QUIETEST_BLACK_DB: f32 = -40.0;
/// Keeps the logarithm of silence finite.
const POWER_FLOOR: f32 = 1e-12;

/// Darkness from 0 to 1 for `rows` by `columns` cells over `from..to` seconds, the top row first.
pub fn spectrogram(
    audio: &Audio,
    channel: Option<usize>,
    from: f64,
    to: f64,
    columns: usize,
    rows: usize,
) -> Result<Vec<f32>> {
    let length = audio.frame_at(WINDOW_SECONDS) as usize;
    let window = hann_window(length);
    let fft = juncture_fft::forward((2 * length).next_power_of_two());
    let bins_per_row = TOP_HZ / f64::from(audio.rate()) * fft.len() as f64 / rows as f64;

    // The pre-emphasis needs one sample more than the window holds.
    let mut samples = vec![0.0; length + 1];
    let mut input = fft.make_input_vec();
    let mut spectrum = fft.make_output_vec();
    let column_seconds = (to - from) / columns as f64;
    // The analyses lie on a grid that has a whole number of steps in a column.
    let steps = (column_seconds / STEP_SECONDS)
        .ceil()
        .clamp(1.0, MOST_STEPS) as usize;
    let step_seconds = column_seconds / steps as f64;
    let weights = if column_seconds > WIDEST_SHARP_COLUMN {
        hann_window(((AVERAGED_SECONDS / step_seconds) as usize).max(steps) | 1)
    } else {
        vec![1.0]
    };
    let mut powers = Vec::new();
    for step in 0..(columns - 1) * steps + weights.len() {
        let time =
            from + column_seconds / 2.0 + (step as f64 - (weights.len() / 2) as f64) * step_seconds;
        audio.read(
            channel,
            audio.frame_at(time) - length as i64 / 2,
            &mut samples,
        )?;
        input.fill(0.0);
        for ((value, pair), weight) in input.iter_mut().zip(samples.windows(2)).zip(&window) {
            *value = (pair[1] - PRE_EMPHASIS * pair[0]) * weight;
        }
        fft.process(&mut input, &mut spectrum)?;
        powers.extend(
            (0..rows)
                .rev()
                .map(|row| power_at(&spectrum, (row as f64 + 0.5) * bins_per_row)),
        );
    }

    let total: f32 = weights.iter().sum();
    let mut decibels = Vec::with_capacity(rows * columns);
    for row in 0..rows {
        for column in 0..columns {
            let own = powers[column * steps * rows + row..].iter().step_by(rows);
            let power: f32 = own
                .zip(&weights)
                .map(|(power, weight)| power * weight)
                .sum();
            decibels.push(10.0 * (power / total + POWER_FLOOR).log10());
        }
    }

    let black = decibels.iter().copied().fold(QUIETEST_BLACK_DB, f32::max);
    let darkness = |level: f32| (1.0 + (level - black) / RANGE_DB).max(0.0);
    Ok(decibels.into_iter().map(darkness).collect())
}

fn hann_window(length: usize) -> Vec<f32> {
    (0..length)
        .map(|k| (PI * (k as f32 + 0.5) / length as f32).sin().powi(2))
        .collect()
}

/// The power at a place between two bins. Past the last bin there is none.
fn power_at(spectrum: &[Complex<f32>], bin: f64) -> f32 {
    let power = |index: usize| spectrum.get(index).map_or(0.0, Complex::norm_sqr);
    let below = power(bin as usize);
    let above = power(bin as usize + 1);
    below + (above - below) * bin.fract() as f32
}
