//! Playing at another speed with the pitch kept, by waveform-similarity overlap-add (WSOLA).
//!
//! The sound is played in short hops. Each hop comes from about where the speed demands, moved a
//! little so that its waveform continues that of the hop before.

use anyhow::Result;

use super::audio::Audio;
use super::montage::Montage;

/// A hop is half a window. It spans a low voice's period, and is short beside a phone.
const HOP_SECONDS: f64 = 0.015;

pub struct Stretcher {
    speed: f64,
    hop_frames: usize,
    /// Where in the montage the next hop ought to begin.
    ideal_start: f64,
    /// Where in the montage the last hop ended.
    last_end: i64,
}

impl Stretcher {
    pub fn new(audio: &Audio, speed: f64) -> Self {
        Self {
            speed,
            hop_frames: audio.frame_at(HOP_SECONDS) as usize,
            ideal_start: 0.0,
            last_end: 0,
        }
    }

    /// The montage's frame at the start of the next hop, and the hop's sound; `None` past the end.
    pub fn next(&mut self, audio: &Audio, montage: &Montage) -> Result<Option<(i64, Vec<f32>)>> {
        let ideal_start = self.ideal_start.round() as i64;
        if ideal_start >= montage.frames() {
            return Ok(None);
        }

        let mut start = self.last_end;
        let mut hop = vec![0.0; self.hop_frames];
        montage.read(audio, start, &mut hop)?;

        if start != ideal_start {
            // Of the stretches near the ideal place, fade into the one most like the sound so far.
            let nearby_start = ideal_start - self.hop_frames as i64 / 2;
            let mut nearby = vec![0.0; 2 * self.hop_frames];
            montage.read(audio, nearby_start, &mut nearby)?;

            let shift = most_similar_shift(&nearby, &hop);
            fade_into(&mut hop, &nearby[shift..]);
            start = nearby_start + shift as i64;
        }

        self.last_end = start + self.hop_frames as i64;
        self.ideal_start += self.speed * self.hop_frames as f64;
        Ok(Some((ideal_start, hop)))
    }
}

/// Where in `nearby` the stretch most like `hop` starts. Of equal stretches, the last is taken.
fn most_similar_shift(nearby: &[f32], hop: &[f32]) -> usize {
    let mut best_shift = 0;
    let mut best_similarity = f32::NEG_INFINITY;
    for shift in 0..hop.len() {
        let similarity = similarity(&nearby[shift..], hop);
        if similarity >= best_similarity {
            best_shift = shift;
            best_similarity = similarity;
        }
    }
    best_shift
}

/// The correlation of every second sample, with the candidate's loudness divided out.
fn similarity(candidate: &[f32], hop: &[f32]) -> f32 {
    let mut correlation = 0.0;
    // Starting above zero keeps silence from dividing by zero.
    let mut energy = 1e-9_f32;
    for (new, old) in candidate.iter().zip(hop).step_by(2) {
        correlation += new * old;
        energy += new * new;
    }
    correlation / energy.sqrt()
}

/// Makes `hop` start as itself and end as `target`.
fn fade_into(hop: &mut [f32], target: &[f32]) {
    let length = hop.len() as f32;
    for (index, (old, new)) in hop.iter_mut().zip(target).enumerate() {
        *old += (new - *old) * index as f32 / length;
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;
    use crate::resample::Resampler;

    #[test]
    fn half_speed_at_another_rate_doubles_the_length_and_keeps_the_pitch() {
        let audio = Audio::synthetic(16000, 1, 1.0, |time, _| 0.5 * (TAU * 200.0 * time).sin());
        let whole = 0.0..1.0;
        let montage = Montage::new(&audio, &[whole], None);

        let mut stretcher = Stretcher::new(&audio, 0.5);
        let mut resampler = Resampler::new(16000, 44100);
        let mut out = Vec::new();
        while let Some((_, hop)) = stretcher.next(&audio, &montage).unwrap() {
            out.extend(resampler.push(&hop));
        }

        let seconds = out.len() as f64 / 44100.0;
        assert!((seconds - 2.0).abs() < 0.02);

        let one_second = &out[10_000..54_100];
        let cycles = one_second
            .windows(2)
            .filter(|pair| pair[0] < 0.0 && pair[1] >= 0.0)
            .count();
        assert!((199..=201).contains(&cycles), "{cycles}");
    }
}
