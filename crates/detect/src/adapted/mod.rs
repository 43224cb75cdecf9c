//! A model adapted to a user's corrections: for each layer, a small classifier shifts the base
//! model's odds.
//!
//! A shift is zero where there are no examples, so reviewing only the doubtful words does no harm
//! to the rest.

mod context;
mod train;

use std::ops::Range;

use anyhow::Result;
use context::Context;
use juncture_base::Progress;
use juncture_learn::maxent::Maxent;
use juncture_transcript::{Layer, Named, Probs};
use serde::{Deserialize, Serialize};

use crate::conversation::Conversation;
use crate::detector::{About, Detector, Reason};
use crate::evidence::positions_within;
use crate::model_file;

/// What an adapted model's file holds.
#[derive(Serialize, Deserialize)]
pub struct Saved {
    pub about: About,
    /// The base model's whole file, so that the adapted model still works when that file is gone.
    pub base_file: Vec<u8>,
    /// A classifier for each [`Layer`]. A layer has none if adapting it did not help.
    pub classifiers: Vec<Option<Maxent>>,
}

pub struct Adapted {
    about: About,
    base: Box<dyn Detector>,
    classifiers: Vec<Option<Maxent>>,
}

impl Adapted {
    pub const SYSTEM: &str = "adapted";

    /// The base model may be of any system, so the caller supplies `read_base` to read its file.
    pub fn read(body: &[u8], read_base: fn(&[u8]) -> Result<Box<dyn Detector>>) -> Result<Self> {
        let saved: Saved = model_file::read(body)?;
        Ok(Self {
            about: saved.about,
            base: read_base(&saved.base_file)?,
            classifiers: saved.classifiers,
        })
    }

    /// The base model's probabilities for one word, shifted on each layer that has a classifier.
    fn shifted(&self, context: &Context) -> Probs {
        let mut probs = context.base_probs[context.index];
        for (&layer, classifier) in Layer::ALL.iter().zip(&self.classifiers) {
            let Some(classifier) = classifier else {
                continue;
            };
            let classes = classifier.shifted(&context.features(layer), context.base_scores(layer));
            // Class 0 is "no tag", which `Probs` leaves implicit.
            probs.types_mut(layer).copy_from_slice(&classes[1..]);
        }
        probs
    }
}

impl Detector for Adapted {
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
        let wide = evidence.with_margin(speaker, &tokens, context::REACH);
        let words = &evidence.words(speaker)[wide.clone()];
        let base_probs = self
            .base
            .probabilities(evidence, speaker, wide.clone(), progress)?;

        let mut probs = Vec::with_capacity(tokens.len());
        for index in positions_within(&tokens, &wide) {
            let context = Context {
                words,
                base_probs: &base_probs,
                index,
            };
            probs.push(self.shifted(&context));
        }
        Ok(probs)
    }

    fn reads_punctuation(&self) -> bool {
        self.base.reads_punctuation()
    }

    fn explain(&self, evidence: &Conversation, speaker: usize, token: usize) -> Vec<Reason> {
        self.base.explain(evidence, speaker, token)
    }
}
