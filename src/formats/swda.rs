//! The Switchboard Dialog Act corpus, as CSV files of one call each.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::transcript::spelling::normalize;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Part {
    Train,
    Dev,
}

pub struct Row {
    pub caller: String,
    pub pos: String,
}

pub struct Call {
    pub part: Part,
    path: PathBuf,
}

/// The calls in a folder. Calls 4000 to 4199 are the customary test set, and are never opened.
pub fn calls(folder: &Path) -> Result<Vec<Call>> {
    let call = |path: PathBuf| {
        let number: u32 = path.file_name()?.to_str()?.strip_suffix(".utt.csv")?.rsplit('_').next()?.parse().ok()?;
        (!(4000..4200).contains(&number)).then_some(Call { part: if number >= 4500 { Part::Dev } else { Part::Train }, path })
    };
    let calls: Vec<Call> = crate::files::walk(folder)?.into_iter().filter_map(call).collect();
    ensure!(!calls.is_empty(), "{}: there are no files such as sw_0001_4325.utt.csv in this folder", folder.display());
    Ok(calls)
}

impl Call {
    pub fn rows(&self) -> Result<Vec<Row>> {
        let read = || {
            let mut reader = csv::ReaderBuilder::new().flexible(true).from_path(&self.path)?;
            let header = reader.headers()?.clone();
            let column = |name: &str| {
                header.iter().position(|known| known == name).with_context(|| format!("there is no \"{name}\" column"))
            };
            let columns = [column("caller")?, column("pos")?];
            let row = |record: csv::Result<csv::StringRecord>| {
                let record = record?;
                let [caller, pos] = columns.map(|column| record.get(column).unwrap_or("").to_owned());
                Ok(Row { caller, pos })
            };
            reader.records().map(row).collect::<Result<Vec<_>>>()
        };
        read().with_context(|| self.path.display().to_string())
    }

    /// Each side's words with their parts of speech, as a transcriber without punctuation gives them.
    pub fn tagged(&self) -> Result<[Vec<(String, String)>; 2]> {
        let mut sides = [Vec::new(), Vec::new()];
        for row in self.rows()? {
            for (word, tag) in row.pos.split_whitespace().filter_map(|token| token.rsplit_once('/')) {
                push_tagged(&mut sides[usize::from(row.caller == "B")], word, tag);
            }
        }
        Ok(sides)
    }
}

/// Adds a Treebank token, joining a contraction to its host. Returns whether it is a word of its own.
pub fn push_tagged(words: &mut Vec<(String, String)>, word: &str, tag: &str) -> bool {
    // A caret marks a typing error, and a bar an undecided tag.
    let tag = tag.trim_start_matches('^').split(['^', '|']).next().unwrap_or(tag);
    let Some(text) = normalize(word).0.filter(|_| tag.starts_with(char::is_alphabetic)) else { return false };
    match words.last_mut().filter(|_| text.starts_with('\'') || text == "n't") {
        Some((host, tags)) => {
            host.push_str(&text);
            *tags += &format!("+{tag}");
            false
        }
        None => {
            words.push((text, tag.to_owned()));
            true
        }
    }
}
