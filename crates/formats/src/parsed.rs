//! What a reader is given, and what it makes of it: timed text, with its markup still in it.
//!
//! A time that the file does not give is `None`. The words get theirs in `placing.rs`.

use std::collections::HashMap;
use std::fmt;
use std::path::{Path, PathBuf};

use anyhow::Result;
use juncture_transcript::{OriginalFile, Tier, Timing, Transcript, Word};

use super::choices::Choices;
use super::limits;
use super::markup::Notation;
use super::report::Report;

/// A format that can be read.
pub struct Reader {
    pub name: &'static str,
    /// The format's extensions, in their usual case.
    pub extensions: &'static [&'static str],
    pub probe: fn(&Input) -> Certainty,
    pub read: fn(&Input, &mut Report) -> Result<Parsed>,
}

#[derive(Clone, Copy)]
pub struct Input<'a> {
    pub bytes: &'a [u8],
    /// The decoded file, with `\n` for its line ends. It is empty for a binary format.
    pub text: &'a str,
    /// The file's extension, in lower case.
    pub extension: &'a str,
    pub path: &'a Path,
    pub choices: &'a Choices,
}

impl<'a> Input<'a> {
    /// The lines that are not blank, with their places.
    pub fn lines(&self) -> impl Iterator<Item = (Place, &'a str)> + use<'a> {
        let numbered = self.text.lines().zip(1..);
        let filled = numbered.filter(|(line, _)| !line.trim().is_empty());
        filled.map(|(line, number)| (Place::Line(number), line))
    }

    /// The lines of a NIST format as fields, without the comments.
    pub fn records(&self) -> impl Iterator<Item = (Place, Vec<&'a str>)> + use<'a> {
        let is_comment = |line: &str| line.trim_start().starts_with([';', '#']);
        let lines = self.lines().filter(move |(_, line)| !is_comment(line));
        // A line with more fields is refused later, and must not fill the memory before that.
        let fields = |line: &'a str| {
            line.split_whitespace()
                .take(4 * limits::WORDS.most)
                .collect()
        };
        lines.map(move |(place, line)| (place, fields(line)))
    }

    /// Whether more than half of the first records pass a test.
    pub fn most_records(&self, fits: impl Fn(&[&str]) -> bool) -> bool {
        let firsts: Vec<_> = self.records().take(30).collect();
        let fitting = firsts.iter().filter(|(_, fields)| fits(fields));
        2 * fitting.count() > firsts.len()
    }
}

/// How sure a probe is that a file is of its format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Certainty {
    No,
    /// Nothing in the file rules the format out.
    Possible,
    /// The file's lines have the format's shape.
    Likely,
    /// The file names its format.
    Sure,
}

impl Certainty {
    pub fn when(self, holds: bool) -> Self {
        if holds { self } else { Self::No }
    }
}

/// Where in the file something stands, for a message.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Place {
    Line(usize),
    /// The place in a list, from 1.
    Item(usize),
    Time(f64),
}

impl fmt::Display for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Line(number) => write!(formatter, "line {number}"),
            Self::Item(number) => write!(formatter, "item {number}"),
            Self::Time(seconds) => write!(formatter, "at {seconds:.2} s"),
        }
    }
}

pub enum Parsed {
    Turns(Speech),
    /// A file's tiers, before it is decided which of them are speech.
    Tiers(Tiers),
    /// The format has a record for each word and tag, so nothing is left to work out.
    Transcript(Transcript),
    /// A transcript with the audio that it names.
    Project(Transcript, Vec<PathBuf>),
    /// A document's text, which may be in any of the text formats.
    Text(String),
}

/// Who says what, in the order of the file.
#[derive(Default)]
pub struct Speech {
    pub turns: Vec<Turn>,
    /// The markup's convention, if the format has one. Otherwise it is found from the text.
    pub notation: Option<Notation>,
    /// The order of the pieces means nothing, and the words are to be sorted by time.
    pub is_unordered: bool,
    /// The audio channels that the file gives its speakers.
    pub channels: HashMap<String, usize>,
    /// The file says which times are estimated, but not which of those are invented.
    pub leaves_timing_open: bool,
    /// Whether whole lines of the file are comments that start with `# `.
    pub has_hash_comments: bool,
    pub recording: String,
    /// The sound files that the file names, as paths or URLs. The best comes first.
    pub media: Vec<String>,
    /// The file itself, if it is to be written back.
    pub original: Option<OriginalFile>,
}

impl Speech {
    pub fn new(turns: Vec<Turn>) -> Self {
        Self {
            turns,
            ..Self::default()
        }
    }

    pub fn in_notation(mut self, notation: Notation) -> Self {
        self.notation = Some(notation);
        self
    }
}

/// Something that one speaker says without a break. Its words stay together, whatever overlaps them.
pub struct Turn {
    pub speaker: String,
    /// Whether it has its speaker only because the turn before it does.
    pub is_unlabelled: bool,
    pub start: Option<f64>,
    pub end: Option<f64>,
    pub pieces: Vec<Piece>,
    pub place: Place,
}

impl Turn {
    /// The speaker of a turn for which the file names nobody.
    pub const NAMELESS: &str = "";

    pub fn new(speaker: &str, place: Place) -> Self {
        Self {
            speaker: speaker.to_owned(),
            is_unlabelled: false,
            start: None,
            end: None,
            pieces: Vec::new(),
            place,
        }
    }

    pub fn saying(speaker: &str, text: &str, place: Place) -> Self {
        Self {
            pieces: vec![Piece::untimed(text, place)],
            ..Self::new(speaker, place)
        }
    }

    pub fn during(mut self, start: impl Into<Option<f64>>, end: impl Into<Option<f64>>) -> Self {
        self.start = start.into();
        self.end = end.into();
        self
    }
}

/// A stretch of a turn's text, which may turn out to hold one word, several or none.
pub struct Piece {
    /// The text, with whatever else the file says about it. The word's own times mean nothing until it is placed.
    pub word: Word,
    pub start: Option<f64>,
    pub end: Option<f64>,
    pub place: Place,
}

impl Piece {
    pub fn untimed(text: &str, place: Place) -> Self {
        Self::within(text, None, None, place)
    }

    /// The file gives these as the times of one word.
    pub fn word(
        text: &str,
        start: impl Into<Option<f64>>,
        end: impl Into<Option<f64>>,
        place: Place,
    ) -> Self {
        Self {
            word: Word::new(text, 0.0, 0.0),
            start: start.into(),
            end: end.into(),
            place,
        }
    }

    /// The text was said somewhere between these times.
    pub fn within(text: &str, start: Option<f64>, end: Option<f64>, place: Place) -> Self {
        let mut piece = Self::word(text, start, end, place);
        piece.word.timing = Timing::ESTIMATED;
        piece
    }

    /// Says that the times are a guess, and keeps the true edges that the file gave.
    pub fn mark_as_estimated(&mut self) {
        if !self.word.is_estimated() {
            self.word.timing = Timing::ESTIMATED;
        }
    }
}

#[derive(Default)]
pub struct Tiers {
    pub tiers: Vec<FileTier>,
    pub media: Vec<Vec<String>>,
    /// The file itself, if it is to be written back with our tiers added.
    pub original: Option<OriginalFile>,
}

/// A tier, with what the file says about it.
#[derive(Clone, Default)]
pub struct FileTier {
    /// Its labels are in order of time, and none is blank.
    pub tier: Tier,
    /// The participant that this tier names, or else the one that a tier above it names.
    pub participant: Option<String>,
    /// The place of the tier that it depends on.
    pub parent: Option<usize>,
    /// ELAN's linguistic type, or EXMARaLDA's category.
    pub type_name: String,
    /// Whether it is speech, if the file says so.
    pub is_speech: Option<bool>,
    /// Some of its labels have no times of their own, and share those of their parents evenly.
    pub is_divided: bool,
}
