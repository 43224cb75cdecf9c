//! What the scanners make of a text.

use std::collections::BTreeMap;
use std::ops::Range;

use juncture_transcript::{BreakType, EditType, FillerType, Mark, SuType};

use crate::choices::listed;
use crate::conventions::Meaning;
use crate::report::Report;

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Word(String),
    /// Punctuation that joins the word before it.
    Closing(String),
    /// Punctuation that joins the word after it, as `¿` does.
    Opening(String),
    Omitted(Omission, String),
    /// The words from here to the `Interruption` are an edit region.
    OpenRepair,
    Interruption(Option<EditType>),
    CloseRepair,
    OpenBraces(Braces),
    CloseBraces,
    /// With `None`, the unit's own words and punctuation give its type.
    EndUnit(Option<SuType>),
    Break(BreakType),
}

/// A mark in plain text, whose meaning a corpus's conventions may state.
pub struct FoundMark {
    /// Its name in the conventions, such as `[…]`.
    pub kind: String,
    /// Where it stands in the turn's text.
    pub whole: Range<usize>,
    /// The part of it without the brackets.
    pub inside: Range<usize>,
    /// Its meaning unless the conventions give another.
    pub usual: Meaning,
    /// Some corpora put speech in such a mark, so a person is told if it is left out.
    pub may_be_speech: bool,
    /// A breath can fall inside a word, as in "w(h)ord".
    pub is_inside_a_word: bool,
}

impl FoundMark {
    /// A mark without brackets.
    pub fn token(kind: &str, range: Range<usize>, usual: Meaning) -> Self {
        Self {
            kind: kind.to_owned(),
            whole: range.clone(),
            inside: range,
            usual,
            may_be_speech: false,
            is_inside_a_word: false,
        }
    }
}

/// What the words in a pair of braces are.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Braces {
    Filler(FillerType),
    /// A filled pause if they are spelled as one, and else a filler of this type.
    PauseOr(FillerType),
    Marked(Mark),
    /// Such as the Treebank's conjunctions.
    NoFiller,
}

/// The conventions that change what a sign means.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Style {
    /// Square brackets hold comments and noises.
    Ordinary,
    /// Square brackets hold speech that overlaps, as in CORAAL.
    Overlaps,
    /// Conversation analysis after Jefferson.
    Jefferson,
    /// GAT 2, in which a final hyphen marks level pitch and no fragment.
    Gat,
    /// Du Bois's discourse transcription, as in the Santa Barbara corpus.
    DuBois,
}

impl Style {
    /// Whether signs inside words mark how they were said.
    pub fn marks_delivery(self) -> bool {
        matches!(self, Self::Jefferson | Self::Gat | Self::DuBois)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Omission {
    Comment,
    Pause,
    Tag,
    Sign,
}

impl Omission {
    fn name(self) -> &'static str {
        match self {
            Self::Comment => "noises and comments",
            Self::Pause => "pauses",
            Self::Tag => "tags",
            Self::Sign => "signs that stand alone",
        }
    }
}

/// Counts what was not taken for words.
#[derive(Default)]
pub struct Omissions(BTreeMap<Omission, Tally>);

#[derive(Default)]
struct Tally {
    count: usize,
    examples: Vec<String>,
}

impl Omissions {
    pub fn add(&mut self, kind: Omission, text: String) {
        const EXAMPLES: usize = 20;
        let tally = self.0.entry(kind).or_default();
        tally.count += 1;
        if tally.examples.len() < EXAMPLES && !tally.examples.contains(&text) {
            tally.examples.push(text);
        }
    }

    pub fn report(self, report: &mut Report) {
        for (kind, tally) in self.0 {
            let examples = listed(&tally.examples);
            report.left_out(format!("{} ({}): {examples}", kind.name(), tally.count));
        }
    }
}
