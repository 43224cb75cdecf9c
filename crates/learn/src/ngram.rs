//! An interpolated, modified Kneser-Ney n-gram model of order 2 to 4.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::probability::coarse;

const TOKEN_BITS: usize = 16;
/// The highest order is the number of tokens that fit in a `u64`.
const MAX_ORDER: usize = 4;
/// What stands before a sequence's first token: the token `u16::MAX` in every place.
const BEFORE_START: History = u64::MAX;
/// An n-gram of this many tokens or more is left to the level below if it is seen only once. Such n-grams are
/// most of the model and little of its worth.
const PRUNED_LENGTH: usize = 3;

/// The last tokens, packed into one number with the newest in the lowest bits.
pub type History = u64;

/// A count for each n-gram, which is packed as a [`History`] is.
type Counts = FxHashMap<u64, u32>;

fn append(tokens: u64, token: u16) -> u64 {
    (tokens << TOKEN_BITS) | u64::from(token)
}

/// The newest `count` tokens.
fn last(tokens: u64, count: usize) -> u64 {
    if count >= MAX_ORDER {
        tokens
    } else {
        tokens & ((1 << (TOKEN_BITS * count)) - 1)
    }
}

/// An n-gram without its newest token.
fn context_of(gram: u64) -> u64 {
    gram >> TOKEN_BITS
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Ngram {
    /// The probability of a token below the unigrams, where all are equally likely.
    uniform: f32,
    /// A level for each length of n-gram, from unigrams up.
    levels: Vec<Level>,
}

impl Ngram {
    /// `vocabulary` is the number of different tokens.
    pub fn train<'a>(
        sequences: impl Iterator<Item = &'a [u16]>,
        order: usize,
        vocabulary: usize,
    ) -> Self {
        let mut counts = Counts::default();
        for sequence in sequences {
            let mut recent = BEFORE_START;
            for &token in sequence {
                recent = append(recent, token);
                *counts.entry(last(recent, order)).or_default() += 1;
            }
        }

        let mut levels = Vec::new();
        for length in (1..=order).rev() {
            levels.push(Level::new(&counts, length >= PRUNED_LENGTH));
            counts = continuation_counts(&counts, length - 1);
        }
        levels.reverse();

        Self {
            uniform: 1.0 / vocabulary as f32,
            levels,
        }
    }

    /// The history before a sequence's first token.
    pub fn start(&self) -> History {
        last(BEFORE_START, self.levels.len() - 1)
    }

    /// The history once `token` has followed.
    pub fn after(&self, history: History, token: u16) -> History {
        last(append(history, token), self.levels.len() - 1)
    }

    pub fn probability(&self, history: History, token: u16) -> f32 {
        let mut p = self.uniform;
        for (length, level) in self.levels.iter().enumerate() {
            let context = last(history, length);
            if let Some(leftover) = level.leftovers.get(&context) {
                let share = level.shares.get(&append(context, token)).unwrap_or(&0.0);
                p = p * leftover + share;
            }
        }
        p
    }
}

/// For each n-gram of `length` tokens, how many different ones among `longer` end in it.
fn continuation_counts(longer: &Counts, length: usize) -> Counts {
    let mut counts = Counts::default();
    for &gram in longer.keys() {
        *counts.entry(last(gram, length)).or_default() += 1;
    }
    counts
}

#[derive(Clone, Default, Serialize, Deserialize)]
struct Level {
    /// An n-gram's discounted share of its context.
    shares: FxHashMap<u64, f32>,
    /// The share that a context leaves to the level below. A context that leaves everything is not listed.
    leftovers: FxHashMap<u64, f32>,
}

/// Sums over the n-grams that have one context.
#[derive(Default)]
struct ContextSums {
    counts: f32,
    discounts: f32,
}

impl Level {
    fn new(counts: &Counts, drop_singletons: bool) -> Self {
        let mut discounts = estimate_discounts(counts);
        if drop_singletons {
            discounts[0] = 1.0;
        }
        let discount_of = |count: u32| discounts[count.min(3) as usize - 1];

        let mut contexts: FxHashMap<u64, ContextSums> = FxHashMap::default();
        for (&gram, &count) in counts {
            let sums = contexts.entry(context_of(gram)).or_default();
            sums.counts += count as f32;
            sums.discounts += discount_of(count);
        }

        let mut level = Self::default();
        for (&gram, &count) in counts {
            let discounted = count as f32 - discount_of(count);
            if discounted > 0.0 {
                let share = discounted / contexts[&context_of(gram)].counts;
                level.shares.insert(gram, coarse(share));
            }
        }
        for (&context, sums) in &contexts {
            if sums.discounts < sums.counts {
                let leftover = sums.discounts / sums.counts;
                level.leftovers.insert(context, coarse(leftover));
            }
        }
        level
    }
}

/// What modified Kneser-Ney takes off a count of one, of two, and of more.
fn estimate_discounts(counts: &Counts) -> [f32; 3] {
    let grams_seen = |times: u32| {
        let grams = counts.values().filter(|&&count| count == times).count();
        grams.max(1) as f32
    };
    let [n1, n2, n3, n4] = [1, 2, 3, 4].map(grams_seen);
    let y = n1 / (n1 + 2.0 * n2);
    // The limits keep each discount above 0 and below its count, whatever a small corpus gives.
    [
        (1.0 - 2.0 * y * n2 / n1).clamp(0.1, 0.95),
        (2.0 - 3.0 * y * n3 / n2).clamp(0.1, 1.95),
        (3.0 - 4.0 * y * n4 / n3).clamp(0.1, 2.95),
    ]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_history_gives_a_distribution() {
        let mut random = fastrand::Rng::with_seed(2);
        let text: Vec<u16> = (0..3000)
            .map(|_| random.u16(0..4) * random.u16(0..4))
            .collect();
        for order in 2..=4 {
            let model = Ngram::train(text.chunks(50), order, 10);
            let mut history = model.start();
            for token in [0, 3, 7, 9, 9, 1, 0, 0] {
                let total: f32 = (0..10).map(|next| model.probability(history, next)).sum();
                assert!((total - 1.0).abs() < 2e-3, "{total}");
                history = model.after(history, token);
            }
        }
    }

    #[test]
    fn a_word_bound_to_one_context_is_unlikely_elsewhere() {
        // Tokens 1 and 2 are equally frequent, but 1 only ever follows 0.
        let text: Vec<u16> = (3..23).flat_map(|other| [0, 1, other, 2]).collect();
        let model = Ngram::train(std::iter::once(text.as_slice()), 2, 24);
        let unseen_history = 23;
        assert!(model.probability(unseen_history, 2) > 5.0 * model.probability(unseen_history, 1));
    }
}
