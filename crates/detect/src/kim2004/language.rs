//! The two hidden-event language models.

use juncture_learn::hidden;
use juncture_learn::ngram::Ngram;
use serde::{Deserialize, Serialize};

use super::classes::{CLASSES, Posteriors, true_classes};
use super::side::{GRAMMAR_WORDS, Side};

pub const WORD_ORDER: usize = 3;
const GRAMMAR_ORDER: usize = 4;

#[derive(Serialize, Deserialize)]
pub struct LanguageModels {
    /// The word model, which reads every word.
    pub words: Ngram,
    /// The grammar model, which reads the frequent words and the parts of speech of the rest.
    grammar: Ngram,
}

/// What each language model alone makes of the boundaries of a side.
pub struct LanguagePosteriors {
    pub by_words: Vec<Posteriors>,
    pub by_grammar: Vec<Posteriors>,
}

impl LanguageModels {
    /// The sides' word numbers are below `word_count`, and their parts of speech below `tag_count`.
    pub fn train(sides: &[&Side], word_count: usize, tag_count: usize) -> Self {
        let mut word_texts = Vec::new();
        let mut grammar_texts = Vec::new();
        for side in sides {
            let classes = true_classes(side.words);
            word_texts.push(hidden::interleave(&side.numbers, &classes));
            grammar_texts.push(hidden::interleave(&side.grammar_tokens, &classes));
        }
        let grammar_token_count = usize::from(GRAMMAR_WORDS) + tag_count;
        Self {
            words: train_ngram(&word_texts, WORD_ORDER, word_count),
            grammar: train_ngram(&grammar_texts, GRAMMAR_ORDER, grammar_token_count),
        }
    }

    pub fn posteriors(&self, side: &Side) -> LanguagePosteriors {
        let no_other_evidence = |_| [1.0; CLASSES];
        LanguagePosteriors {
            by_words: hidden::posteriors(&self.words, &side.numbers, no_other_evidence),
            by_grammar: hidden::posteriors(&self.grammar, &side.grammar_tokens, no_other_evidence),
        }
    }
}

/// A model of texts in which boundary classes stand between tokens of `token_count` kinds.
pub fn train_ngram(texts: &[Vec<u16>], order: usize, token_count: usize) -> Ngram {
    Ngram::train(
        texts.iter().map(Vec::as_slice),
        order,
        token_count + CLASSES,
    )
}
