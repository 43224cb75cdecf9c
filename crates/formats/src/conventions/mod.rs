//! What a corpus states once for all of its files: what its marks mean, which labels are no speakers, and so on.

mod file;

use std::collections::BTreeMap;

use encoding_rs::Encoding;

pub use self::file::{CONVENTIONS_FILE, conventions_file_of, with_conventions_of};
use crate::choices::Role;

/// An entry that a file has no use for is passed over, since the files of a corpus differ.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Conventions {
    /// The encoding of the files that are not Unicode.
    pub encoding: Option<&'static Encoding>,
    /// The units of time in a second, for the files whose words have possible lengths in that unit.
    pub time_unit: Option<f64>,
    /// By the kind of mark, such as `[…]`, or by one mark as it is written, such as `[sic]`.
    pub marks: BTreeMap<String, Meaning>,
    /// By the label as it stands before a turn.
    pub labels: BTreeMap<String, LabelRole>,
    /// By the name of the tier or column.
    pub roles: BTreeMap<String, Role>,
}

impl Conventions {
    /// Adds the entries of `newer`, which count before these.
    pub fn overruled_by(mut self, newer: &Self) -> Self {
        self.encoding = newer.encoding.or(self.encoding);
        self.time_unit = newer.time_unit.or(self.time_unit);
        self.marks.extend(newer.marks.clone());
        self.labels.extend(newer.labels.clone());
        self.roles.extend(newer.roles.clone());
        self
    }
}

/// What a mark in a text stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Meaning {
    Said,
    Comment,
    /// Its words were said, and are a filler.
    Filler,
    /// Its words were said, and are an edit region.
    Edit,
    /// Its words were said, and are an aside.
    Aside,
    /// It is no word, and an SU ends before it.
    UnitEnd,
}

impl Meaning {
    pub const ALL: [Self; 6] = [
        Self::Said,
        Self::Comment,
        Self::Filler,
        Self::Edit,
        Self::Aside,
        Self::UnitEnd,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Said => "said",
            Self::Comment => "comment",
            Self::Filler => "filler",
            Self::Edit => "edit",
            Self::Aside => "aside",
            Self::UnitEnd => "SU end",
        }
    }
}

/// What a label before a turn stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LabelRole {
    Speaker,
    /// It names no speaker, and the text after it is left out.
    Comment,
    /// It names no speaker: the one who was speaking says it, and the text after it.
    Said,
}

impl LabelRole {
    pub const ALL: [Self; 3] = [Self::Speaker, Self::Comment, Self::Said];

    pub fn name(self) -> &'static str {
        match self {
            Self::Speaker => "speaker",
            Self::Comment => "comment",
            Self::Said => "said",
        }
    }
}
