//! How a file was read: its format, what each tier or column was taken for, and all that was assumed or left out.

use std::collections::{BTreeMap, HashSet};
use std::fmt::Display;
use std::path::PathBuf;

use encoding_rs::Encoding;
use juncture_base::{Diagnostic, DiagnosticKind, Remedy};

use super::choices::{Role, listed};
use super::conventions::{Conventions, LabelRole, Meaning};

/// More notes than this are only counted, so that a hopeless file cannot fill the memory with them.
const MOST_NOTES: usize = 1000;
/// So many problems are printed unasked. `juncture info` prints the rest.
const PROBLEMS_SHOWN: usize = 10;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Report {
    /// Such as "ELAN", or "Recognizer's JSON (Deepgram)".
    pub format: String,
    /// The file's tiers or columns, whose roles a person may change.
    pub parts: Vec<Part>,
    /// The file's units of time in a second, if it does not state them. A person may change it.
    pub time_unit: Option<f64>,
    /// The encoding of a file that is not Unicode and does not state its own. A person may change it.
    pub encoding: Option<&'static Encoding>,
    /// The language that the file's header names.
    pub language: Option<juncture_transcript::Language>,
    /// The kinds of mark in the text, whose meanings a person may change.
    pub marks: Vec<FoundMarks>,
    /// The labels before the turns, in a format without tiers. A person may say that one is no speaker.
    pub labels: Vec<FoundLabel>,
    /// The file of conventions that was applied.
    pub conventions_file: Option<PathBuf>,
    /// What was chosen or assumed beyond that file, and could be kept in it.
    pub unkept: Conventions,
    silences: BTreeMap<String, usize>,
    notes: Vec<Note>,
    /// The problems past the limit on notes.
    pub further_problems: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Part {
    pub kind: PartKind,
    /// No two parts of a file have the same name.
    pub name: String,
    pub role: Role,
    /// Why it has that role.
    pub reason: &'static str,
    /// Its first few labels or cells.
    pub sample: String,
}

/// The marks of one kind that were taken for the same thing.
#[derive(Clone, Debug, PartialEq)]
pub struct FoundMarks {
    /// Its name in the conventions, such as `[…]`.
    pub kind: String,
    pub meaning: Meaning,
    pub count: usize,
    /// The first that differ from each other.
    pub examples: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct FoundLabel {
    pub name: String,
    pub role: LabelRole,
    /// The text after it, where it first stands.
    pub sample: String,
}

impl FoundMarks {
    /// The first few examples, on one short line.
    pub fn sample(&self) -> String {
        sample(self.examples.iter().map(String::as_str))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PartKind {
    Tier,
    Column,
}

impl PartKind {
    /// The roles that a person can give it.
    pub fn roles(self) -> &'static [Role] {
        use Role::*;
        match self {
            Self::Tier => &[Speech, Phones, Speaker, Other],
            Self::Column => &[Speech, Speaker, Start, End, Duration, Tier, Other],
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
struct Note {
    diagnostic: Diagnostic,
    /// The place and the message in one line.
    line: String,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum NoteKind {
    /// The file left something open, and the reader chose.
    Guess,
    /// Something in the file was wrong, and was mended or left out.
    Problem,
    /// Something that is plainly not speech was not read as words.
    LeftOut,
}

impl NoteKind {
    pub const ALL: [Self; 3] = [Self::Guess, Self::Problem, Self::LeftOut];

    pub fn diagnostic_kind(self) -> DiagnosticKind {
        match self {
            Self::Guess => DiagnosticKind::Guess,
            Self::Problem => DiagnosticKind::Problem,
            Self::LeftOut => DiagnosticKind::LeftOut,
        }
    }

    pub fn heading(self) -> &'static str {
        match self {
            Self::Guess => "Assumed",
            Self::Problem => "Problems",
            Self::LeftOut => "Not read as words",
        }
    }
}

impl Report {
    pub fn guess(&mut self, text: impl Display) {
        self.add(Diagnostic::new(DiagnosticKind::Guess, text));
    }

    /// A guess that a person can overrule.
    pub fn guess_with_remedy(&mut self, remedy: Remedy, text: impl Display) {
        self.add(Diagnostic::new(DiagnosticKind::Guess, text).with_remedy(remedy));
    }

    pub fn problem(&mut self, place: impl Display, text: impl Display) {
        if self.notes.len() >= MOST_NOTES {
            self.further_problems += 1;
        } else {
            self.add(Diagnostic::new(DiagnosticKind::Problem, text).at(place));
        }
    }

    pub fn left_out(&mut self, text: impl Display) {
        if self.notes.len() < MOST_NOTES {
            self.add(Diagnostic::new(DiagnosticKind::LeftOut, text));
        }
    }

    /// Counts an aligner's label for silence, such as `sp`.
    pub(crate) fn count_silence(&mut self, label: &str) {
        *self.silences.entry(label.to_owned()).or_default() += 1;
    }

    /// Makes one note of all the labels for silence.
    pub(crate) fn list_silences(&mut self) {
        let silences = std::mem::take(&mut self.silences);
        let count: usize = silences.values().sum();
        if count > 0 {
            let labels = listed(&Vec::from_iter(silences.into_keys()));
            self.left_out(format!("labels for silence ({count}): {labels}"));
        }
    }

    fn add(&mut self, diagnostic: Diagnostic) {
        let line = diagnostic.to_string();
        self.notes.push(Note { diagnostic, line });
    }

    /// A name that no part has yet: the given one, or that with a number.
    pub fn free_name(&self, name: &str) -> String {
        let taken: HashSet<&str> = self.parts.iter().map(|part| part.name.as_str()).collect();
        juncture_base::free_name(
            name.to_owned(),
            |number| format!("{name} ({number})"),
            |free| taken.contains(free.as_str()),
        )
    }

    /// Names the program or the dialect, after the format's name.
    pub fn name_variant(&mut self, variant: &str) {
        self.format += &format!(" ({variant})");
    }

    /// Every note, in the order in which the reader made them.
    pub fn notes(&self) -> impl Iterator<Item = &Diagnostic> {
        self.notes.iter().map(|note| &note.diagnostic)
    }

    /// The notes of one kind, each as a line that starts with its place.
    pub fn notes_of(&self, kind: NoteKind) -> impl Iterator<Item = &str> {
        let notes = self
            .notes
            .iter()
            .filter(move |note| note.diagnostic.kind == kind.diagnostic_kind());
        notes.map(|note| note.line.as_str())
    }

    /// The heading for the list of tiers or columns, if the file has any.
    pub fn parts_heading(&self) -> Option<&'static str> {
        match [self.parts.first()?.kind, self.parts.last()?.kind] {
            [PartKind::Tier, PartKind::Tier] => Some("Tiers"),
            [PartKind::Column, PartKind::Column] => Some("Columns"),
            _ => Some("Columns and tiers"),
        }
    }

    pub fn has_guesses(&self) -> bool {
        self.notes_of(NoteKind::Guess).next().is_some()
    }

    /// What a person is told without asking: the guesses, the first problems, and a count of the others.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let of_kind = |kind| self.notes().filter(move |note| note.kind == kind).cloned();
        let mut all: Vec<Diagnostic> = of_kind(DiagnosticKind::Guess).collect();
        let mut problems = of_kind(DiagnosticKind::Problem);
        all.extend(problems.by_ref().take(PROBLEMS_SHOWN));
        let others = problems.count() + self.further_problems;
        if others > 0 {
            let count = Diagnostic::new(
                DiagnosticKind::Problem,
                format_args!("there are {others} more problems"),
            );
            all.push(count.with_remedy(Remedy::SeeHowItWasRead));
        }
        all
    }
}

/// The first few of some texts, on one short line.
pub fn sample<'a>(texts: impl Iterator<Item = &'a str>) -> String {
    const LETTERS: usize = 48;
    let filled = texts.map(str::trim).filter(|text| !text.is_empty());
    let firsts: Vec<&str> = filled.take(8).collect();
    let line = firsts.join(" | ").replace(char::is_control, " ");
    let mut short: String = line.chars().take(LETTERS).collect();
    if short.len() < line.len() {
        short.push('…');
    }
    short
}
