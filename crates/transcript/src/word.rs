//! One word, with its times, its tags and who set them.

use std::sync::Arc;

use super::{AlignmentMark, FillerType, Layer, Named, Probs, Signatures, Source, Sources, Tags};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Word {
    /// The word as the file spelled it, with its case and punctuation.
    pub text: String,
    pub start: f64,
    pub end: f64,
    /// Where `start` and `end` come from.
    pub timing: Timing,
    pub phones: Vec<Interval>,
    pub tags: Tags,
    pub set_by: Sources,
    /// Which annotator set each tag.
    pub signed: Signatures,
    /// What a model made of the word, if one has seen it.
    pub probs: Option<Probs>,
    /// A person changed something here, as opposed to confirming it.
    pub corrected: bool,
    /// A person's remark on the word.
    pub note: String,
    pub alignment: Option<AlignmentMark>,
    /// How sure a recognizer was of the word. Most give a probability, and some a scale of their own.
    pub recognizer_score: Option<f64>,
    /// How well the aligner heard the word's letters at its place, from 0 to 1.
    pub fit: Option<f32>,
    /// A person typed the word in Juncture.
    pub typed: bool,
    /// A person ended the turn here, so the speaker's next word begins another.
    pub ends_turn: bool,
    /// What a colleague has in this word's place, while nobody has chosen between the two.
    pub theirs: Option<Arc<Vec<TheirWord>>>,
    pub heard: Option<Heard>,
    /// Whether a person or the voice model chose this word's speaker. It is unset if the file named the speaker.
    pub speaker_by: Source,
}

/// A word of a colleague's, with the name that its speaker has in our transcript.
#[derive(Clone, Debug, PartialEq)]
pub struct TheirWord {
    pub speaker: String,
    pub word: Word,
}

/// Where a word's times come from.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Timing {
    /// A person moved an edge of the word.
    Person,
    /// The file gave the times, or an aligner or a recognizer measured them.
    #[default]
    Given,
    /// The times are estimated from real ones nearby: the word is spread over a timed utterance, or placed between
    /// timed neighbours. The [`Edges`] say which of its own two times are those of the utterance.
    InUtterance(Edges),
    /// Nothing is known of when the word was said. Its times are invented, and only keep the words in order.
    Unknown,
}

impl Timing {
    /// Estimated from real times nearby, with neither edge known.
    pub const ESTIMATED: Self = Self::InUtterance(Edges::NONE);
}

/// What a speech model heard at the boundary after a word.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Heard {
    /// The log odds that a sentence ends.
    pub end: f32,
    /// The log odds that it is a question, if it ends.
    pub question: f32,
    /// The share of the nearby words that are said over another voice on the same channel.
    pub overlap: f32,
}

/// Which of a word's two times are real.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Edges {
    pub start: bool,
    pub end: bool,
}

impl Edges {
    pub const NONE: Self = Self {
        start: false,
        end: false,
    };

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
#[derive(Clone, Debug, PartialEq)]
pub struct Interval {
    pub label: String,
    pub start: f64,
    pub end: f64,
}

impl Interval {
    pub fn duration(&self) -> f64 {
        self.end - self.start
    }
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

    /// A word without times. Both are 0 until it is placed.
    pub fn untimed(text: impl Into<String>) -> Self {
        Self {
            timing: Timing::Unknown,
            ..Self::new(text, 0.0, 0.0)
        }
    }

    pub fn timing(&self) -> Timing {
        self.timing
    }

    pub fn set_timing(&mut self, timing: Timing) {
        self.timing = timing;
    }

    /// Whether the times are a guess, and so say nothing about durations.
    pub fn is_estimated(&self) -> bool {
        matches!(self.timing, Timing::InUtterance(_) | Timing::Unknown)
    }

    /// Those of an estimated word's times that are the edges of its utterance.
    pub fn true_edges(&self) -> Edges {
        match self.timing {
            Timing::InUtterance(edges) => edges,
            Timing::Person | Timing::Given | Timing::Unknown => Edges::NONE,
        }
    }

    /// Changes which of an estimated word's times are the edges of its utterance. A timed word stays as it is.
    pub fn change_true_edges(&mut self, change: impl FnOnce(&mut Edges)) {
        let mut edges = self.true_edges();
        change(&mut edges);
        if self.is_estimated() && edges != self.true_edges() {
            self.timing = Timing::InUtterance(edges);
        }
    }

    pub fn duration(&self) -> f64 {
        self.end - self.start
    }

    /// The text without its case and punctuation. A hyphen makes a fragment, so it counts, and a lone sign stays.
    pub fn letters(&self) -> String {
        letters_of(&self.text)
    }

    /// Whether its start is real: its own, or that of its utterance.
    pub fn starts_truly(&self) -> bool {
        !self.is_estimated() || self.true_edges().start
    }

    pub fn ends_truly(&self) -> bool {
        !self.is_estimated() || self.true_edges().end
    }

    /// Whether a person has typed the word and no aligner has looked for it yet.
    pub fn awaits_alignment(&self) -> bool {
        self.typed && self.fit.is_none() && self.timing != Timing::Person
    }

    /// Whether the speaker broke the word off, which is written with a hyphen: "th-".
    pub fn is_fragment(&self) -> bool {
        self.text.len() > 1 && self.text.ends_with('-')
    }

    /// The silence before `next`, unknown where the times on either side of it are a guess.
    pub fn pause_until(&self, next: &Word) -> Option<f64> {
        let gap = (next.start - self.end).max(0.0);
        if !self.is_estimated() && !next.is_estimated() {
            return Some(gap);
        }
        let ends_truly = !self.is_estimated() || self.true_edges().end;
        let starts_truly = !next.is_estimated() || next.true_edges().start;
        (ends_truly && starts_truly && gap >= SHORTEST_GAP).then_some(gap)
    }

    /// Whether a person has left a note on the word, or the aligner a mark.
    pub fn has_remark(&self) -> bool {
        !self.note.is_empty() || self.alignment.is_some()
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

    /// The model's probability that the tag shown on `layer`, or its absence, is right. An SU's type counts.
    pub fn confidence(&self, layer: Layer) -> Option<f32> {
        let probs = self.probs.as_ref()?;
        Some(match self.tags.su {
            Some(su_type) if layer == Layer::Su => probs.su[su_type as usize],
            _ if self.tags.has(layer) => probs.of(layer),
            _ => 1.0 - probs.of(layer),
        })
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

pub(crate) fn letters_of(text: &str) -> String {
    let mut letters = text.to_lowercase().replace('’', "'");
    let is_a_mark = |c: char| c.is_ascii_punctuation() || "…—–“”‘«»¿¡。，、？！：；،؟।".contains(c);
    if letters.contains(char::is_alphanumeric) {
        letters.retain(|c| !is_a_mark(c) || "-'".contains(c));
    }
    letters
}
