//! A user's pronouncing dictionary.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use juncture_transcript::{Word, nearest_english_phone};
use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

/// More ways to say one word are left out, since each has to be searched for.
const MOST_VARIANTS: usize = 12;

/// Words with their phones, as CMU, HTK and the Montreal Forced Aligner write them. By default it is empty.
#[derive(Debug, Default)]
pub struct Dictionary {
    entries: FxHashMap<String, Vec<String>>,
}

impl Dictionary {
    pub fn read(path: &Path) -> Result<Self> {
        let text = juncture_formats::read_text_file(path)?;
        Self::parse(&text).with_context(|| path.display().to_string())
    }

    pub(super) fn parse(text: &str) -> Result<Self> {
        let mut dictionary = Self::default();
        let (mut phone_count, mut unknown) = (0, Vec::new());
        for (line, number) in text.lines().zip(1..) {
            let line = line.split(" # ").next().unwrap_or(line).trim();
            if line.is_empty() || line.starts_with(['#', ';']) {
                continue;
            }
            let parted = line
                .split_once('\t')
                .or_else(|| line.split_once(char::is_whitespace));
            let (word, rest) = parted.unwrap_or((line, ""));
            let phones: Vec<&str> = rest
                .split_whitespace()
                .filter(|field| is_a_phone(field))
                .collect();
            ensure!(
                !phones.is_empty(),
                "line {number}: a word needs its phones after it, with spaces between them"
            );
            phone_count += phones.len();
            unknown.extend(
                phones
                    .iter()
                    .filter(|phone| !is_one_known_phone(phone))
                    .map(|&phone| (number, phone)),
            );

            // CMU numbers the variants, as in "read(2)".
            let numbered = word
                .strip_suffix(')')
                .and_then(|word| word.rsplit_once('('));
            let word = numbered.map_or(word, |(word, _)| word).trim();
            let variants = dictionary
                .entries
                .entry(Word::untimed(String::from_iter(word.nfc())).letters())
                .or_default();
            if variants.len() < MOST_VARIANTS {
                variants.push(phones.join(" "));
            }
        }
        ensure!(phone_count > 0, "the dictionary has no words");
        if let Some((number, phone)) = unknown.first() {
            ensure!(
                4 * unknown.len() < phone_count,
                "line {number}: \"{phone}\" is no phone of IPA, SAMPA or ARPAbet; each phone needs a space before it"
            );
        }
        Ok(dictionary)
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// The ways to say a word, which is given as [`Word::letters`] gives it.
    pub(super) fn variants(&self, letters: &str) -> Option<Vec<Vec<&str>>> {
        let variants = self.entries.get(&String::from_iter(letters.nfc()))?.iter();
        Some(variants.map(|phones| phones.split(' ').collect()).collect())
    }
}

/// A probability, an output form in brackets, and a mark between syllables may stand among the phones.
fn is_a_phone(field: &str) -> bool {
    let is_a_probability =
        field.contains(['.', ',']) && field.replace(',', ".").parse::<f32>().is_ok();
    !is_a_probability
        && !field.starts_with('[')
        && !matches!(field, "." | "-" | "|" | "ˈ" | "ˌ" | "1" | "sp")
}

/// A longer field is a whole word's phones without spaces.
fn is_one_known_phone(field: &str) -> bool {
    const MOST_LETTERS: usize = 3;
    let letters = field
        .chars()
        .filter(|letter| letter.is_lowercase() || letter.is_uppercase());
    letters.count() <= MOST_LETTERS && nearest_english_phone(field).is_some()
}
