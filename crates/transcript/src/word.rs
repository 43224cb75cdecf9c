//! One word, with its times, its tags and who set them.

use serde::{Deserialize, Serialize};

use super::omission::is_default;
use super::{FillerType, Layer, Named, Probs, Signatures, Source, Sources, Tags};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Word {
    /// As it came in, with its case and punctuation.
    pub text: String,
    pub start: f64,
    pub end: f64,
    /// The times are a guess from the neighbours, and say nothing about durations.
    #[serde(default, skip_serializing_if = "is_default")]
    pub estimated: bool,
    /// Those of an estimated word's times that the file gave, as the edges of its utterance.
    #[serde(default, skip_serializing_if = "is_default")]
    pub true_edges: Edges,
    #[serde(default, skip_serializing_if = "is_default")]
    pub phones: Vec<Interval>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub tags: Tags,
    #[serde(default, skip_serializing_if = "is_default")]
    pub set_by: Sources,
    #[serde(default, skip_serializing_if = "is_default")]
    pub signed: Signatures,
    /// What a model made of the word, if one has seen it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub probs: Option<Probs>,
    /// A person changed a tag here, as opposed to confirming it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub corrected: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub note: String,
    /// How sure a recognizer was of the word, on its own scale.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub recognizer_score: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub heard: Option<Heard>,
    /// Who said whose word it is. It is unset where the file did.
    #[serde(default, skip_serializing_if = "is_default")]
    pub speaker_by: Source,
}

/// Where a word's times come from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Timing {
    /// The file gave them, or an aligner or a recognizer measured them.
    #[default]
    Given,
    /// They are spread over a timed utterance. These edges of the word are the utterance's own.
    InUtterance(Edges),
    /// They only keep the words in order.
    Unknown,
}

/// What a speech model heard at the boundary after a word.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Heard {
    /// The log odds that a sentence ends.
    pub end: f32,
    /// The log odds that it is a question, if it ends.
    pub question: f32,
    /// The share of the nearby words that are said over another voice on the same channel.
    pub overlap: f32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Edges {
    pub start: bool,
    pub end: bool,
}

impl Edges {
    /// The edges as the word table writes them.
    pub fn name(self) -> &'static str {
        match (self.start, self.end) {
            (true, true) => "both",
            (true, false) => "start",
            (false, true) => "end",
            (false, false) => "-",
        }
    }

    pub fn from_name(name: &str) -> Self {
        Self {
            start: matches!(name, "start" | "both"),
            end: matches!(name, "end" | "both"),
        }
    }
}

/// Subtitles are cut anywhere, and made to touch. So a shorter gap between utterances, in seconds, says nothing.
const SHORTEST_GAP: f64 = 0.15;

/// A labelled stretch of time: a phone, or a label on a tier.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Interval {
    pub label: String,
    pub start: f64,
    pub end: f64,
}

impl Word {
    pub fn new(text: impl Into<String>, start: f64, end: f64) -> Self {
        Self {
            text: text.into(),
            start,
            end,
            ..Self::default()
        }
    }

    /// A word whose times [`super::Transcript::arrange`] is to estimate.
    pub fn untimed(text: impl Into<String>) -> Self {
        Self {
            estimated: true,
            ..Self::new(text, f64::NAN, f64::NAN)
        }
    }

    pub fn timing(&self) -> Timing {
        match (self.estimated, self.true_edges == Edges::default()) {
            (false, _) => Timing::Given,
            (true, false) => Timing::InUtterance(self.true_edges),
            (true, true) => Timing::Unknown,
        }
    }

    pub fn set_timing(&mut self, timing: Timing) {
        self.estimated = timing != Timing::Given;
        self.true_edges = match timing {
            Timing::InUtterance(edges) => edges,
            Timing::Given | Timing::Unknown => Edges::default(),
        };
    }

    /// Whether the times are a guess, and so say nothing about durations.
    pub fn is_estimated(&self) -> bool {
        self.estimated
    }

    /// Those of an estimated word's times that are the edges of its utterance.
    pub fn true_edges(&self) -> Edges {
        self.true_edges
    }

    pub fn duration(&self) -> f64 {
        self.end - self.start
    }

    /// Whether the speaker broke the word off, which is written with a hyphen: "th-".
    pub fn is_fragment(&self) -> bool {
        self.text.len() > 1 && self.text.ends_with('-')
    }

    /// The silence before `next`, unknown where the times on either side of it are a guess.
    pub fn pause_until(&self, next: &Word) -> Option<f64> {
        let gap = (next.start - self.end).max(0.0);
        if !self.estimated && !next.estimated {
            return Some(gap);
        }
        let ends_truly = !self.estimated || self.true_edges.end;
        let starts_truly = !next.estimated || next.true_edges.start;
        (ends_truly && starts_truly && gap >= SHORTEST_GAP).then_some(gap)
    }

    /// Whether a person stands behind every layer.
    pub fn is_reviewed(&self) -> bool {
        Layer::ALL
            .iter()
            .all(|&layer| self.set_by[layer].is_human())
    }

    /// What is not scored needs no review.
    pub fn needs_review(&self) -> bool {
        !self.is_reviewed() && self.tags.marks.unscored.is_none()
    }

    /// The model's probability that the tag shown on `layer`, or its absence, is right.
    pub fn confidence(&self, layer: Layer) -> Option<f32> {
        let p = self.probs.as_ref()?.of(layer);
        Some(if self.tags.has(layer) { p } else { 1.0 - p })
    }

    /// How many of the machine's decisions on this word are expected to be wrong.
    pub fn expected_errors(&self) -> f32 {
        if self.tags.marks.unscored.is_some() {
            return 0.0;
        }
        Layer::ALL
            .iter()
            .filter(|&&layer| self.set_by[layer] == Source::Machine)
            .filter_map(|&layer| self.confidence(layer))
            .map(|confidence| 1.0 - confidence)
            .sum()
    }

    /// Whether it has a tag that no model predicts.
    pub fn uses_whole_scheme(&self) -> bool {
        !self.tags.marks.is_empty() || self.tags.filler == Some(FillerType::DiscourseResponse)
    }

    /// Whether some layer of the word has this source.
    pub fn has_source(&self, source: Source) -> bool {
        Layer::ALL.iter().any(|&layer| self.set_by[layer] == source)
    }
}
