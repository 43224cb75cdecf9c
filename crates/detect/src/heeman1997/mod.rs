//! Heeman and Allen (1997): one language model of words, parts of speech, boundaries and repairs.
//!
//! At each boundary the model asks whether a tone ends an SU, whether a filler follows, whether a repair
//! is made and where its reparandum starts. Then it asks how the next word corresponds to the
//! reparandum, which part of speech it has, and which word it is.

mod event;
mod examples;
mod model;
mod search;
mod state;
mod steps;
mod train;

use std::ops::Range;

use anyhow::Result;
use juncture_base::Progress;
use juncture_transcript::Probs;
pub use model::Heeman1997;
use search::Settings;

use crate::conversation::Conversation;
use crate::detector::{About, Detector};
use crate::evidence::widened;

impl Detector for Heeman1997 {
    fn about(&self) -> &About {
        &self.about
    }

    fn probabilities(
        &self,
        evidence: &Conversation,
        speaker: usize,
        tokens: Range<usize>,
        progress: &Progress,
    ) -> Result<Vec<Probs>> {
        let wide = widened(evidence, speaker, &tokens);
        let words = &evidence.words(speaker)[wide.clone()];
        let settings = Settings {
            uses_silences: true,
            repair_weight: self.repair_weight,
        };
        let mut probs = self.search(words, settings, progress)?.probs;
        self.su_types.assign(words, &[], &mut probs);
        Ok(probs[tokens.start - wide.start..tokens.end - wide.start].to_vec())
    }
}
