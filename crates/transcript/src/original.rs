//! The user's own tiers, and the file that they came in. Both are kept to go out again with nothing lost.

use std::collections::BTreeMap;
use std::path::PathBuf;

use juncture_base::ContentHash;

use super::Interval;

/// A named row of labels, such as a TextGrid or an ELAN file holds beside the words.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Tier {
    pub name: String,
    /// The labels are points in time and not intervals, so their start and end are equal.
    pub points: bool,
    pub labels: Vec<Interval>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Original {
    pub file: OriginalFile,
    /// The tiers that Juncture added when it last wrote the file. Writing it again replaces them.
    pub own_tiers: Vec<String>,
    /// The role that each of the user's tiers was read in, both by name. A changed file is read in the same way.
    pub roles: BTreeMap<String, String>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum OriginalFile {
    /// The whole XML.
    Elan(String),
    Praat(Grid),
    /// The whole text.
    Chat(String),
}

/// A transcript's file, as it was when it was read.
#[derive(Clone, Debug, PartialEq)]
pub struct SourceFile {
    pub path: PathBuf,
    pub hash: ContentHash,
}

/// A TextGrid. Its tiers have their empty intervals too.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Grid {
    pub start: f64,
    pub end: f64,
    pub tiers: Vec<Tier>,
}
