//! The acoustic stage: F0, energy and measured silence shift the odds of an SU end inside a turn.
//!
//! Little labelled audio exists, so the stage is only a logistic regression on a few cues, added to
//! a detector's own log odds. `acoustic_training.rs` fits it.

use anyhow::{Context, Result, ensure};
use juncture_learn::logistic::dot;
use juncture_learn::{logit, sigmoid};
use juncture_prosody::features::{Feature, Features};
use juncture_transcript::{Layer, Probs};
use serde::{Deserialize, Serialize};

use super::conversation::Conversation;
use super::listening::Listening;
use super::version;

const FORMAT: &str = "juncture-acoustic";
const VERSION: u32 = 1;
const NOT_A_STAGE: &str = "this is not an acoustic stage";
/// A cue gives the regression two inputs: its z-score, and the size of that score.
pub(super) const INPUTS_PER_CUE: usize = 2;
/// A z-score counts only up to this size, because larger ones are tracking errors.
const MAX_Z_SCORE: f32 = 2.5;
/// About the mean size of a z-score. Subtracting it centres the second input.
const MEAN_Z_SIZE: f32 = 0.75;

#[derive(Serialize, Deserialize)]
pub struct Acoustic {
    format: String,
    version: u32,
    cues: Vec<Cue>,
    /// The weights of the listening stage, which are fitted on the same recordings.
    #[serde(default)]
    pub(super) listening: Listening,
}

/// The part of the file that every version has.
#[derive(Deserialize)]
struct Header {
    version: u32,
}

/// One prosodic feature, and what the regression has learned of it.
#[derive(Serialize, Deserialize)]
pub(super) struct Cue {
    /// The name of a [`Feature`].
    pub feature: String,
    pub mean: f32,
    pub deviation: f32,
    pub weights: [f32; INPUTS_PER_CUE],
}

impl Cue {
    /// The regression's inputs for a value of the feature. They are zero if it was not measured.
    pub fn inputs(&self, value: f32) -> [f32; INPUTS_PER_CUE] {
        let z_score = ((value - self.mean) / self.deviation).clamp(-MAX_Z_SCORE, MAX_Z_SCORE);
        if z_score.is_nan() {
            return [0.0; INPUTS_PER_CUE];
        }
        [z_score, z_score.abs() - MEAN_Z_SIZE]
    }

    /// What the cue adds to the log odds of an SU end. A feature of an unknown name adds nothing.
    fn shift(&self, features: &Features) -> f32 {
        let feature = Feature::named(&self.feature);
        let value = feature.map_or(f32::NAN, |feature| features[feature]);
        dot(&self.weights, &self.inputs(value))
    }

    fn has_weight(&self) -> bool {
        self.weights != [0.0; INPUTS_PER_CUE]
    }
}

/// Whether the speaker goes on after a boundary, with nobody else speaking in between.
pub(super) fn is_inside_turn(features: &Features) -> bool {
    features[Feature::OthersInPause] == 0.0
}

impl Acoustic {
    pub(super) fn new(cues: Vec<Cue>) -> Self {
        Self {
            format: FORMAT.into(),
            version: VERSION,
            cues,
            listening: Listening::default(),
        }
    }

    pub fn read(json: &str) -> Result<Self> {
        // The version is checked first, because a later one may have other fields.
        if let Ok(header) = serde_json::from_str::<Header>(json) {
            version::check("the acoustic stage", header.version, VERSION)?;
        }
        let stage: Self = serde_json::from_str(json).context(NOT_A_STAGE)?;
        ensure!(stage.format == FORMAT, NOT_A_STAGE);
        Ok(stage)
    }

    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let json = serde_json::to_string_pretty(self)? + "\n";
        Ok(json.into_bytes())
    }

    /// What all the cues add to the log odds of an SU end.
    fn shift(&self, features: &Features) -> f32 {
        self.cues.iter().map(|cue| cue.shift(features)).sum()
    }

    /// The stage needs audio, and does nothing if training found that no cue helps.
    fn applies(&self, evidence: &Conversation, speaker: usize) -> bool {
        evidence.has_sound(speaker) && self.cues.iter().any(Cue::has_weight)
    }

    /// Shifts the odds of an SU end in `token_probs`, which begins at `first_token`.
    pub(super) fn adjust(
        &self,
        evidence: &Conversation,
        speaker: usize,
        first_token: usize,
        token_probs: &mut [Probs],
    ) {
        if !self.applies(evidence, speaker) {
            return;
        }
        let tokens = first_token..first_token + token_probs.len();
        let boundaries = evidence.features(speaker, tokens);
        for (probs, features) in token_probs.iter_mut().zip(&boundaries) {
            let mut log_odds = logit(probs.of(Layer::Su));
            if is_inside_turn(features) {
                log_odds += self.shift(features);
            }
            probs.set(Layer::Su, sigmoid(log_odds));
        }
    }
}
