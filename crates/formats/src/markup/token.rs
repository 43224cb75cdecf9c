//! What the scanners make of a text.

use std::collections::BTreeMap;

use juncture_transcript::{BreakType, EditType, FillerType, Mark, SuType};

use crate::choices::listed;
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
    Stamp,
    Sign,
}

impl Omission {
    fn name(self) -> &'static str {
        match self {
            Self::Comment => "noises and comments",
            Self::Pause => "pauses",
            Self::Tag => "tags",
            Self::Stamp => "time stamps inside the text",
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
        const EXAMPLES: usize = 8;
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
