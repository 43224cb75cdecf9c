//! The last check: reads the copies from the disk, and looks for the names and for spellings near them.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use juncture_base::files::{self, shown};
use juncture_base::{Diagnostic, DiagnosticKind, Progress};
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

/// What came of writing the copies.
#[derive(Default)]
pub struct Anonymized {
    pub folder: PathBuf,
    pub table: PathBuf,
    pub written: Vec<PathBuf>,
    /// The words that were replaced in the latest work on each recording.
    pub replaced: usize,
    /// Why some copies were not made, and the files in the folder that still have a name.
    pub failures: Vec<Diagnostic>,
    pub notes: Vec<Diagnostic>,
    pub near_spellings: Vec<NearSpelling>,
    /// The file that each copy is made from.
    pub(super) sources: HashMap<PathBuf, PathBuf>,
}

impl Anonymized {
    pub fn has_copy_of(&self, file: &Path) -> bool {
        self.sources
            .values()
            .any(|source| files::same_file(source, file))
    }
}

/// Searches all that is in the folder, whoever put it there.
pub fn check_folder(
    done: &mut Anonymized,
    pseudonyms: &Pseudonyms,
    choices: &Choices,
    progress: &Progress,
) -> Result<()> {
    let paths = files::walk(&done.folder)?;
    progress.begin("Checking the copies", paths.len());
    let mut check = Check::new(pseudonyms);
    for path in paths {
        progress.advance(1)?;
        let document = read_back(&path, choices);
        let is_ours = done.written.contains(&path);
        let names = check
            .names_in(&path, &done.folder, document)
            .map(Vec::from_iter);
        let message = match names {
            Ok(names)
                if names.is_empty() && (is_ours || !juncture_audio::has_audio_name(&path)) =>
            {
                continue;
            }
            Ok(names) if names.is_empty() => {
                "this sound was in the folder before, and may have names in it".to_owned()
            }
            Err(_) if !is_ours => {
                "this file was in the folder before, and cannot be searched for names".to_owned()
            }
            Ok(names) if !is_ours => format!(
                "this file was in the folder before, and has {} in it",
                names.join(", ")
            ),
            Ok(names) => format!(
                "{} could not be taken out, so this copy is deleted; another format may do",
                names.join(", ")
            ),
            Err(error) => {
                format!("this copy is deleted, since it cannot be checked: {error:#}")
            }
        };
        if is_ours {
            std::fs::remove_file(&path).with_context(|| shown(&path))?;
            done.written.retain(|written| *written != path);
        }
        done.failures
            .push(Diagnostic::new(DiagnosticKind::NameLeft, message).in_file(&path));
    }
    done.near_spellings = check.near_spellings();
    done.near_spellings.retain_mut(|near| {
        near.files.retain(|file| file.exists());
        !near.files.is_empty()
    });
    Ok(())
}

struct Check<'a> {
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
        look(&shown(path.strip_prefix(folder).unwrap_or(path)));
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
fn read_back(path: &Path, choices: &Choices) -> Option<Document> {
    let readable = !juncture_audio::has_audio_name(path)
        && !path.ends_with(juncture_formats::CONVENTIONS_FILE);
    let read = |choices: &Choices| juncture_formats::read(path, choices).ok();
    // The names of the tiers that were chosen may have changed.
    readable
        .then(|| read(choices).or_else(|| read(&Choices::default())))
        .flatten()
}
