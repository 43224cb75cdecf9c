//! A distribution over outcomes, given a chain of ever more specific contexts, by modified Kneser-Ney smoothing.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::feature;
use super::probability::coarse;

/// What is taken off a count of one, of two, and of more.
const DISCOUNTS: [f32; 3] = [0.8, 1.2, 1.6];
/// A context leaves at least this share to the one below, so that no outcome is impossible.
const MIN_LEFTOVER: f32 = 1e-6;

/// Contexts are numbers from [`feature`], the least specific first.
#[derive(Serialize, Deserialize)]
pub struct Backoff {
    /// The probability of an outcome without any context, where all are equally likely.
    uniform: f32,
    /// An outcome's discounted share of a context, under their [`key`].
    shares: FxHashMap<u32, f32>,
    /// The share that a context leaves to the less specific one below it.
    leftovers: FxHashMap<u32, f32>,
}

fn key(context: u32, outcome: u16) -> u32 {
    feature(context.into(), &[outcome.into()])
}

/// One example, as one level of contexts sees it.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Observation {
    context: u32,
    outcome: u16,
    /// The next more specific context, or at the most specific level the example's number.
    source: u32,
}

/// The Kneser-Ney count of sorted observations: an outcome counts once for each source that it was seen in.
fn count_distinct(observations: &[Observation]) -> usize {
    observations.chunk_by(|a, b| a == b).count()
}

impl Backoff {
    /// An example is its contexts and its outcome, which is below `outcomes`.
    ///
    /// Past the first `dense_levels` contexts, an outcome that was seen once is left to the context below.
    pub fn train<const N: usize>(
        examples: &[([u32; N], u16)],
        outcomes: usize,
        dense_levels: usize,
    ) -> Self {
        let mut model = Self {
            uniform: 1.0 / outcomes as f32,
            shares: FxHashMap::default(),
            leftovers: FxHashMap::default(),
        };
        for level in 0..N {
            let mut observations = Vec::with_capacity(examples.len());
            for (number, (contexts, outcome)) in examples.iter().enumerate() {
                observations.push(Observation {
                    context: contexts[level],
                    outcome: *outcome,
                    source: contexts.get(level + 1).copied().unwrap_or(number as u32),
                });
            }
            observations.sort_unstable();

            let drop_singletons = level >= dense_levels;
            for in_context in observations.chunk_by(|a, b| a.context == b.context) {
                model.add_context(in_context, drop_singletons);
            }
        }
        model
    }

    /// Stores the shares and the leftover of one context, from its sorted observations.
    fn add_context(&mut self, observations: &[Observation], drop_singletons: bool) {
        let context = observations[0].context;
        let total = count_distinct(observations) as f32;
        let mut leftover = 1.0;
        for of_outcome in observations.chunk_by(|a, b| a.outcome == b.outcome) {
            if drop_singletons && of_outcome.len() == 1 {
                continue;
            }
            let outcome = of_outcome[0].outcome;
            let count = count_distinct(of_outcome);
            let discount = DISCOUNTS[count.min(DISCOUNTS.len()) - 1];
            let share = (count as f32 - discount) / total;
            self.shares.insert(key(context, outcome), coarse(share));
            leftover -= share;
        }
        if leftover < 1.0 {
            self.leftovers
                .insert(context, coarse(leftover.max(MIN_LEFTOVER)));
        }
    }

    pub fn probability(&self, contexts: &[u32], outcome: u16) -> f32 {
        let mut p = self.uniform;
        for &context in contexts {
            let Some(leftover) = self.leftovers.get(&context) else {
                break;
            };
            let share = self.shares.get(&key(context, outcome)).unwrap_or(&0.0);
            p = p * leftover + share;
        }
        p
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn probabilities_sum_to_one_and_follow_the_context() {
        // Contexts 10, 11 and 12 have outcomes 0, 1 and 2, with one exception.
        let mut examples: Vec<([u32; 2], u16)> =
            (0..59).map(|k| ([1, 10 + k % 3], (k % 3) as u16)).collect();
        examples.push(([1, 12], 3));
        let model = Backoff::train(&examples, 5, 1);

        for context in [10, 12, 99] {
            let total: f32 = (0..5)
                .map(|outcome| model.probability(&[1, context], outcome))
                .sum();
            assert!((total - 1.0).abs() < 1e-2, "{context}: {total}");
        }
        assert!(model.probability(&[1, 11], 1) > 0.9);
    }

    #[test]
    fn an_outcome_bound_to_one_context_is_unlikely_in_a_new_one() {
        // Outcomes 0 and 1 are equally frequent, but 0 comes in one context only.
        let examples: Vec<([u32; 2], u16)> = (0..20)
            .flat_map(|k| [([1, 10], 0), ([1, 11 + k], 1)])
            .collect();
        let model = Backoff::train(&examples, 5, 1);
        assert!(model.probability(&[1, 99], 1) > 10.0 * model.probability(&[1, 99], 0));
    }
}
