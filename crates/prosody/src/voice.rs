//! What one speaker's features are measured against.

use super::missing::{Cue, Missing};
use super::mixture::Mixture;
use super::raw::Raw;

/// A vowel or a nasal has at least this share of the voice's mean in the low band, which is −12 dB.
const SONORANT_LEVEL: f32 = 0.25;

#[derive(Clone, Copy, Debug)]
pub struct Voice {
    /// The centre of the speaker's true F0, in Hz.
    pub centre: f32,
    /// The standard deviation of the true F0, in semitones.
    pub spread: f32,
    /// The mean RMS of the voiced frames, or 1 if there are none.
    pub energy: f32,
    /// The mean RMS of the low band in the voiced frames, or 1 if there are none.
    pub(super) level: f32,
    /// Whether any frame has a pitch. If none has, the centre is only a default.
    has_pitch: bool,
}

impl Voice {
    /// `voiced` are the frames in which this voice alone has a pitch.
    pub(super) fn new(mixture: &Mixture, raw: &Raw, voiced: &[usize]) -> Self {
        let mean_of = |values: &[f32]| {
            if voiced.is_empty() {
                return 1.0;
            }
            let sum: f64 = voiced.iter().map(|&frame| f64::from(values[frame])).sum();
            (sum / voiced.len() as f64) as f32
        };
        Self {
            centre: mixture.centre(),
            spread: mixture.spread(),
            energy: mean_of(&raw.energy),
            level: mean_of(&raw.level),
            has_pitch: !voiced.is_empty(),
        }
    }

    pub fn measured_centre(self) -> Cue {
        self.has_pitch
            .then_some(self.centre)
            .ok_or(Missing::Unvoiced)
    }

    /// Whether a frame is as loud in the low band as a vowel or a nasal of this voice.
    pub(super) fn is_sonorant(self, raw: &Raw, frame: usize) -> bool {
        raw.level[frame] > SONORANT_LEVEL * self.level
    }
}
