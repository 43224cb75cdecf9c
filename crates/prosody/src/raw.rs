//! The measurements of one channel's sound. They are the slow part, and a person's corrections do not change them.

use anyhow::{Result, ensure};
use juncture_audio::Audio;
use juncture_base::Progress;
use juncture_transcript::PitchEdit;

use super::candidates::{self, Frame, Probe};
use super::octaves::Support;
use super::pitch::{self, Owners};
use super::units::{PitchRange, RANGE_LIMITS};

/// The noise floor is the energy that this share of the frames stays below.
const FLOOR_SHARE: f64 = 0.05;

/// The measurements of one channel. Each list has an item for each frame.
pub struct Raw {
    /// The tracker's F0 in Hz, and 0 where unvoiced.
    pub(super) f0: Vec<f32>,
    pub(super) support: Vec<Support>,
    /// RMS, where full scale is 1.
    pub energy: Vec<f32>,
    /// The RMS of the band below about 1.3 kHz, where vowels are loud and hiss is not.
    pub(super) level: Vec<f32>,
    /// The rate of single glottal pulses in Hz, and 0 where none stand apart.
    pub(super) pulse_rate: Vec<u8>,
    /// Whether the power of the low band comes in bursts.
    pub(super) spiky: Vec<bool>,
    /// The RMS where nobody speaks.
    pub(super) noise_floor: f32,
}

impl Raw {
    pub(super) fn new(
        audio: &Audio,
        channel: Option<usize>,
        owners: &Owners,
        progress: &Progress,
    ) -> Result<Self> {
        let mut probe = Probe::of(audio, channel)?;
        let found_range = probe.range;
        probe.range = widest_range(&owners.ranges, found_range)?;
        let all = 0..owners.of_frame.len();
        let frames = candidates::frames(audio, channel, &probe, all, progress)?;
        let f0 = pitch::track(&frames, owners, found_range);

        let support_of = |(frame, &hz): (&Frame, &f32)| Support::of(hz, &frame.candidates);
        let energy: Vec<f32> = frames.iter().map(|frame| frame.energy).collect();
        Ok(Self {
            support: frames.iter().zip(&f0).map(support_of).collect(),
            level: frames.iter().map(|frame| frame.level).collect(),
            pulse_rate: frames.iter().map(|frame| frame.pulse_rate).collect(),
            spiky: frames.iter().map(|frame| frame.is_spiky).collect(),
            noise_floor: noise_floor(&energy),
            energy,
            f0,
        })
    }

    /// The F0 of each frame, with a person's corrections.
    pub fn corrected_f0(&self, edits: &[&PitchEdit]) -> Vec<f32> {
        let mut f0 = self.f0.clone();
        for edit in edits {
            let frames = edit.frames_within(f0.len());
            f0[frames.clone()].copy_from_slice(&edit.hz[..frames.len()]);
        }
        f0
    }
}

/// Digital silence is left out, since it says nothing of the noise in the rest.
fn noise_floor(energy: &[f32]) -> f32 {
    let mut sounding: Vec<f32> = energy.iter().copied().filter(|&rms| rms > 0.0).collect();
    if sounding.is_empty() {
        return 0.0;
    }
    let place = (sounding.len() as f64 * FLOOR_SHARE) as usize;
    *sounding.select_nth_unstable_by(place, f32::total_cmp).1
}

/// The range that takes in all of `ranges`. It is an error if one is outside the limits.
fn widest_range(ranges: &[Option<PitchRange>], found_range: PitchRange) -> Result<PitchRange> {
    let [lowest, highest] = RANGE_LIMITS;
    let mut widest_floor = highest;
    let mut widest_ceiling = lowest;
    for range in ranges {
        let [floor, ceiling] = range.unwrap_or(found_range);
        ensure!(
            lowest <= floor && floor < ceiling && ceiling <= highest,
            "the pitch floor ({floor} Hz) must lie below the ceiling ({ceiling} Hz), and both within {lowest} to {highest} Hz"
        );
        widest_floor = widest_floor.min(floor);
        widest_ceiling = widest_ceiling.max(ceiling);
    }
    Ok([widest_floor, widest_ceiling])
}
