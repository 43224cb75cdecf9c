//! The last check: reads the copies from the disk, and looks for the names and for spellings near them.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use anyhow::Result;
use juncture_formats::rewrite::{Rewriting, rewrite_file, rewrite_transcript};
use juncture_formats::{Choices, Document};
use juncture_transcript::spelling::Case;

use super::pseudonyms::Pseudonyms;
use super::tokens::tokens;

/// A name of fewer letters is within a letter of many common words.
const SHORT_NAME: usize = 4;
/// A name of this many letters may be two letters off.
const LONG_NAME: usize = 7;
const SHORTEST_FRAGMENT: usize = 2;

/// A word of the copies that may be a name in another spelling.
#[derive(Clone, Debug, PartialEq)]
pub struct NearSpelling {
    pub spelling: String,
    /// The word of a name that it is near, in small letters.
    pub near: String,
    pub files: BTreeSet<PathBuf>,
}

pub struct Check<'a> {
    pseudonyms: &'a Pseudonyms,
    /// Each spelling in the copies, with the files that have it. A fragment ends in its hyphen.
    spellings: BTreeMap<String, BTreeSet<PathBuf>>,
}

impl<'a> Check<'a> {
    pub fn new(pseudonyms: &'a Pseudonyms) -> Self {
        Self {
            pseudonyms,
            spellings: BTreeMap::new(),
        }
    }

    /// The names that are in a file, or in its path inside `folder`. `document` is the file as it was read, if it is a transcript.
    pub fn names_in(
        &mut self,
        path: &Path,
        folder: &Path,
        document: Option<Document>,
    ) -> Result<BTreeSet<String>> {
        let found = RefCell::new((BTreeSet::new(), BTreeSet::new()));
        let look = |text: &str| {
            let (names, spellings) = &mut *found.borrow_mut();
            names.extend(
                self.pseudonyms
                    .find(text, false)
                    .into_iter()
                    .map(|(range, _)| text[range].to_owned()),
            );
            for token in tokens(text) {
                let is_a_fragment = text[token.range.end..]
                    .strip_prefix('-')
                    .is_some_and(|rest| !rest.starts_with(char::is_alphanumeric));
                spellings.insert(
                    text[token.range.start..token.range.end + usize::from(is_a_fragment)]
                        .to_owned(),
                );
            }
            Vec::new()
        };
        let looking = Rewriting {
            find: &look,
            hidden: &[],
            path,
            audio: &[],
        };
        look(&juncture_base::files::shown(
            path.strip_prefix(folder).unwrap_or(path),
        ));
        if !juncture_audio::has_audio_name(path) {
            let original = document
                .as_ref()
                .and_then(|document| document.transcript.original.as_deref());
            // Only a TextGrid has bare words in its syntax. Any other file is searched whole, with its links.
            let grid = original.filter(|original| {
                matches!(original.file, juncture_transcript::OriginalFile::Praat(_))
            });
            if !document
                .as_ref()
                .is_some_and(|document| document.is_project)
            {
                rewrite_file(&std::fs::read(path)?, grid, None, &looking)?;
            }
        }
        if let Some(mut document) = document {
            rewrite_transcript(&mut document.transcript, &looking)?;
        }

        let (names, spellings) = found.into_inner();
        for spelling in spellings {
            self.spellings
                .entry(spelling)
                .or_default()
                .insert(path.to_owned());
        }
        Ok(names)
    }

    pub fn near_spellings(self) -> Vec<NearSpelling> {
        let mut parts: Vec<&str> = self.pseudonyms.distinctive_parts().collect();
        parts.sort_unstable();
        let mut found = Vec::new();
        for (spelling, files) in &self.spellings {
            let letters = super::tokens::folded(spelling);
            // A word that is never written in small letters is more likely a name.
            let is_proper = Case::of(spelling) != Case::Lower
                && !self.spellings.contains_key(&spelling.to_lowercase());
            let is_cut_short =
                spelling.ends_with('-') || (is_proper && letters.len() > SHORTEST_FRAGMENT);
            let is_near = |part: &&&str| {
                let length = part.chars().count();
                let is_telling = length > SHORT_NAME || is_proper;
                let most_edits = if length >= LONG_NAME { 2 } else { 1 };
                (is_cut_short && letters.len() >= SHORTEST_FRAGMENT && part.starts_with(&letters))
                    || (is_telling
                        && letters.len() > SHORTEST_FRAGMENT
                        && strsim::osa_distance(part, &letters) <= most_edits)
                    || ((is_telling || length == SHORT_NAME) && letters.contains(**part))
            };
            if let Some(part) = parts
                .iter()
                .find(is_near)
                .filter(|&&part| part != letters && !self.pseudonyms.is_a_pseudonym(&letters))
            {
                found.push(NearSpelling {
                    spelling: spelling.clone(),
                    near: (*part).to_owned(),
                    files: files.clone(),
                });
            }
        }
        found
    }
}

/// A file as Juncture reads it, if it does.
pub fn read_back(path: &Path, choices: &Choices) -> Option<Document> {
    let readable = !juncture_audio::has_audio_name(path)
        && !path.ends_with(juncture_formats::CONVENTIONS_FILE);
    let read = |choices: &Choices| juncture_formats::read(path, choices).ok();
    // The names of the tiers that were chosen may have changed.
    readable
        .then(|| read(choices).or_else(|| read(&Choices::default())))
        .flatten()
}
