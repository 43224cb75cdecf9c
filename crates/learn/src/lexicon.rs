//! Numbers for strings, the commonest first.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

/// Number 0 stands for every string that is not listed.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(from = "Vec<String>", into = "Vec<String>")]
pub struct Lexicon {
    texts: Vec<String>,
    numbers: FxHashMap<String, u16>,
}

impl Lexicon {
    /// All numbers are below this, which leaves the higher ones free for a caller's own symbols.
    pub const CAPACITY: u16 = 60_000;

    /// Lists the texts that occur at least `min_count` times, as far as they fit below [`Self::CAPACITY`].
    pub fn new<'a>(texts: impl Iterator<Item = &'a str>, min_count: usize) -> Self {
        let mut counts: FxHashMap<&str, usize> = FxHashMap::default();
        for text in texts {
            *counts.entry(text).or_default() += 1;
        }

        let mut ranked: Vec<(&str, usize)> = counts.into_iter().collect();
        ranked.retain(|&(_, count)| count >= min_count);
        ranked.sort_by_key(|&(text, count)| (Reverse(count), text));
        ranked.truncate(usize::from(Self::CAPACITY) - 1);

        let texts: Vec<String> = ranked.iter().map(|&(text, _)| text.to_owned()).collect();
        Self::from(texts)
    }

    /// The number of a text, or 0 if it is not listed.
    pub fn number(&self, text: &str) -> u16 {
        self.numbers.get(text).copied().unwrap_or(0)
    }

    /// The text with this number, or `<rare>` if there is none.
    pub fn text(&self, number: u16) -> &str {
        let index = usize::from(number).checked_sub(1);
        match index.and_then(|index| self.texts.get(index)) {
            Some(text) => text,
            None => "<rare>",
        }
    }

    /// One more than the highest number.
    pub fn size(&self) -> usize {
        self.texts.len() + 1
    }
}

impl From<Vec<String>> for Lexicon {
    fn from(texts: Vec<String>) -> Self {
        Self {
            numbers: texts.iter().cloned().zip(1..Self::CAPACITY).collect(),
            texts,
        }
    }
}

impl From<Lexicon> for Vec<String> {
    fn from(lexicon: Lexicon) -> Self {
        lexicon.texts
    }
}
