//! How a word or a phone compares with its usual length, and the lengths that the papers' systems learn from a corpus.

use std::collections::BTreeMap;

use juncture_transcript::{Interval, Word};
use serde::{Deserialize, Serialize};

/// A word or phone needs this many tokens for statistics of its own.
const FEWEST_TOKENS: f64 = 5.0;
/// The lowest variance is that of a deviation of one frame, because alignments are no finer.
const LOWEST_VARIANCE: f64 = 1e-4;
/// Words with more letters count as having this many.
const MOST_LETTERS: usize = 12;
/// The length under which all words are counted.
const ANY_LENGTH: usize = 0;
/// The label under which all phones are counted.
const ANY_PHONE: &str = "";

/// The sums from which the mean and the variance of some durations follow.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
struct Moments {
    count: f64,
    sum: f64,
    squares: f64,
}

impl Moments {
    fn add(&mut self, value: f64) {
        self.count += 1.0;
        self.sum += value;
        self.squares += value * value;
    }

    fn has_enough_tokens(&self) -> bool {
        self.count >= FEWEST_TOKENS
    }

    fn mean(&self) -> f64 {
        self.sum / self.count
    }

    fn z_score(&self, value: f64) -> f64 {
        let variance = self.squares / self.count - self.mean().powi(2);
        (value - self.mean()) / variance.max(LOWEST_VARIANCE).sqrt()
    }
}

/// A duration against its expectation, in both of the thesis's ways.
#[derive(Clone, Copy)]
pub struct Normalized {
    /// The difference in standard deviations. For several phones it is the mean of theirs.
    pub z: f32,
    /// The duration over the expected duration.
    pub ratio: f32,
}

impl Normalized {
    pub const UNKNOWN: Self = Self {
        z: f32::NAN,
        ratio: f32::NAN,
    };
}

/// What is expected of durations.
pub trait Durations {
    /// How a timed word compares with what is usual for it.
    fn word(&self, word: &Word) -> Normalized;

    /// How some phones compare with what is usual for them. No phones give NaN.
    fn phones(&self, phones: &[Interval]) -> Normalized;
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct DurationStats {
    words: BTreeMap<String, Moments>,
    /// The durations by number of letters, which stand in for a rare word's own. [`ANY_LENGTH`] holds all words.
    lengths: BTreeMap<usize, Moments>,
    /// The durations of each phone. [`ANY_PHONE`] holds all phones, and stands in for a rare one.
    phones: BTreeMap<String, Moments>,
}

impl DurationStats {
    /// Learns from those of the words whose times are not estimated.
    pub fn new<'a>(words: impl Iterator<Item = &'a Word>) -> Self {
        let mut stats = Self::default();
        for word in words {
            if !word.is_estimated() {
                stats.add(word);
            }
        }
        stats.drop_rare();
        stats
    }

    fn add(&mut self, word: &Word) {
        let seconds = word.duration();
        self.words
            .entry(word.text.clone())
            .or_default()
            .add(seconds);
        for length in [letter_count(word), ANY_LENGTH] {
            self.lengths.entry(length).or_default().add(seconds);
        }

        for phone in &word.phones {
            let seconds = phone.end - phone.start;
            for label in [&phone.label, ANY_PHONE] {
                self.phones
                    .entry(label.to_owned())
                    .or_default()
                    .add(seconds);
            }
        }
    }

    fn drop_rare(&mut self) {
        self.words.retain(|_, moments| moments.has_enough_tokens());
        self.lengths
            .retain(|&length, moments| moments.has_enough_tokens() || length == ANY_LENGTH);
        self.phones
            .retain(|label, moments| moments.has_enough_tokens() || label == ANY_PHONE);
    }

    fn usual_for_word(&self, word: &Word) -> Option<&Moments> {
        self.words
            .get(&word.text)
            .or_else(|| self.lengths.get(&letter_count(word)))
            .or_else(|| self.lengths.get(&ANY_LENGTH))
    }

    fn usual_for_phone(&self, phone: &Interval) -> Option<&Moments> {
        self.phones
            .get(&phone.label)
            .or_else(|| self.phones.get(ANY_PHONE))
    }
}

impl Durations for DurationStats {
    fn word(&self, word: &Word) -> Normalized {
        let Some(usual) = self.usual_for_word(word) else {
            return Normalized::UNKNOWN;
        };
        Normalized {
            z: usual.z_score(word.duration()) as f32,
            ratio: (word.duration() / usual.mean()) as f32,
        }
    }

    fn phones(&self, phones: &[Interval]) -> Normalized {
        let mut z_sum = 0.0;
        let mut total_seconds = 0.0;
        let mut expected_seconds = 0.0;
        for phone in phones {
            let Some(usual) = self.usual_for_phone(phone) else {
                return Normalized::UNKNOWN;
            };
            let seconds = phone.end - phone.start;
            z_sum += usual.z_score(seconds);
            total_seconds += seconds;
            expected_seconds += usual.mean();
        }
        Normalized {
            z: (z_sum / phones.len() as f64) as f32,
            ratio: (total_seconds / expected_seconds) as f32,
        }
    }
}

fn letter_count(word: &Word) -> usize {
    word.text.chars().count().min(MOST_LETTERS)
}
