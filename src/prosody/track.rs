//! The pitch and energy of one channel, and the voices on it.

use std::ops::Range;

use anyhow::{Result, ensure};
use rayon::prelude::*;

use super::mixture::{Mixture, Suspect};
use super::pitch::Owners;
use super::quiet::noise_floor;
use super::stylize::stylize;
use super::units::{DEFAULT_RANGE, PitchRange, RANGE_LIMITS, frame_count, frames_in};
use super::{candidates, pitch};
use crate::audio::Audio;
use crate::progress::Progress;

/// One channel, frame by frame. F0 is in Hz and 0 where unvoiced.
pub struct Track {
    pub f0: Vec<f32>,
    pub stylized: Vec<f32>,
    pub suspect: Vec<Suspect>,
    /// RMS, where full scale is 1.
    pub energy: Vec<f32>,
    /// The RMS where nobody speaks.
    pub noise_floor: f32,
}

/// What one speaker's features are measured against.
#[derive(Clone, Copy, Debug)]
pub struct Voice {
    /// The centre of the speaker's true F0, in Hz.
    pub centre: f32,
    /// The standard deviation of the true F0, in semitones.
    pub spread: f32,
    /// The mean RMS of the voiced frames, or 1 if there are none.
    pub energy: f32,
}

impl Track {
    /// Tracks a channel that has one voice. With no `range`, the search adapts to the voice.
    pub fn new(
        audio: &Audio,
        channel: Option<usize>,
        range: Option<PitchRange>,
        progress: &Progress,
    ) -> Result<Self> {
        let owners = Owners {
            of_frame: vec![0; frame_count(audio)],
            ranges: vec![range],
        };
        let (track, _voices) = analyse(audio, channel, &owners, progress)?;
        Ok(track)
    }

    /// The frames whose centres lie in `start..end` seconds.
    pub fn frames(&self, start: f64, end: f64) -> Range<usize> {
        frames_in(start, end, self.f0.len())
    }
}

/// Tracks a channel, and describes the voice of each of its owners.
pub fn analyse(
    audio: &Audio,
    channel: Option<usize>,
    owners: &Owners,
    progress: &Progress,
) -> Result<(Track, Vec<Voice>)> {
    let range = widest_range(&owners.ranges)?;
    let frames = candidates::frames(audio, channel, range, owners.of_frame.len(), progress)?;
    let f0 = pitch::track(&frames, owners);
    let energy: Vec<f32> = frames.iter().map(|frame| frame.energy).collect();
    drop(frames);

    let mut mixtures = Vec::new();
    let mut voices = Vec::new();
    for owner in 0..owners.ranges.len() {
        let voiced_frames = || owners.frames_of(owner).filter(|&frame| f0[frame] > 0.0);
        let mixture = Mixture::fit(voiced_frames().map(|frame| f0[frame]));
        voices.push(Voice {
            centre: mixture.centre(),
            spread: mixture.spread(),
            energy: mean(voiced_frames().map(|frame| energy[frame])).unwrap_or(1.0),
        });
        mixtures.push(mixture);
    }

    let suspect: Vec<Suspect> = f0
        .par_iter()
        .zip(&owners.of_frame)
        .map(|(&hz, &owner)| mixtures[usize::from(owner)].judge(hz))
        .collect();
    let track = Track {
        stylized: stylize(&f0, &suspect),
        noise_floor: noise_floor(&energy),
        f0,
        suspect,
        energy,
    };
    Ok((track, voices))
}

/// The range that takes in all of `ranges`. It is an error if one is outside the limits.
fn widest_range(ranges: &[Option<PitchRange>]) -> Result<PitchRange> {
    let [lowest, highest] = RANGE_LIMITS;
    let mut widest_floor = highest;
    let mut widest_ceiling = lowest;
    for range in ranges {
        let [floor, ceiling] = range.unwrap_or(DEFAULT_RANGE);
        ensure!(
            lowest <= floor && floor < ceiling && ceiling <= highest,
            "the pitch floor ({floor} Hz) must lie below the ceiling ({ceiling} Hz), and both within {lowest} to {highest} Hz"
        );
        widest_floor = widest_floor.min(floor);
        widest_ceiling = widest_ceiling.max(ceiling);
    }
    Ok([widest_floor, widest_ceiling])
}

fn mean(values: impl Iterator<Item = f32>) -> Option<f32> {
    let mut sum = 0.0;
    let mut count = 0_usize;
    for value in values {
        sum += f64::from(value);
        count += 1;
    }
    if count == 0 {
        return None;
    }
    Some((sum / count as f64) as f32)
}
