//! The F0, energy and syllables of any stretch of time.

use std::ops::Range;

use super::gaps::why_no_pitch;
use super::missing::Missing;
use super::nuclei::nuclei;
use super::track::Track;
use super::units::decibels;
use super::voice::Voice;

pub struct StretchMeasures {
    pub f0: Result<F0Summary, Missing>,
    /// The mean power, in dB from full scale.
    pub energy: f32,
    pub syllables: usize,
}

/// Statistics of the F0 in Hz, over the frames whose F0 is trusted.
pub struct F0Summary {
    pub lowest: f32,
    pub mean: f32,
    pub highest: f32,
}

impl StretchMeasures {
    pub fn new(track: &Track, voice: Voice, time: &Range<f64>) -> Self {
        let frames = track.frames(time.start, time.end);
        let energies = track.raw.energy[frames.clone()].iter();
        let power: f64 = energies.map(|&rms| f64::from(rms * rms)).sum();
        Self {
            f0: f0_summary(track, &frames),
            energy: decibels((power / frames.len().max(1) as f64).sqrt() as f32),
            syllables: nuclei(track, voice, frames).len(),
        }
    }
}

fn f0_summary(track: &Track, frames: &Range<usize>) -> Result<F0Summary, Missing> {
    let values: Vec<f32> = frames
        .clone()
        .filter_map(|frame| track.trusted_f0(frame))
        .collect();
    if values.is_empty() {
        return Err(why_no_pitch(track, frames));
    }
    let sum: f64 = values.iter().copied().map(f64::from).sum();
    Ok(F0Summary {
        lowest: values.iter().copied().fold(f32::MAX, f32::min),
        mean: (sum / values.len() as f64) as f32,
        highest: values.iter().copied().fold(0.0, f32::max),
    })
}
