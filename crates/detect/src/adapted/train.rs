//! Adapts a model, and finds by cross-validation on which layers that helps.

use anyhow::{Result, ensure};
use juncture_base::Progress;
use juncture_learn::maxent::{Maxent, Schedule};
use juncture_transcript::{Layer, Named, Probs, Word};
use rayon::prelude::*;

use super::context::{Context, FEATURES};
use super::{Adapted, Saved};
use crate::conversation::Conversation;
use crate::detector::{About, Detector};
use crate::model_file;

const FOLDS: usize = 5;
/// The rate is low because few files are reviewed. At a higher one, the shifts fit those files'
/// speakers instead of the reviewer's conventions.
const FINE_TUNING: Schedule = Schedule {
    epochs: 4,
    rate: 0.03,
};
/// The schedule for an untrained base model, where the classifiers have to learn everything.
const FROM_SCRATCH: Schedule = Schedule {
    epochs: 6,
    rate: 0.12,
};
/// A feature that is seen less often than this gets no weight.
const MIN_FEATURE_COUNT: u32 = 2;
const FEWEST_DECISIONS: usize = 100;

/// The outcome of adapting a model.
pub struct Outcome {
    /// The result of cross-validation on each [`Layer`].
    trials: Vec<Trial>,
    /// The new model's file, if the new model is better.
    pub file: Option<Vec<u8>>,
}

impl Outcome {
    /// The cross-validated errors, with a line for each layer.
    pub fn summary(&self) -> String {
        let lines: Vec<String> = self.trials.iter().map(Trial::summary).collect();
        lines.join("\n")
    }
}

/// What cross-validation found on one layer.
struct Trial {
    layer: Layer,
    decisions: usize,
    errors_before: usize,
    errors_after: usize,
}

impl Trial {
    fn helped(&self) -> bool {
        self.errors_after < self.errors_before
    }

    fn summary(&self) -> String {
        let mut line = format!(
            "{}: {} errors before and {} after, in {} reviewed decisions",
            self.layer.name(),
            self.errors_before,
            self.errors_after,
            self.decisions
        );
        if !self.helped() {
            line.push_str(", so this layer is left as it was");
        }
        line
    }
}

/// The words of a speaker who has some reviewed words, and the base model's probabilities for them.
struct ReviewedSpeaker<'a> {
    words: &'a [Word],
    base_probs: Vec<Probs>,
}

/// A person's decision on one layer of one word.
struct Decision {
    features: [u32; FEATURES],
    /// The base model's log probability of each class.
    base_scores: Vec<f32>,
    /// The class that the person chose. Class 0 is "no tag".
    class: u8,
}

impl Decision {
    /// Whether a model that gives "no tag" this probability disagrees with the person.
    /// A tag of the wrong type is no error here.
    fn is_missed_by(&self, p_no_tag: f32) -> bool {
        let model_tags = p_no_tag < 0.5;
        let person_tags = self.class > 0;
        model_tags != person_tags
    }
}

impl Adapted {
    /// Learns only from the decisions that a person set or confirmed. `base_file` is the file that `base` was read
    /// from, and `name` is the new model's.
    pub fn train(
        base: &dyn Detector,
        base_file: &[u8],
        name: String,
        recordings: &[Conversation],
        progress: &Progress,
    ) -> Result<Outcome> {
        let sides = reviewed_sides(base, recordings, progress)?;
        let schedule = if base.has_learned() {
            FINE_TUNING
        } else {
            FROM_SCRATCH
        };
        let (trials, classifiers): (Vec<Trial>, Vec<Option<Maxent>>) = Layer::ALL
            .par_iter()
            .map(|&layer| adapt_layer(layer, &sides, schedule))
            .unzip();

        let count: usize = trials.iter().map(|trial| trial.decisions).sum();
        ensure!(
            count >= FEWEST_DECISIONS,
            "adapting needs {FEWEST_DECISIONS} decisions that a person made or confirmed; these files have {count}"
        );
        if !trials.iter().any(Trial::helped) {
            return Ok(Outcome { trials, file: None });
        }

        let saved = Saved {
            about: About {
                name,
                summary: format!("{} adapted to a user's corrections", base.about().name),
                licence: base.about().licence.clone(),
            },
            base_file: base_file.to_vec(),
            classifiers,
        };
        Ok(Outcome {
            trials,
            file: Some(model_file::write(Self::SYSTEM, &saved)?),
        })
    }
}

fn has_human_decision(word: &Word) -> bool {
    Layer::ALL
        .iter()
        .any(|&layer| word.set_by[layer].is_human())
}

/// Runs the base model on every speaker who has a word that a person decided on.
fn reviewed_sides<'a>(
    base: &dyn Detector,
    recordings: &'a [Conversation],
    progress: &Progress,
) -> Result<Vec<ReviewedSpeaker<'a>>> {
    let mut speakers = Vec::new();
    let mut word_count = 0;
    for evidence in recordings {
        for speaker in evidence.speakers() {
            let words = evidence.words(speaker);
            if words.iter().any(has_human_decision) {
                speakers.push((evidence, speaker));
                word_count += words.len();
            }
        }
    }

    progress.begin("Learning", word_count);
    speakers
        .into_par_iter()
        .map(|(evidence, speaker)| {
            let words = evidence.words(speaker);
            let base_probs = base.probabilities(evidence, speaker, 0..words.len(), progress)?;
            Ok(ReviewedSpeaker { words, base_probs })
        })
        .collect()
}

/// Cross-validates a classifier for one layer. If it helps, trains one on all the decisions.
fn adapt_layer(
    layer: Layer,
    sides: &[ReviewedSpeaker],
    schedule: Schedule,
) -> (Trial, Option<Maxent>) {
    let decisions = decisions_on(layer, sides);
    let trial = cross_validate(layer, &decisions, schedule);
    if !trial.helped() {
        return (trial, None);
    }
    let all: Vec<&Decision> = decisions.iter().collect();
    (trial, Some(fit(layer, &all, schedule)))
}

fn decisions_on(layer: Layer, sides: &[ReviewedSpeaker]) -> Vec<Decision> {
    let mut decisions = Vec::new();
    for side in sides {
        for (index, word) in side.words.iter().enumerate() {
            if !word.set_by[layer].is_human() {
                continue;
            }
            let context = Context {
                words: side.words,
                base_probs: &side.base_probs,
                index,
            };
            decisions.push(Decision {
                features: context.features(layer),
                base_scores: context.base_scores(layer),
                class: word.tags.model_class(layer) as u8,
            });
        }
    }
    decisions
}

fn cross_validate(layer: Layer, decisions: &[Decision], schedule: Schedule) -> Trial {
    let mut trial = Trial {
        layer,
        decisions: decisions.len(),
        errors_before: 0,
        errors_after: 0,
    };
    for fold in 0..FOLDS {
        // Folds are unbroken stretches, so that a held-out word's neighbours are held out too.
        let mut held_out = Vec::new();
        let mut kept = Vec::new();
        for (index, decision) in decisions.iter().enumerate() {
            if index * FOLDS / decisions.len() == fold {
                held_out.push(decision);
            } else {
                kept.push(decision);
            }
        }

        let classifier = fit(layer, &kept, schedule);
        for decision in held_out {
            if decision.is_missed_by(decision.base_scores[0].exp()) {
                trial.errors_before += 1;
            }
            let shifted = classifier.shifted(&decision.features, decision.base_scores.clone());
            if decision.is_missed_by(shifted[0]) {
                trial.errors_after += 1;
            }
        }
    }
    trial
}

/// Learns what to add to the base model's scores.
fn fit(layer: Layer, decisions: &[&Decision], schedule: Schedule) -> Maxent {
    let class_count = 1 + Probs::default().types(layer).len();
    let examples: Vec<_> = decisions
        .iter()
        .map(|decision| (decision.features, decision.class))
        .collect();
    let base_scores = |example: usize| decisions[example].base_scores.clone();
    Maxent::train_from(
        &examples,
        class_count,
        MIN_FEATURE_COUNT,
        schedule,
        base_scores,
    )
}
