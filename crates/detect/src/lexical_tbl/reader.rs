//! Finds the attributes of each word.

use std::ops::Range;

use juncture_learn::tbl::Items;
use juncture_learn::{Lexicon, normalize};
use juncture_transcript::Word;
use juncture_transcript::spelling::is_filled_pause;
use serde::{Deserialize, Serialize};

use super::attributes::{
    ATTRIBUTE_COUNT, FILLED_PAUSE, FRAGMENT, FREQUENT, LONG_SILENCE, NO_SILENCE, PARTIAL,
    PARTIAL_BEFORE_SILENCE, PARTIAL_WITHOUT_SILENCE, PATTERN, POS, REPEAT, SEPARATED,
    SHORT_SILENCE, SILENCE, WORD,
};
use crate::corpus::{Stretch, entry};
use crate::pos::Tagger;

/// The most words in one side of a repeat.
const MAX_REPEAT_WORDS: usize = 8;
/// The most words between the two sides of a repeat.
const MAX_GAP_WORDS: usize = 3;
/// The fewest words in one side of a partial repeat.
const MIN_PARTIAL_WORDS: usize = 4;
const SILENCE_SECONDS: f64 = 0.25;
const LONG_SILENCE_SECONDS: f64 = 1.0;
/// A word is frequent for a speaker who says it more than this many times as often as the corpus does.
const FREQUENT_RATIO: f32 = 2.0;

#[derive(Serialize, Deserialize)]
pub struct Reader {
    pub tagger: Tagger,
    pub lexicon: Lexicon,
    /// Each word's share of the corpus, by its number in the lexicon.
    corpus_rates: Vec<f32>,
}

impl Reader {
    pub fn new(tagger: Tagger, lexicon: Lexicon, corpus: &[Stretch]) -> Self {
        let corpus_rates = word_rates(&lexicon, corpus.iter().flat_map(Stretch::words));
        Self {
            tagger,
            lexicon,
            corpus_rates,
        }
    }

    /// The words of a stretch as the rules see them, with no tags and no SU ends yet.
    pub fn items(&self, stretch: &Stretch) -> Items {
        let words = stretch.words();
        let texts: Vec<&str> = words.iter().map(|word| word.text.as_str()).collect();
        let speaker_words = stretch.evidence.words(stretch.speaker);
        let speaker_rates = word_rates(&self.lexicon, speaker_words.iter());

        let mut columns = Columns::new(words.len());
        for (index, tag) in self.tagger.tag(&texts).into_iter().enumerate() {
            let number = self.lexicon.number(entry(texts[index]));
            let speaker_rate = speaker_rates[usize::from(number)];
            let corpus_rate = self.corpus_rates[usize::from(number)];
            let is_frequent = speaker_rate > FREQUENT_RATIO * corpus_rate;

            columns.set(WORD, index, number);
            columns.set(POS, index, part_of_speech(texts[index], tag));
            columns.set(SILENCE, index, silence_after(words, index));
            columns.set(FREQUENT, index, is_frequent.into());
        }
        mark_repeats(&texts, &mut columns);

        Items {
            attributes: columns.0,
            tags: vec![0; words.len()],
        }
    }
}

/// For each attribute, its value on each word.
struct Columns(Vec<Vec<u16>>);

impl Columns {
    fn new(word_count: usize) -> Self {
        Self(vec![vec![0; word_count]; ATTRIBUTE_COUNT])
    }

    fn get(&self, attribute: u8, word: usize) -> u16 {
        self.0[usize::from(attribute)][word]
    }

    fn set(&mut self, attribute: u8, word: usize, value: u16) {
        self.0[usize::from(attribute)][word] = value;
    }

    fn fill(&mut self, attribute: u8, words: &Range<usize>, value: u16) {
        self.0[usize::from(attribute)][words.clone()].fill(value);
    }
}

/// The share of `words` that each entry of the lexicon has.
fn word_rates<'a>(lexicon: &Lexicon, words: impl Iterator<Item = &'a Word>) -> Vec<f32> {
    let mut rates = vec![0.0; lexicon.size()];
    for word in words {
        let number = lexicon.number(entry(&word.text));
        rates[usize::from(number)] += 1.0;
    }
    normalize(&mut rates);
    rates
}

fn part_of_speech(text: &str, tag_of_tagger: u8) -> u16 {
    if is_filled_pause(text) {
        FILLED_PAUSE
    } else if text.ends_with('-') {
        FRAGMENT
    } else {
        tag_of_tagger.into()
    }
}

/// A pause that was not measured counts as no silence.
fn silence_after(words: &[Word], index: usize) -> u16 {
    let Some(next) = words.get(index + 1) else {
        return NO_SILENCE;
    };
    match words[index].pause_until(next) {
        Some(seconds) if seconds >= LONG_SILENCE_SECONDS => LONG_SILENCE,
        Some(seconds) if seconds >= SILENCE_SECONDS => SHORT_SILENCE,
        _ => NO_SILENCE,
    }
}

/// Marks the left side of every repeat. Where repeats overlap, the one that is found last counts.
/// The columns [`POS`] and [`SILENCE`] must be filled already.
fn mark_repeats(texts: &[&str], columns: &mut Columns) {
    for start in 0..texts.len() {
        for length in 1..=MAX_REPEAT_WORDS {
            for gap in 0..=MAX_GAP_WORDS {
                mark_if_repeated(texts, start..start + length, gap, columns);
            }
        }
    }
}

/// Marks the words in `left` if they are said again after `gap` other words.
fn mark_if_repeated(texts: &[&str], left: Range<usize>, gap: usize, columns: &mut Columns) {
    let right_start = left.end + gap;
    let Some(right_side) = texts.get(right_start..right_start + left.len()) else {
        return;
    };
    let pairs = texts[left.clone()].iter().zip(right_side);
    // Two changed words are already too many, so the count stops there.
    let changed_words = pairs.filter(|(a, b)| a != b).take(2).count();

    if changed_words == 0 && gap == 0 {
        columns.fill(REPEAT, &left, 1);
    } else if changed_words == 0 {
        let value = columns.get(POS, left.end) + 1;
        columns.fill(PATTERN, &left, value);
        if gap == 1 {
            columns.fill(SEPARATED, &left, value);
        }
    } else if changed_words == 1 && gap == 0 && left.len() >= MIN_PARTIAL_WORDS {
        let value = match columns.get(SILENCE, left.end - 1) {
            NO_SILENCE => PARTIAL_WITHOUT_SILENCE,
            _ => PARTIAL_BEFORE_SILENCE,
        };
        columns.fill(PARTIAL, &left, value);
    }
}
