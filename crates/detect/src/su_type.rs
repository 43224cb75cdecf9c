//! The type of an SU, from the words at its edges.

use juncture_learn::hash_text;
use juncture_learn::maxent::Maxent;
use juncture_transcript::{Layer, Named, Probs, SuType, Word};
use serde::{Deserialize, Serialize};

use super::templates::hash_templates;

const FEATURES: usize = 14;
/// Words that may come before the one that shows a question.
const OPENERS: [&str; 10] = [
    "and", "but", "so", "well", "uh", "oh", "now", "or", "okay", "yeah",
];
/// The first word that is no opener is looked for among this many.
const OPENING_WORDS: usize = 4;
/// In the features that combine a word with the unit's size, all size classes from this one up count as one.
const LONG_SIZE: u64 = 5;
/// A feature that is seen less often than this gets no weight.
const MIN_FEATURE_COUNT: u32 = 3;
const EPOCHS: usize = 4;
/// Every word keeps at least this probability of an SU end, so that its types keep their shares.
const MIN_PROBABILITY: f32 = 1e-9;

/// The parts of speech of a system that has no tagger.
pub const NO_POS_TAGS: &[u8] = &[];

#[derive(Clone, Serialize, Deserialize)]
pub struct SuTyper(Maxent);

impl SuTyper {
    /// Each side is a speaker's words and their parts of speech, which may be [`NO_POS_TAGS`].
    pub fn train<'a>(sides: impl Iterator<Item = (&'a [Word], &'a [u8])>) -> Self {
        let mut examples = Vec::new();
        for (words, pos_tags) in sides {
            let mut first = 0;
            for (last, word) in words.iter().enumerate() {
                let Some(su_type) = word.tags.su else {
                    continue;
                };
                if word.set_by[Layer::Su].is_human() {
                    let unit = Unit::new(words, pos_tags, first, last);
                    examples.push((unit.features(), su_type as u8));
                }
                first = last + 1;
            }
        }
        let classes = SuType::ALL.len();
        Self(Maxent::train(&examples, classes, MIN_FEATURE_COUNT, EPOCHS))
    }

    /// Shares out each word's probability of an SU end among the types.
    pub fn assign(&self, words: &[Word], pos_tags: &[u8], word_probs: &mut [Probs]) {
        let mut first = 0;
        for (last, probs) in word_probs.iter_mut().enumerate() {
            let p_end = probs.of(Layer::Su).max(MIN_PROBABILITY);
            let unit = Unit::new(words, pos_tags, first, last);
            let shares = self.0.probabilities(&unit.features());
            probs.su = std::array::from_fn(|su_type| p_end * shares[su_type]);
            if p_end > 0.5 {
                first = last + 1;
            }
        }
    }
}

/// The words of one SU, of which there is at least one.
struct Unit<'a> {
    words: &'a [Word],
    pos_tags: &'a [u8],
}

impl<'a> Unit<'a> {
    fn new(words: &'a [Word], pos_tags: &'a [u8], first: usize, last: usize) -> Self {
        Self {
            words: &words[first..=last],
            pos_tags: pos_tags.get(first..=last).unwrap_or(NO_POS_TAGS),
        }
    }

    /// The hash of a word's text, or 0 outside the unit.
    fn text(&self, index: usize) -> u64 {
        match self.words.get(index) {
            Some(word) => hash_text(&word.text),
            None => 0,
        }
    }

    /// A word's part of speech, or a number that no tag has if there is none.
    fn pos(&self, index: usize) -> u64 {
        match self.pos_tags.get(index) {
            Some(&tag) => tag.into(),
            None => u64::MAX,
        }
    }

    /// The first word that is no opener, or the very first word if the unit opens with nothing else.
    fn start_after_openers(&self) -> usize {
        let mut opening = self.words.iter().take(OPENING_WORDS);
        opening
            .position(|word| !OPENERS.contains(&word.text.as_str()))
            .unwrap_or(0)
    }

    fn features(&self) -> [u32; FEATURES] {
        let length = self.words.len();
        // There are two size classes for each doubling of the length.
        let size = u64::from((length * length).ilog2());
        let coarse_size = size.min(LONG_SIZE);

        let start = self.start_after_openers();
        let last = length - 1;
        // In a short unit these wrap around, and so lie outside it.
        let second_last = last.wrapping_sub(1);
        let third_last = last.wrapping_sub(2);

        hash_templates([
            &[size],
            &[self.text(0), coarse_size],
            &[self.text(0), self.text(1), self.text(2)],
            &[self.text(start)],
            &[self.text(start), self.text(start + 1)],
            &[self.text(start), self.pos(start + 1)],
            &[self.pos(start), self.pos(start + 1), self.pos(start + 2)],
            &[self.text(start + 1), self.text(start + 2)],
            &[self.text(last)],
            &[self.text(last), coarse_size],
            &[self.text(second_last), self.text(last)],
            &[self.pos(last)],
            &[self.pos(second_last), self.pos(last)],
            &[self.pos(third_last), self.pos(second_last), self.text(last)],
        ])
    }
}
