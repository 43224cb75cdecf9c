//! Measures the models on the dev recordings, and chooses how to combine them.

use juncture_learn::argmax;
use juncture_learn::cart::{Column, Tree};
use juncture_learn::ngram::Ngram;
use rayon::prelude::*;

use super::combination::Combination;
use super::event::Posteriors;
use super::side::{LabelledSide, Segmentation, joined_events};

/// The weights of the prosodic tree that are tried.
const TREE_WEIGHTS: [f32; 8] = [0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5];

/// The trained models that a combination draws on.
pub struct Models {
    pub language_model: Ngram,
    pub columns: Vec<Column>,
    pub prosodic_tree: Tree,
    pub joint_tree: Tree,
    pub priors: Posteriors,
}

/// How well a combination does on the dev recordings.
#[derive(Clone, Copy)]
pub struct Trial {
    pub combination: Combination,
    pub percent_correct: f64,
}

/// What each model says of each boundary of the dev recordings.
pub struct DevResults<'a> {
    sides: &'a [LabelledSide],
    true_events: Vec<u8>,
    priors: Posteriors,
    by_language: Vec<Posteriors>,
    by_prosodic_tree: Vec<Posteriors>,
    by_joint_tree: Vec<Posteriors>,
}

impl<'a> DevResults<'a> {
    pub fn new(models: &Models, sides: &'a [LabelledSide]) -> Self {
        let language_by_side =
            language_posteriors(sides, &models.language_model, Segmentation::TurnsAndPauses);

        let mut by_prosodic_tree = Vec::new();
        let mut by_joint_tree = Vec::new();
        for (labelled, by_language) in sides.iter().zip(&language_by_side) {
            let bins = labelled.side.bins(&models.columns, by_language);
            for row in bins.chunks(models.columns.len()) {
                by_prosodic_tree.push(models.prosodic_tree.probabilities(row));
                by_joint_tree.push(models.joint_tree.probabilities(row));
            }
        }
        Self {
            sides,
            true_events: joined_events(sides),
            priors: models.priors,
            by_language: language_by_side.concat(),
            by_prosodic_tree,
            by_joint_tree,
        }
    }

    /// Each of the three kinds of combination, at its best weight. The joint one comes last, so it is
    /// the [`best`] when there are no dev recordings to tell them apart.
    pub fn best_of_each_kind(&self) -> [Trial; 3] {
        let interpolated = TREE_WEIGHTS.map(|weight| self.trial(Combination::Interpolated(weight)));
        let independent = TREE_WEIGHTS.map(|weight| self.trial(Combination::Independent(weight)));
        [
            best(&interpolated),
            best(&independent),
            self.trial(Combination::Joint),
        ]
    }

    /// Reports how well each model does alone. `words_only` is a language model without turns and
    /// pauses, which serves only for this comparison.
    pub fn report_single_models(&self, words_only: &Ngram, report: &dyn Fn(String)) {
        let by_chance = vec![self.priors; self.true_events.len()];
        let by_words_only =
            language_posteriors(self.sides, words_only, Segmentation::WordsOnly).concat();
        for (name, posteriors) in [
            ("chance", &by_chance),
            ("prosodic tree", &self.by_prosodic_tree),
            ("4-gram without turns and pauses", &by_words_only),
            ("4-gram with turns and pauses", &self.by_language),
        ] {
            let percent = self.percent_correct(posteriors);
            report(format!("{name}: {percent:.1}% correct"));
        }
    }

    fn trial(&self, combination: Combination) -> Trial {
        let by_tree = match combination {
            Combination::Joint => &self.by_joint_tree,
            Combination::Interpolated(_) | Combination::Independent(_) => &self.by_prosodic_tree,
        };
        let mut combined = Vec::with_capacity(by_tree.len());
        for (language, tree) in self.by_language.iter().zip(by_tree) {
            combined.push(combination.apply(language, tree, &self.priors));
        }
        Trial {
            combination,
            percent_correct: self.percent_correct(&combined),
        }
    }

    /// How often the likeliest event is the true one.
    fn percent_correct(&self, posteriors: &[Posteriors]) -> f64 {
        let mut correct = 0_usize;
        for (at_boundary, &true_event) in posteriors.iter().zip(&self.true_events) {
            if argmax(at_boundary) == usize::from(true_event) {
                correct += 1;
            }
        }
        100.0 * correct as f64 / self.true_events.len() as f64
    }
}

/// The best of one or more trials. Of equally good ones, the last wins.
pub fn best(trials: &[Trial]) -> Trial {
    let mut best = trials[0];
    for trial in trials {
        let order = trial.percent_correct.total_cmp(&best.percent_correct);
        if order.is_ge() {
            best = *trial;
        }
    }
    best
}

/// A language model's posteriors for each word of each side.
fn language_posteriors(
    sides: &[LabelledSide],
    model: &Ngram,
    segmentation: Segmentation,
) -> Vec<Vec<Posteriors>> {
    sides
        .par_iter()
        .map(|labelled| labelled.side.language_posteriors(model, segmentation))
        .collect()
}
