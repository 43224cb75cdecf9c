//! What every detector can do.

use std::ops::Range;

use anyhow::Result;
use juncture_base::Progress;
use juncture_transcript::Probs;
use serde::{Deserialize, Serialize};

use super::conversation::Conversation;

pub trait Detector: Send + Sync {
    fn about(&self) -> &About;

    /// Probabilities for some of one speaker's tokens. Each token counts as a step of `progress`.
    fn probabilities(
        &self,
        evidence: &Conversation,
        speaker: usize,
        tokens: Range<usize>,
        progress: &Progress,
    ) -> Result<Vec<Probs>>;

    /// Whether the detector reads the transcriber's punctuation itself, so that no later stage should.
    fn reads_punctuation(&self) -> bool {
        false
    }

    /// Whether the detector was trained on a corpus. Adapting such a detector takes smaller steps.
    fn has_learned(&self) -> bool {
        true
    }

    /// Why a token got its tags, in plain words.
    fn explain(&self, _evidence: &Conversation, _speaker: usize, _token: usize) -> Vec<Reason> {
        Vec::new()
    }

    /// The detector's learned rules as sentences, in the order in which they apply.
    fn rules(&self) -> Vec<String> {
        Vec::new()
    }
}

/// How a model describes itself to the user.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct About {
    pub name: String,
    pub summary: String,
    pub licence: String,
}

/// One part of an explanation: a heading, and the lines under it.
#[derive(Clone)]
pub struct Reason {
    pub heading: String,
    pub lines: Vec<String>,
}

impl Reason {
    pub(super) fn new(heading: &str, lines: Vec<String>) -> Self {
        Self {
            heading: heading.to_owned(),
            lines,
        }
    }

    /// Lists the rules that changed a word, or says that none did.
    pub(super) fn rules(mut fired: Vec<String>) -> Self {
        if fired.is_empty() {
            fired.push("None, so the word stays fluent.".to_owned());
        }
        Self::new("Rules that fired", fired)
    }
}
