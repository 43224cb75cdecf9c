//! A stretch of one speaker's tokens, as the models see it.

use juncture_transcript::Word;

use crate::matches::{Match, past_fillers, says_again};

/// The grammar model knows the words with numbers below this, and sees only the part of speech of any other.
pub const GRAMMAR_WORDS: u16 = 300;

/// One speaker's side of a conversation, or a part of it. Each field has an entry for each token.
pub struct Side<'a> {
    pub words: &'a [Word],
    pub texts: Vec<&'a str>,
    /// The words' numbers in the lexicon.
    pub numbers: Vec<u16>,
    /// The parts of speech.
    pub tags: Vec<u8>,
    /// The kinds of word, which are groups of parts of speech.
    pub groups: Vec<u8>,
    /// What the grammar model reads: see [`grammar_token`].
    pub grammar_tokens: Vec<u16>,
}

/// A frequent word's number, or else a number that stands for its part of speech.
pub fn grammar_token(number: u16, tag: u8) -> u16 {
    if (1..GRAMMAR_WORDS).contains(&number) {
        number
    } else {
        GRAMMAR_WORDS + u16::from(tag)
    }
}

impl Side<'_> {
    /// The first word after `index` that could not be a filler.
    pub fn after_fillers(&self, index: usize) -> usize {
        past_fillers(&self.texts, index + 1)
    }

    /// Where speech may resume after the word at `index`: at once, or after any fillers.
    pub fn resumptions(&self, index: usize) -> [usize; 2] {
        [index + 1, self.after_fillers(index)]
    }

    /// The repeat of words across the boundary after `index`, from up to `reach` words before it.
    pub fn word_repeat(&self, index: usize, reach: usize) -> Match {
        let same = |a: usize, b: usize| says_again(self.texts[a], self.texts[b]);
        Match::find(
            index,
            self.resumptions(index),
            self.texts.len(),
            reach,
            same,
        )
    }

    /// The repeat of groups of parts of speech across the boundary after `index`.
    pub fn group_repeat(&self, index: usize, reach: usize) -> Match {
        let same = |a: usize, b: usize| self.groups[a] == self.groups[b];
        Match::find(
            index,
            self.resumptions(index),
            self.texts.len(),
            reach,
            same,
        )
    }
}
