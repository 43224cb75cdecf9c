//! How far the review of a transcript has come.

use crate::transcript::Transcript;

/// A word is in the review queue if this many errors are expected on it.
pub const DOUBT: f32 = 0.2;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tally {
    pub words: usize,
    pub reviewed: usize,
    pub corrected: usize,
    pub doubts: usize,
    /// Words without measured times.
    pub estimated: usize,
    /// Words after which a speech model has listened.
    pub heard: usize,
    pub expected_errors: f32,
}

impl Tally {
    pub fn new(transcript: &Transcript) -> Self {
        let mut tally = Self::default();
        for word in transcript.words() {
            let doubt = word.expected_errors();
            tally.words += 1;
            tally.reviewed += usize::from(word.is_reviewed());
            tally.corrected += usize::from(word.corrected);
            tally.doubts += usize::from(doubt >= DOUBT);
            tally.estimated += usize::from(word.estimated);
            tally.heard += usize::from(word.heard.is_some());
            tally.expected_errors += doubt;
        }
        tally
    }

    /// The share of the review that is done.
    pub fn progress(&self) -> f32 {
        self.reviewed as f32 / (self.reviewed + self.doubts).max(1) as f32
    }
}
