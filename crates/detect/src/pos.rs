//! Parts of speech for uncased, unpunctuated speech: a left-to-right maximum-entropy tagger.

use anyhow::{Result, ensure};
use juncture_learn::maxent::Maxent;
use juncture_learn::{Lexicon, argmax, hash_text};
use serde::{Deserialize, Serialize};

use super::templates::hash_templates;

const FEATURES: usize = 15;
/// Tags that are seen less often than this share one class.
const MIN_TAG_COUNT: usize = 30;
/// The most classes that [`Maxent`] can have. One of them is that of the rare tags.
const MAX_CLASSES: usize = 128;
/// A feature that is seen less often than this gets no weight.
const MIN_FEATURE_COUNT: u32 = 3;
const EPOCHS: usize = 3;

/// The thesis's groups of tags: each group's name in plain words, and its Penn tags.
const GROUPS: [(&str, &[&str]); 15] = [
    ("noun", &["NN", "NNP", "NNPS", "NNS", "POS", "GW", "FW"]),
    ("number", &["CD"]),
    ("adjective", &["JJ", "JJR", "JJS", "PDT"]),
    ("adverb", &["RB", "RBR", "RBS"]),
    ("participle", &["VBG", "VBN"]),
    ("verb", &["VB", "VBD", "VBP", "VBZ", "BES"]),
    ("modal", &["MD", "HVS"]),
    ("pronoun", &["PRP", "WP", "EX"]),
    ("determiner", &["PRP$", "WP$", "DT"]),
    ("preposition", &["IN", "WDT", "WRB"]),
    ("particle", &["RP"]),
    ("conjunction", &["CC"]),
    ("\"to\"", &["TO"]),
    ("fragment", &["XX"]),
    ("interjection", &["UH"]),
];

/// The number of a tag's group. A contraction belongs to the group of its first part, and a tag
/// that is in no group counts as a noun.
pub fn group(tag: &str) -> u8 {
    let first_part = tag.split('+').next().unwrap_or(tag);
    let group = GROUPS
        .iter()
        .position(|(_, tags)| tags.contains(&first_part));
    group.unwrap_or(0) as u8
}

pub fn group_name(group: u16) -> &'static str {
    match GROUPS.get(usize::from(group)) {
        Some((name, _)) => name,
        None => "nothing",
    }
}

/// One speaker's words in canonical spelling, each with its Penn tag. A contraction's tags are
/// joined by `+`.
pub type Tagged = Vec<(String, String)>;

fn words_of(side: &Tagged) -> Vec<&str> {
    side.iter().map(|(word, _)| word.as_str()).collect()
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Tagger {
    pub tags: Lexicon,
    model: Maxent,
}

impl Tagger {
    pub fn train(sides: &[Tagged]) -> Result<Self> {
        let all_tags = sides.iter().flatten().map(|(_, tag)| tag.as_str());
        let tags = Lexicon::new(all_tags, MIN_TAG_COUNT);
        ensure!(
            (2..=MAX_CLASSES).contains(&tags.size()),
            "the tagged text has {} frequent tags; 1 to {} are supported",
            tags.size() - 1,
            MAX_CLASSES - 1
        );

        let mut examples = Vec::new();
        for side in sides {
            let words = words_of(side);
            let text = Text::new(&words);
            let mut history = History::default();
            for (index, (_, tag)) in side.iter().enumerate() {
                let tag = tags.number(tag) as u8;
                examples.push((text.features(index, history), tag));
                history.push(tag);
            }
        }
        let model = Maxent::train(&examples, tags.size(), MIN_FEATURE_COUNT, EPOCHS);
        Ok(Self { tags, model })
    }

    /// Each word's tag, as its number in [`Self::tags`].
    pub fn tag(&self, words: &[&str]) -> Vec<u8> {
        let text = Text::new(words);
        let mut history = History::default();
        let mut tags = Vec::with_capacity(words.len());
        for index in 0..words.len() {
            let probabilities = self.model.probabilities(&text.features(index, history));
            let tag = argmax(&probabilities) as u8;
            tags.push(tag);
            history.push(tag);
        }
        tags
    }

    /// The share of the words that get the right tag.
    pub fn accuracy(&self, sides: &[Tagged]) -> f32 {
        let mut right = 0_usize;
        let mut total = 0;
        for side in sides {
            let found_tags = self.tag(&words_of(side));
            for (found, (_, true_tag)) in found_tags.into_iter().zip(side) {
                if self.tags.text(found.into()) == true_tag {
                    right += 1;
                }
            }
            total += side.len();
        }
        right as f32 / total as f32
    }
}

/// The tags of the two words before the one that is being tagged.
#[derive(Clone, Copy, Default)]
struct History {
    second_last: u8,
    last: u8,
}

impl History {
    fn push(&mut self, tag: u8) {
        self.second_last = self.last;
        self.last = tag;
    }
}

/// A speaker's words, with the hash of each.
struct Text<'a> {
    words: &'a [&'a str],
    hashes: Vec<u64>,
}

impl<'a> Text<'a> {
    fn new(words: &'a [&'a str]) -> Self {
        Self {
            words,
            hashes: words.iter().map(|word| hash_text(word)).collect(),
        }
    }

    /// The hash of the word at `offset` from `index`, or 0 beyond the ends.
    fn hash(&self, index: usize, offset: isize) -> u64 {
        let position = index.wrapping_add_signed(offset);
        self.hashes.get(position).copied().unwrap_or(0)
    }

    /// The hash of about the last `bytes` of a word, or 0 beyond the end.
    fn suffix(&self, index: usize, bytes: usize) -> u64 {
        let Some(word) = self.words.get(index) else {
            return 0;
        };
        let start = word.floor_char_boundary(word.len().saturating_sub(bytes));
        hash_text(&word[start..])
    }

    fn features(&self, index: usize, history: History) -> [u32; FEATURES] {
        let word = |offset: isize| self.hash(index, offset);
        let last_tag = u64::from(history.last);
        let second_last_tag = u64::from(history.second_last);
        hash_templates([
            &[word(0)],
            &[word(-1)],
            &[word(1)],
            &[word(-2)],
            &[word(2)],
            &[last_tag],
            &[second_last_tag, last_tag],
            &[last_tag, word(0)],
            &[word(0), word(1)],
            &[word(-1), word(0)],
            &[self.suffix(index, 1)],
            &[self.suffix(index, 2)],
            &[self.suffix(index, 3)],
            &[self.suffix(index, 4)],
            &[self.suffix(index + 1, 2)],
        ])
    }
}
