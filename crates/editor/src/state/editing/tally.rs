//! How far the review of a transcript has come.

use juncture_transcript::{Source, Transcript};
use serde::{Deserialize, Serialize};

/// A word is in the review queue if this many errors are expected on it.
pub const DOUBT: f32 = 0.2;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Tally {
    pub words: usize,
    pub reviewed: usize,
    pub corrected: usize,
    pub doubts: usize,
    /// The number of words without measured times.
    pub estimated: usize,
    /// The number of words after which a speech model has listened.
    pub heard: usize,
    /// The number of words with a tag that no model predicts.
    pub marked: usize,
    /// The number of words with a layer that nobody has decided.
    pub open: usize,
    pub expected_errors: f32,
    /// The number of words that are probably misheard.
    pub misheard: usize,
    /// The number of typed words that wait for the aligner.
    pub unaligned: usize,
    /// The number of words that are in conflict with a colleague's.
    pub in_conflict: usize,
    /// The number of words that have phones.
    pub with_phones: usize,
}

impl Tally {
    pub fn new(transcript: &Transcript) -> Self {
        let mut tally = Self::default();
        for word in transcript.words() {
            tally.words += 1;
            tally.reviewed += usize::from(!word.needs_review());
            tally.corrected += usize::from(word.corrected);
            tally.doubts += usize::from(word.doubt() >= DOUBT);
            tally.estimated += usize::from(word.is_estimated());
            tally.heard += usize::from(word.heard.is_some());
            tally.marked += usize::from(word.uses_whole_scheme());
            tally.open += usize::from(word.has_source(Source::Unset));
            tally.expected_errors += word.expected_errors();
            tally.misheard += usize::from(word.is_doubtful_word());
            tally.unaligned += usize::from(word.awaits_alignment());
            tally.in_conflict += usize::from(word.theirs.is_some());
            tally.with_phones += usize::from(!word.phones.is_empty());
        }
        tally
    }

    pub fn share_reviewed(&self) -> f32 {
        self.reviewed as f32 / self.words.max(1) as f32
    }

    /// The share of the queue that is done.
    pub fn progress(&self) -> f32 {
        self.reviewed as f32 / (self.reviewed + self.doubts).max(1) as f32
    }
}
