//! Which tags a study counts, and whether a person or a model made them.

use juncture_transcript::{Layer, Source, Word};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Counting {
    #[default]
    All,
    /// Only the decisions that a person set or confirmed, or that came with the file.
    Reviewed,
}

impl Counting {
    pub fn new(only_reviewed: bool) -> Self {
        if only_reviewed {
            Self::Reviewed
        } else {
            Self::All
        }
    }

    /// Whether a word's decision on a layer counts. A layer that nobody has decided never counts.
    pub fn takes(self, word: &Word, layer: Layer) -> bool {
        let source = word.set_by[layer];
        match self {
            Self::All => source != Source::Unset,
            Self::Reviewed => source.is_human(),
        }
    }
}

/// Who made the decisions behind a figure.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Makers {
    person: bool,
    model: bool,
}

impl Makers {
    pub fn add(&mut self, source: Source) {
        self.person |= source.is_human();
        self.model |= source == Source::Machine;
    }

    pub fn join(&mut self, other: Self) {
        self.person |= other.person;
        self.model |= other.model;
    }

    /// The name that tables use.
    pub fn name(self) -> &'static str {
        match (self.person, self.model) {
            (true, true) => "both",
            (true, false) => "person",
            (false, true) => "model",
            (false, false) => "nobody",
        }
    }

    /// An abbreviation for a narrow column.
    pub fn letters(self) -> &'static str {
        match (self.person, self.model) {
            (true, true) => "PM",
            (true, false) => "P",
            (false, true) => "M",
            (false, false) => "",
        }
    }

    pub fn label(self) -> &'static str {
        match (self.person, self.model) {
            (true, true) => "tags by a person and a model",
            (true, false) => "tags by a person",
            (false, true) => "tags by a model",
            (false, false) => "no tags",
        }
    }
}
