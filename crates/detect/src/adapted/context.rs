//! What an adapted model's classifiers know of a word.
//!
//! Saved models hold hashes of these values, so none of the numbers here can change.

use juncture_learn::{hash_text, logit};
use juncture_transcript::{Layer, Named, Probs, Word};

use crate::corpus::entry;
use crate::templates::hash_templates;

pub const FEATURES: usize = 26;
/// The features look at most this many words to each side.
pub const REACH: usize = 3;

/// The edges of the buckets of a pause and of a word's duration, in seconds.
const PAUSE_STEPS: [f64; 4] = [0.05, 0.3, 1.0, 3.0];
const DURATION_STEPS: [f64; 4] = [0.1, 0.2, 0.35, 0.55];
/// The bucket of a time that was not measured.
const UNMEASURED: u64 = 9;
/// The value used for the decisions on a position outside the speaker's words. Real decisions take four bits.
const NO_DECISIONS: u64 = 16;
/// Log odds are told apart up to this size.
const MAX_LOG_ODDS: f32 = 6.0;
/// No class starts from less than this, so that a shift can overturn the base model.
const MIN_PROBABILITY: f32 = 1e-3;

/// One word among a speaker's words. The methods' offsets count from it.
pub struct Context<'a> {
    pub words: &'a [Word],
    /// What the base model found for each of the words.
    pub base_probs: &'a [Probs],
    pub index: usize,
}

impl Context<'_> {
    /// The base model's log probability of each class of a layer, with "no tag" first.
    pub fn base_scores(&self, layer: Layer) -> Vec<f32> {
        let probs = &self.base_probs[self.index];
        let no_tag = 1.0 - probs.of(layer);
        let classes = std::iter::once(&no_tag).chain(probs.types(layer));
        classes.map(|p| p.max(MIN_PROBABILITY).ln()).collect()
    }

    /// The hashed features for the classifier of a layer.
    pub fn features(&self, layer: Layer) -> [u32; FEATURES] {
        let is_fragment = u64::from(self.words[self.index].is_fragment());
        // Saved models know a template by its place in this list, so a new one goes last.
        hash_templates([
            &[self.odds(layer)],
            &[self.decisions(0)],
            &[self.decisions(-1), self.decisions(0), self.decisions(1)],
            &[self.text(0)],
            &[self.text(0), self.decisions(0)],
            &[self.text(0), self.decisions(-1)],
            &[self.text(0), self.pause(0)],
            &[self.text(0), self.pause(-1), self.pause(0)],
            &[self.text(1)],
            &[self.text(1), self.decisions(0)],
            &[self.text(1), self.pause(1)],
            &[self.text(-1)],
            &[self.text(0), self.text(1)],
            &[self.text(-1), self.text(0)],
            &[self.pause(0), self.decisions(0)],
            &[self.pause(0), self.pause(1), self.decisions(1)],
            &[self.repeated(0, 1), self.decisions(0), is_fragment],
            // The empty template holds for every word, and so acts as a bias.
            &[],
            &[self.odds(layer) / 2, self.pause(0)],
            &[self.duration(), self.pause(0)],
            &[self.text(0), self.duration()],
            &[self.pause(-1), self.pause(0), self.decisions(0)],
            &[self.text(1), self.pause(0)],
            &[self.decisions(1), self.pause(0)],
            &[
                self.repeated(0, 1),
                self.repeated(0, 2),
                self.repeated(0, 3),
                self.repeated(-1, 1),
                self.repeated(1, 3),
            ],
            &[self.odds(Layer::Su) / 2, self.odds(Layer::Ip) / 2],
        ])
    }

    fn word(&self, offset: isize) -> Option<&Word> {
        self.words.get(self.index.wrapping_add_signed(offset))
    }

    /// The hash of a word's text, or 0 beyond the ends.
    fn text(&self, offset: isize) -> u64 {
        match self.word(offset) {
            Some(word) => hash_text(entry(&word.text)),
            None => 0,
        }
    }

    /// A bit for each layer, which is set if the base model would tag the word there.
    fn decisions(&self, offset: isize) -> u64 {
        let Some(probs) = self.base_probs.get(self.index.wrapping_add_signed(offset)) else {
            return NO_DECISIONS;
        };
        let mut bits = 0;
        for &layer in Layer::ALL {
            bits = 2 * bits + u64::from(probs.of(layer) > 0.5);
        }
        bits
    }

    /// The bucket of the pause after a word.
    fn pause(&self, offset: isize) -> u64 {
        let (Some(word), Some(next)) = (self.word(offset), self.word(offset + 1)) else {
            return UNMEASURED;
        };
        match word.pause_until(next) {
            Some(seconds) => bucket(seconds, &PAUSE_STEPS),
            None => UNMEASURED,
        }
    }

    /// The bucket of this word's duration.
    fn duration(&self) -> u64 {
        let word = &self.words[self.index];
        if word.is_estimated() {
            return UNMEASURED;
        }
        bucket(word.duration(), &DURATION_STEPS)
    }

    /// The base model's log odds of a tag on this word, rounded, and moved up so that they start at 0.
    fn odds(&self, layer: Layer) -> u64 {
        let log_odds = logit(self.base_probs[self.index].of(layer));
        (log_odds.clamp(-MAX_LOG_ODDS, MAX_LOG_ODDS) + (MAX_LOG_ODDS + 0.5)) as u64
    }

    /// 1 if the later word begins with the earlier one, which may be a fragment, and otherwise 0.
    fn repeated(&self, earlier: isize, later: isize) -> u64 {
        let (Some(earlier), Some(later)) = (self.word(earlier), self.word(later)) else {
            return 0;
        };
        let stem = earlier.text.trim_end_matches('-');
        u64::from(later.text.starts_with(stem))
    }
}

/// How many of the steps a time has reached.
fn bucket(seconds: f64, steps: &[f64]) -> u64 {
    steps.partition_point(|&step| step <= seconds) as u64
}
