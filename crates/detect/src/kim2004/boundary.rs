//! The first stage's trees, and the three ways to combine them with the language model (thesis §4.2).

use juncture_learn::cart::{Column, Tree};
use juncture_learn::ngram::Ngram;
use juncture_learn::{hidden, normalize};
use serde::{Deserialize, Serialize};

use super::classes::{CLASSES, Posteriors};
use super::columns::COLUMNS;
use super::side::Side;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Method {
    /// The language model's posteriors are columns of the tree.
    Joint,
    /// Tree and language model count as independent, and their posteriors are multiplied.
    Independent,
    /// The tree gives the observation likelihoods of the language model's HMM.
    Hmm,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Combination {
    pub method: Method,
    /// The power to which the tree's evidence is raised. The joint method does not use it.
    pub weight: f32,
}

#[derive(Serialize, Deserialize)]
pub struct Boundaries {
    pub columns: Vec<Column>,
    /// The tree grown on all the data, then those of its cross-validation. Their mean is steadier than any one.
    pub trees: Vec<Tree>,
    /// Each class's share of the training data.
    pub priors: Posteriors,
    pub combination: Combination,
}

/// Turns a tree's posteriors into likelihoods, which are raised to the power `weight`.
pub fn likelihoods(by_tree: &Posteriors, priors: &Posteriors, weight: f32) -> Posteriors {
    std::array::from_fn(|class| (by_tree[class] / priors[class]).powf(weight))
}

fn normalized_product(a: &Posteriors, b: &Posteriors) -> Posteriors {
    let mut product: Posteriors = std::array::from_fn(|class| a[class] * b[class]);
    normalize(&mut product);
    product
}

impl Boundaries {
    /// The tree that was grown on all the data.
    pub fn main_tree(&self) -> &Tree {
        &self.trees[0]
    }

    /// The same stage with only the tree that never saw one fold.
    pub fn without_fold(&self, fold: usize) -> Self {
        Self {
            columns: self.columns.clone(),
            trees: vec![self.trees[1 + fold].clone()],
            priors: self.priors,
            combination: self.combination,
        }
    }

    /// The mean of the trees' posteriors for one binned row.
    pub fn by_trees(&self, row: &[u8]) -> Posteriors {
        let mut mean = [0.0; CLASSES];
        for tree in &self.trees {
            for (sum, p) in mean.iter_mut().zip(tree.probabilities::<CLASSES>(row)) {
                *sum += p / self.trees.len() as f32;
            }
        }
        mean
    }

    /// The posteriors of the boundary after each word. `by_words` is what `word_model` alone makes of the side.
    pub fn posteriors(
        &self,
        side: &Side,
        bins: &[u8],
        word_model: &Ngram,
        by_words: &[Posteriors],
    ) -> Vec<Posteriors> {
        let by_trees: Vec<Posteriors> =
            bins.chunks(COLUMNS).map(|row| self.by_trees(row)).collect();
        let likelihoods_at =
            |index: usize| likelihoods(&by_trees[index], &self.priors, self.combination.weight);
        let mut combined = match self.combination.method {
            Method::Joint => by_trees,
            Method::Independent => (0..by_words.len())
                .map(|index| normalized_product(&likelihoods_at(index), &by_words[index]))
                .collect(),
            Method::Hmm => hidden::posteriors(word_model, &side.numbers, likelihoods_at),
        };

        // The trees know a missing pause only from a speaker's last word, so they would end an SU at each word
        // without times. The word model alone judges those.
        for (index, word) in side.words.iter().enumerate() {
            if word.is_estimated() {
                combined[index] = by_words[index];
            }
        }
        combined
    }
}
