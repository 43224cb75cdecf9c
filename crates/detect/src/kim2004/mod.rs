//! Kim's two stages: a tree and a hidden-event language model find boundaries, then rules find regions.

mod attributes;
mod boundary;
mod classes;
mod columns;
mod cues;
#[cfg(feature = "experiments")]
mod experiments;
mod explain;
mod language;
mod model;
mod prepared;
mod reader;
mod regions;
mod score;
mod sentence;
mod side;
mod train;

use std::ops::Range;

use anyhow::Result;
pub use boundary::Method;
use juncture_base::Progress;
use juncture_transcript::Probs;
pub use model::Kim2004;
pub use train::{Options, train};

use crate::conversation::Conversation;
use crate::detector::{About, Detector, Reason};

impl Detector for Kim2004 {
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
        let stage = self.first_stage(evidence, speaker, &tokens);
        let side = &stage.side;
        let mut probs = self.regions.probabilities(side, &stage.posteriors);
        self.su_types.assign(side.words, &side.tags, &mut probs);
        progress.advance(tokens.len())?;
        Ok(probs[tokens.start - stage.first_token..tokens.end - stage.first_token].to_vec())
    }

    fn explain(&self, evidence: &Conversation, speaker: usize, token: usize) -> Vec<Reason> {
        explain::explain(self, evidence, speaker, token)
    }

    fn rules(&self) -> Vec<String> {
        let rules = &self.regions.rules.list;
        rules
            .iter()
            .map(|rule| sentence::of_rule(&self.reader, rule))
            .collect()
    }
}
