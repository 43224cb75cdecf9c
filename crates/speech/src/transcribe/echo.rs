//! Whether two channels carry the same sound, even if it is delayed, muffled or reverberant on one of them.
//!
//! This is cross-correlation with the phase transform (Knapp and Carter 1976): every frequency counts alike, so
//! one sound gives a sharp peak at its delay, and two voices of like pitch give none.

use std::f32::consts::PI;

use anyhow::Result;
use juncture_audio::Audio;
use juncture_prosody::Activity;

/// The channels are compared at this rate, in probes of this many samples.
const RATE: u32 = 8000;
const PROBE_SAMPLES: usize = 8192;
const PROBE_SECONDS: f64 = PROBE_SAMPLES as f64 / RATE as f64;
const MOST_PROBES: usize = 40;
/// A probe is taken where both channels have this many seconds of voice.
const LEAST_VOICE: f64 = 0.1;
/// The delay is looked for up to this many samples either way, which is 0.15 s.
const LONGEST_DELAY: isize = 1200;
/// A peak counts if it is this many times the root mean square. By chance, the highest is about four times.
const PEAK_RATIO: f32 = 7.0;
/// The channels are taken to hear the same room if one probe in this many has such a peak.
const PEAKS_ONE_IN: usize = 4;

/// The typical seconds by which the second channel hears later than the first, if they hear the same.
pub fn delay_between(
    audio: &Audio,
    channels: [usize; 2],
    activities: [&Activity; 2],
) -> Result<Option<f64>> {
    let mut starts = Vec::new();
    for probe in 0..(2.0 * audio.seconds() / PROBE_SECONDS).ceil() as usize {
        let start = probe as f64 * PROBE_SECONDS / 2.0;
        let time = start..start + PROBE_SECONDS;
        if activities
            .iter()
            .all(|of| of.voiced_seconds(&time) >= LEAST_VOICE)
        {
            starts.push(start);
        }
    }

    let probes = starts.iter().step_by(1 + starts.len() / MOST_PROBES);
    let probe_count = probes.len();
    let mut delays = Vec::new();
    for &start in probes {
        let read = |channel: usize| audio.resampled(Some(channel), start, PROBE_SAMPLES, RATE);
        delays.extend(peak_delay([read(channels[0])?, read(channels[1])?])?);
    }
    if delays.is_empty() || delays.len() * PEAKS_ONE_IN < probe_count {
        return Ok(None);
    }
    delays.sort_unstable();
    Ok(Some(delays[delays.len() / 2] as f64 / f64::from(RATE)))
}

/// The delay in samples at which two probes match, if there is one.
fn peak_delay(probes: [Vec<f32>; 2]) -> Result<Option<isize>> {
    let forward = juncture_fft::forward(PROBE_SAMPLES);
    let mut spectra = [forward.make_output_vec(), forward.make_output_vec()];
    for (mut samples, spectrum) in probes.into_iter().zip(&mut spectra) {
        for (k, sample) in samples.iter_mut().enumerate() {
            *sample *= (PI * k as f32 / PROBE_SAMPLES as f32).sin().powi(2);
        }
        forward.process(&mut samples, spectrum)?;
    }

    let [first, mut phases] = spectra;
    for (phase, first) in phases.iter_mut().zip(first) {
        let product = *phase * first.conj();
        *phase = product / product.norm().max(f32::MIN_POSITIVE);
    }
    let mut correlation = vec![0.0; PROBE_SAMPLES];
    let inverse = juncture_fft::inverse(PROBE_SAMPLES);
    inverse.process(&mut phases, &mut correlation)?;

    // A channel's polarity may be inverted, so the sign does not count.
    let height =
        |delay: isize| correlation[delay.rem_euclid(PROBE_SAMPLES as isize) as usize].abs();
    let delays = -LONGEST_DELAY..=LONGEST_DELAY;
    let squares: f32 = delays.clone().map(|delay| height(delay).powi(2)).sum();
    let typical = (squares / (2 * LONGEST_DELAY + 1) as f32).sqrt();
    let highest = delays.max_by(|&a, &b| height(a).total_cmp(&height(b)));
    Ok(highest.filter(|&delay| height(delay) > PEAK_RATIO * typical))
}
