//! Fits the acoustic stage of a model.
//!
//! Corpora differ in how often they end an SU. Two extra terms of the regression absorb that difference during the fit,
//! and are left out of the stage. The cues are centred, so that their weights absorb none of it.

use anyhow::{Result, ensure};
use juncture_base::Progress;
use juncture_learn::logistic::{self, Example, dot};
use juncture_learn::{logit, sigmoid};
use juncture_prosody::features::{Feature, Features};
use juncture_transcript::Layer;

use super::acoustic::{Acoustic, Cue, INPUTS_PER_CUE, is_inside_turn};
use super::conversation::Conversation;
use super::listening::Listening;
use super::model::Model;

const CUE_FEATURES: [Feature; 13] = [
    Feature::F0End,
    Feature::F0RhymeMean,
    Feature::F0Slope,
    Feature::F0Reset,
    Feature::F0MeanChange,
    Feature::EnergyMean,
    Feature::EnergyRhymeMean,
    Feature::EnergyRhymeMin,
    Feature::EnergyChange,
    Feature::Silence,
    Feature::Creak,
    Feature::RhymeZ,
    Feature::Boundary,
];
/// The inputs that follow the cues' own: a constant, and the detector's log odds.
const CORPUS_TERMS: usize = 2;
/// The ridge penalty on the cues' weights.
const RIDGE: f32 = 10.0;
/// A penalty so high that the cues get no weight, and only the corpus terms are fitted.
const RIDGE_WITHOUT_CUES: f32 = 1e7;
/// The weights of the whole stage that are tried against leaving it out.
const STAGE_WEIGHTS: [f32; 5] = [0.25, 0.5, 0.75, 1.0, 1.25];
/// Keeps a z-score finite where a feature never varies.
const MIN_DEVIATION: f32 = 1e-3;
/// Keeps the log loss finite where the right answer got no probability.
const MIN_PROBABILITY: f32 = 1e-6;

/// What cross-validation over the recordings found for one weight of the stage.
#[derive(Clone, Copy)]
pub struct Trial {
    pub weight: f32,
    pub log_loss: f32,
    pub errors: usize,
}

pub struct Trained {
    /// How many boundaries the stage was fitted on.
    pub boundaries: usize,
    /// How many of those end an SU.
    pub ends: usize,
    /// The result without the stage.
    pub without: Trial,
    /// The result with the stage at its chosen weight.
    pub with: Trial,
}

/// A boundary inside a turn, where a person has decided whether an SU ends.
struct Boundary {
    recording: usize,
    /// The model's log odds of an SU end, without any acoustic stage.
    log_odds: f32,
    features: Features,
    ends_su: bool,
}

impl Acoustic {
    /// Gives `model` a new stage, with the weights for listening if the recordings were listened to.
    /// The new stage gets the weight that gives held-out recordings the least loss without more errors.
    pub fn train(model: &mut Model, recordings: &[Conversation]) -> Result<Trained> {
        model.acoustic = None;
        let boundaries = labelled_boundaries(model, recordings)?;
        let has_two_recordings = boundaries
            .iter()
            .any(|boundary| boundary.recording != boundaries[0].recording);
        ensure!(
            has_two_recordings,
            "the acoustic stage needs two or more recordings with audio and SU tags"
        );

        let mut cues = Vec::from(CUE_FEATURES.map(|feature| unweighted_cue(feature, &boundaries)));
        let regression = Regression::new(&boundaries, &cues);

        let predictions = regression.cross_validate(recordings.len());
        let without = Trial::new(0.0, &predictions);
        let with = best_trial(without, &predictions);

        let weights = regression.fit(None, RIDGE);
        for (cue, fitted) in cues.iter_mut().zip(weights.chunks(INPUTS_PER_CUE)) {
            cue.weights = [fitted[0] * with.weight, fitted[1] * with.weight];
        }

        model.acoustic = Some(Self::new(cues));
        let listening = Listening::train(model, recordings)?;
        if let Some(stage) = &mut model.acoustic {
            stage.listening = listening;
        }

        let ends = boundaries.iter().filter(|boundary| boundary.ends_su);
        Ok(Trained {
            boundaries: boundaries.len(),
            ends: ends.count(),
            without,
            with,
        })
    }
}

/// The boundaries of all the recordings that have audio.
fn labelled_boundaries(model: &Model, recordings: &[Conversation]) -> Result<Vec<Boundary>> {
    let mut boundaries = Vec::new();
    for (recording, evidence) in recordings.iter().enumerate() {
        if !evidence
            .speakers()
            .any(|speaker| evidence.has_sound(speaker))
        {
            continue;
        }
        for speaker in evidence.speakers() {
            let tokens = 0..evidence.words(speaker).len();
            let probs =
                model.before_listening(evidence, speaker, tokens.clone(), &Progress::default())?;
            let features = evidence.features(speaker, tokens);

            for (index, token) in evidence.words(speaker).iter().enumerate() {
                if !is_inside_turn(&features[index]) || !token.set_by[Layer::Su].is_human() {
                    continue;
                }
                boundaries.push(Boundary {
                    recording,
                    log_odds: logit(probs[index].of(Layer::Su)),
                    features: features[index],
                    ends_su: token.tags.su.is_some(),
                });
            }
        }
    }
    Ok(boundaries)
}

/// A cue that has the feature's mean and deviation, and no weights yet.
fn unweighted_cue(feature: Feature, boundaries: &[Boundary]) -> Cue {
    let values: Vec<f32> = boundaries
        .iter()
        .map(|boundary| boundary.features[feature])
        .filter(|value| value.is_finite())
        .collect();
    let count = values.len().max(1) as f32;
    let mean = values.iter().sum::<f32>() / count;
    let sum_of_squares: f32 = values.iter().map(|value| (value - mean).powi(2)).sum();
    Cue {
        feature: feature.name().into(),
        mean,
        deviation: (sum_of_squares / count).sqrt().max(MIN_DEVIATION),
        weights: [0.0; INPUTS_PER_CUE],
    }
}

/// The boundaries, and the regression's example for each.
struct Regression<'a> {
    boundaries: &'a [Boundary],
    examples: Vec<Example>,
}

impl<'a> Regression<'a> {
    fn new(boundaries: &'a [Boundary], cues: &[Cue]) -> Self {
        let mut examples = Vec::with_capacity(boundaries.len());
        for boundary in boundaries {
            let mut inputs = Vec::new();
            for (cue, feature) in cues.iter().zip(CUE_FEATURES) {
                inputs.extend(cue.inputs(boundary.features[feature]));
            }
            let corpus_terms: [f32; CORPUS_TERMS] = [1.0, boundary.log_odds / 4.0];
            inputs.extend(corpus_terms);
            examples.push(Example {
                offset: boundary.log_odds,
                inputs,
                outcome: boundary.ends_su,
            });
        }
        Self {
            boundaries,
            examples,
        }
    }

    /// A weight for each input, fitted on every recording but the one that is left out.
    fn fit(&self, left_out: Option<usize>, ridge: f32) -> Vec<f32> {
        let mut kept = Vec::new();
        for (boundary, example) in self.boundaries.iter().zip(&self.examples) {
            if Some(boundary.recording) != left_out {
                kept.push(example);
            }
        }
        let mut penalties = vec![ridge; INPUTS_PER_CUE * CUE_FEATURES.len()];
        penalties.extend([0.0; CORPUS_TERMS]);
        logistic::fit(&kept, &penalties)
    }

    /// Predicts each boundary, in order, from fits that did not see its recording.
    fn cross_validate(&self, recording_count: usize) -> Vec<Prediction> {
        let mut predictions = Vec::with_capacity(self.examples.len());
        for recording in 0..recording_count {
            let without_cues = self.fit(Some(recording), RIDGE_WITHOUT_CUES);
            let with_cues = self.fit(Some(recording), RIDGE);
            for (boundary, example) in self.boundaries.iter().zip(&self.examples) {
                if boundary.recording != recording {
                    continue;
                }
                let corpus_shift = dot(&without_cues, &example.inputs);
                predictions.push(Prediction {
                    log_odds: example.offset + corpus_shift,
                    cue_shift: dot(&with_cues, &example.inputs) - corpus_shift,
                    ends_su: boundary.ends_su,
                });
            }
        }
        predictions
    }
}

/// What the fits say of a held-out boundary.
struct Prediction {
    /// The log odds with the corpus terms alone, so that the cues get no credit for what those do.
    log_odds: f32,
    /// What the cues add to the log odds at a stage weight of 1.
    cue_shift: f32,
    ends_su: bool,
}

impl Prediction {
    fn probability_of_truth(&self, stage_weight: f32) -> f32 {
        let p_end = sigmoid(self.log_odds + stage_weight * self.cue_shift);
        if self.ends_su { p_end } else { 1.0 - p_end }
    }
}

impl Trial {
    fn new(weight: f32, predictions: &[Prediction]) -> Self {
        let mut total_loss = 0.0;
        let mut errors = 0;
        for prediction in predictions {
            let p = prediction.probability_of_truth(weight);
            total_loss -= p.max(MIN_PROBABILITY).ln();
            if p < 0.5 {
                errors += 1;
            }
        }
        Self {
            weight,
            log_loss: total_loss / predictions.len() as f32,
            errors,
        }
    }
}

/// The trial with the least loss, among those with no more errors than there are `without` the stage.
fn best_trial(without: Trial, predictions: &[Prediction]) -> Trial {
    let mut best = without;
    for weight in STAGE_WEIGHTS {
        let trial = Trial::new(weight, predictions);
        if trial.errors <= without.errors && trial.log_loss < best.log_loss {
            best = trial;
        }
    }
    best
}
