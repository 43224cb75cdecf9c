//! The names to take out, their pseudonyms, and where a text has them.

use std::collections::HashMap;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use juncture_base::files::{self, shown};
use juncture_formats::rewrite::{Hit, Rewriting};
use juncture_formats::text::{cell, needs_guard};

use super::search::{Search, keep_brackets_paired};
use super::tokens::{folded, tokens};

const HEADER: &str = "name\tpseudonym";
/// These name nobody by themselves, so they are replaced only beside the rest of a name.
const GENERIC: &str = "mr mrs ms miss dr doctor prof professor sir st saint jr sr the of and de del della der den di da du la le \
    van von al el bin ibn new old north south east west upper lower great little san santa los las fort port lake mount \
    street road avenue lane drive square city county park hill river valley bay beach island hospital clinic school college \
    university centre center general church company bank";
pub const NUMBER_WORDS: &str = "oh zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen \
    sixteen seventeen eighteen nineteen twenty thirty forty fifty sixty seventy eighty ninety hundred thousand double";
/// What each letter of a name that is spelled out becomes.
const LETTER: &str = "X";
const SHORTEST_HALF: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Name,
    Place,
    Number,
}

impl Kind {
    /// A text is a number or a name. Only its context can show a place.
    pub fn of(text: &str) -> Self {
        if parts_of(text).all(|part| is_a_number(&folded(part))) {
            Self::Number
        } else {
            Self::Name
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Name => "Name",
            Self::Place => "Place",
            Self::Number => "Number",
        }
    }
}

/// The names to take out. Each word of a name has one pseudonym wherever it stands, so the number of words stays.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Pseudonyms {
    /// Each name as it was given, with its pseudonym.
    rows: Vec<(String, String)>,
    /// The pseudonym of each part, by its letters.
    of_parts: HashMap<String, String>,
    /// What to look for, by its first part: the letters of each part, with what they become.
    phrases: HashMap<String, Vec<Vec<(String, String)>>>,
}

fn parts_of(name: &str) -> impl Iterator<Item = &str> {
    let parts = name.split(|c: char| c.is_whitespace() || c.is_ascii_punctuation() && c != '\'');
    parts.filter(|part| !folded(part).is_empty())
}

pub fn is_a_number(letters: &str) -> bool {
    letters.chars().all(char::is_numeric) || NUMBER_WORDS.split(' ').any(|word| word == letters)
}

pub fn is_generic(letters: &str) -> bool {
    letters.len() == 1 || is_a_number(letters) || GENERIC.split(' ').any(|word| word == letters)
}

impl Pseudonyms {
    /// Adds a name, which may be followed by `=` and a pseudonym. A word that has a pseudonym already keeps it.
    pub fn add(&mut self, given: &str, kind: Kind) -> Result<()> {
        let (name, wanted) = given.split_once('=').unwrap_or((given, ""));
        let name = name.trim().trim_end_matches("'s").trim_end_matches("’s");
        let parts: Vec<String> = parts_of(name).map(folded).collect();
        ensure!(
            parts.concat().len() > 1,
            "\"{given}\" is too short to be taken out as a name"
        );
        let wanted: Vec<&str> = wanted.split_whitespace().collect();
        ensure!(
            wanted
                .concat()
                .chars()
                .all(|c| c.is_alphanumeric() || "-_".contains(c)),
            "the pseudonym in \"{given}\" may have only letters, digits, - and _"
        );

        let mut phrase = Vec::new();
        for (place, part) in parts.iter().enumerate() {
            let pseudonym = match wanted.len() {
                0 => self.unused(kind),
                count if count == parts.len() => wanted[place].to_owned(),
                _ => wanted.join("_"),
            };
            let known = self
                .of_parts
                .entry(part.clone())
                .or_insert(pseudonym.clone());
            ensure!(
                wanted.is_empty() || *known == pseudonym,
                "a word of \"{name}\" has the pseudonym {known} already"
            );
            phrase.push((part.clone(), known.clone()));
        }
        let pseudonyms: Vec<&str> = phrase
            .iter()
            .map(|(_, pseudonym)| pseudonym.as_str())
            .collect();
        if !self
            .rows
            .iter()
            .any(|(known, _)| parts_of(known).map(folded).eq(parts.iter().cloned()))
        {
            self.rows.push((name.to_owned(), pseudonyms.join(" ")));
        }

        self.look_for(vec![(parts.concat(), pseudonyms.concat())]);
        for part in phrase.iter().filter(|(letters, _)| !is_generic(letters)) {
            self.look_for(vec![part.clone()]);
            if part.0.len() > 2 && part.0.is_ascii() {
                self.look_for(
                    part.0
                        .chars()
                        .map(|letter| (letter.to_string(), LETTER.to_owned()))
                        .collect(),
                );
            }
        }
        self.look_for(phrase);
        if let Some(clash) = self
            .of_parts
            .values()
            .find(|pseudonym| !self.find(pseudonym, false).is_empty())
        {
            bail!("the pseudonym {clash} is one of the names to take out");
        }
        Ok(())
    }

    /// NameA to NameZ, and then NameAA.
    fn unused(&self, kind: Kind) -> String {
        let numbered = |mut number: usize| {
            let mut letters = String::new();
            while number > 0 {
                letters.insert(0, char::from(b'A' + ((number - 1) % 26) as u8));
                number = (number - 1) / 26;
            }
            format!("{}{letters}", kind.name())
        };
        let is_free = |pseudonym: &String| !self.of_parts.values().any(|taken| taken == pseudonym);
        (1..).map(numbered).find(is_free).unwrap_or_default()
    }

    fn look_for(&mut self, phrase: Vec<(String, String)>) {
        let phrases = self.phrases.entry(phrase[0].0.clone()).or_default();
        if !phrases.contains(&phrase) {
            phrases.push(phrase);
            phrases.sort_by_key(|phrase| std::cmp::Reverse(phrase.len()));
        }
    }

    /// Each name with its pseudonym.
    pub fn rows(&self) -> &[(String, String)] {
        &self.rows
    }

    /// The letters of the words that are replaced wherever they stand.
    pub(super) fn distinctive_parts(&self) -> impl Iterator<Item = &str> {
        self.of_parts
            .keys()
            .map(String::as_str)
            .filter(|part| !is_generic(part))
    }

    pub(super) fn has_numbers(&self) -> bool {
        self.of_parts
            .keys()
            .any(|part| part.contains(char::is_numeric))
    }

    pub(super) fn is_a_pseudonym(&self, letters: &str) -> bool {
        self.of_parts
            .values()
            .any(|pseudonym| folded(pseudonym) == letters)
    }

    /// The names in a text, in any case and with or without accents. In a file that has a row for each word, the parts
    /// of a name may stand anywhere on lines that follow each other.
    pub fn find(&self, text: &str, has_a_row_a_word: bool) -> Vec<Hit> {
        let search = Search {
            text,
            tokens: tokens(text),
            has_a_row_a_word,
        };
        let mut hits: Vec<Hit> = Vec::new();
        for first in 0..search.tokens.len() {
            let found = search
                .spellings(first)
                .into_iter()
                .rev()
                .find_map(|(letters, ..)| {
                    self.phrases
                        .get(&letters)?
                        .iter()
                        .find_map(|phrase| search.phrase_at(first, phrase))
                });
            let token = &search.tokens[first];
            let run_together = || {
                Some(vec![(
                    token.range.clone(),
                    self.of_two_names(&token.letters)?,
                )])
            };
            hits.extend(found.or_else(run_together).into_iter().flatten());
        }
        // Of hits that overlap, the one that was found first is part of the longer name.
        hits.sort_by_key(|(range, _)| range.start);
        hits.dedup_by(|later, earlier| later.0.start < earlier.0.end);
        hits.iter_mut()
            .for_each(|hit| keep_brackets_paired(text, hit));
        hits
    }

    /// A plain text with its names replaced.
    pub(super) fn replace_in(&self, text: &str) -> String {
        Rewriting {
            find: &|text| self.find(text, false),
            hidden: &[],
            path: Path::new(""),
            audio: &[],
        }
        .text(text)
    }

    /// The pseudonym of two names that are run together, as in a file's name.
    fn of_two_names(&self, letters: &str) -> Option<String> {
        let of_part = |part: &str| self.of_parts.get(part).filter(|_| !is_generic(part));
        let mut halves = (SHORTEST_HALF..=letters.len().checked_sub(SHORTEST_HALF)?)
            .filter_map(|at| letters.split_at_checked(at));
        halves.find_map(|(first, second)| Some(of_part(first)?.clone() + of_part(second)?))
    }

    /// Reads a table that [`Self::save`] wrote. Without one, there are no names.
    pub fn load(table: &Path) -> Result<Self> {
        let mut pseudonyms = Self::default();
        if !table.exists() {
            return Ok(pseudonyms);
        }
        let text = juncture_formats::read_text_file(table)?;
        let mut lines = text
            .lines()
            .zip(1..)
            .filter(|(line, _)| !line.trim().is_empty());
        let header = lines.next().map_or(HEADER, |(line, _)| line.trim());
        ensure!(
            header == HEADER,
            "{}: this is no table of pseudonyms, which starts with the columns name and pseudonym",
            shown(table)
        );
        for (line, number) in lines {
            let mut cells = line.split('\t').map(|cell| cell.trim().trim_matches('"'));
            let (name, pseudonym) = (
                cells.next().unwrap_or_default().trim_start_matches('\''),
                cells.next().unwrap_or_default(),
            );
            let added = pseudonyms.add(&format!("{name}={pseudonym}"), Kind::of(name));
            added.with_context(|| format!("{}: line {number}", shown(table)))?;
        }
        Ok(pseudonyms)
    }

    /// Only its owner can read the table.
    pub(super) fn save(&self, table: &Path) -> Result<()> {
        let mut text = format!("{HEADER}\n");
        for (name, pseudonym) in &self.rows {
            let guard = if needs_guard(name) { "'" } else { "" };
            text += &format!("{guard}{}\t{pseudonym}\n", cell(name));
        }
        files::write_private(table, text.as_bytes())
    }
}
