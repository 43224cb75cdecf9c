//! A distribution over outcomes, given a chain of ever more specific contexts, by absolute discounting.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::maxent::feature;
use super::ngram::coarse;

const DISCOUNT: f32 = 0.8;

/// Contexts are numbers from [`feature`], the least specific first.
#[derive(Serialize, Deserialize)]
pub struct Backoff {
    uniform: f32,
    shares: FxHashMap<u32, f32>,
    leftovers: FxHashMap<u32, f32>,
}

fn key(context: u32, outcome: u16) -> u32 {
    feature(context.into(), &[outcome.into()])
}

impl Backoff {
    /// Past the first `dense` contexts, what was seen once is left to the context below.
    pub fn train<const N: usize>(examples: &[([u32; N], u16)], outcomes: usize, dense: usize) -> Self {
        let mut model = Self { uniform: 1.0 / outcomes as f32, shares: FxHashMap::default(), leftovers: FxHashMap::default() };
        for level in 0..N {
            let mut seen: Vec<(u32, u16)> = examples.iter().map(|(contexts, outcome)| (contexts[level], *outcome)).collect();
            seen.sort_unstable();
            for all in seen.chunk_by(|a, b| a.0 == b.0) {
                let mut leftover = 1.0;
                for same in all.chunk_by(|a, b| a == b).filter(|same| level < dense || same.len() > 1) {
                    let share = (same.len() as f32 - DISCOUNT) / all.len() as f32;
                    model.shares.insert(key(same[0].0, same[0].1), coarse(share));
                    leftover -= share;
                }
                model.leftovers.extend((leftover < 1.0).then(|| (all[0].0, coarse(leftover.max(1e-6)))));
            }
        }
        model
    }

    pub fn probability(&self, contexts: &[u32], outcome: u16) -> f32 {
        let known = contexts.iter().map_while(|context| Some((*context, self.leftovers.get(context)?)));
        known.fold(self.uniform, |p, (context, leftover)| p * leftover + self.shares.get(&key(context, outcome)).unwrap_or(&0.0))
    }
}

#[test]
fn probabilities_sum_to_one_and_follow_the_context() {
    let examples: Vec<([u32; 2], u16)> = (0..60).map(|k| ([1, 10 + k % 3], (k % 3 + k / 59) as u16)).collect();
    let model = Backoff::train(&examples, 5, 1);
    assert!(
        [10, 12, 99].iter().all(|&context| ((0..5).map(|k| model.probability(&[1, context], k)).sum::<f32>() - 1.0).abs() < 1e-2)
    );
    assert!(model.probability(&[1, 11], 1) > 0.9);
}
