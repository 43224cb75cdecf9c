//! A recording as detectors see it.
//!
//! Detectors read tokens, not the transcript's own words. A noise becomes no token, and the two
//! halves of a split contraction become one, so the two are numbered differently.

use std::ops::Range;
use std::sync::Arc;

use juncture_prosody::Prosody;
use juncture_transcript::spelling::Tokens;
use juncture_transcript::{Transcript, Word};

/// One recording. Its tags are the truth in training, and are not read in detection.
#[derive(Clone)]
pub struct Evidence<'a> {
    pub tokens: Arc<Tokens>,
    pub prosody: Option<&'a Prosody>,
}

impl<'a> Evidence<'a> {
    pub fn new(transcript: &Transcript, prosody: Option<&'a Prosody>) -> Self {
        Self {
            tokens: Arc::new(Tokens::new(transcript)),
            prosody,
        }
    }

    /// A speaker's tokens.
    pub fn words(&self, speaker: usize) -> &[Word] {
        &self.tokens.transcript.speakers[speaker].words
    }

    /// Whether there is audio, and the speaker's words fit it.
    pub(crate) fn has_sound(&self, speaker: usize) -> bool {
        self.prosody
            .is_some_and(|prosody| prosody.of(speaker).is_some())
    }

    pub fn speakers(&self) -> Range<usize> {
        0..self.tokens.transcript.speakers.len()
    }

    /// The token that a word of the transcript became, or the next token if the word is a noise.
    pub fn token_of(&self, speaker: usize, word: usize) -> usize {
        self.tokens.origins[speaker].partition_point(|origin| origin.words.end <= word)
    }

    /// The token that a word of the transcript became. A noise has none.
    pub(super) fn token_containing(&self, speaker: usize, word: usize) -> Option<usize> {
        let token = self.token_of(speaker, word);
        let origin = self.tokens.origins[speaker].get(token)?;
        origin.words.contains(&word).then_some(token)
    }

    /// Extends `tokens` by `margin` on each side, as far as the speaker has tokens.
    pub(super) fn with_margin(
        &self,
        speaker: usize,
        tokens: &Range<usize>,
        margin: usize,
    ) -> Range<usize> {
        let start = tokens.start.saturating_sub(margin);
        let end = (tokens.end + margin).min(self.words(speaker).len());
        start..end
    }
}

/// Extends `tokens` so far on each side that nothing beyond can change their tags.
pub fn widened(evidence: &Evidence, speaker: usize, tokens: &Range<usize>) -> Range<usize> {
    const CONTEXT_TOKENS: usize = 60;
    evidence.with_margin(speaker, tokens, CONTEXT_TOKENS)
}

/// Where `tokens` lie in a list that has one entry for each of the `wide` tokens.
pub fn positions_within(tokens: &Range<usize>, wide: &Range<usize>) -> Range<usize> {
    tokens.start - wide.start..tokens.end - wide.start
}
