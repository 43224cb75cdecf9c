//! Words in a row, as a person types them to search.

use crate::Word;

/// Case and punctuation do not count, and a final `*` matches any ending.
#[derive(Clone, Debug, PartialEq)]
pub struct Phrase(Vec<String>);

impl Phrase {
    pub fn new(text: &str) -> Self {
        let patterns = text
            .split_whitespace()
            .map(|word| letters_of(word).collect());
        Self(patterns.collect())
    }

    pub fn word_count(&self) -> usize {
        self.0.len()
    }

    /// Whether `words` begin with it.
    pub fn begins(&self, words: &[Word]) -> bool {
        let mut pairs = words.iter().zip(&self.0);
        words.len() >= self.0.len() && pairs.all(|(word, pattern)| is_spelled(word, pattern))
    }
}

/// A word without the marks around it. A fragment keeps its hyphen.
pub fn without_marks(text: &str) -> &str {
    text.trim_matches(|letter| {
        ".,?!;:…\"“”¿¡«»「」".contains(super::canonical::as_latin_mark(letter))
    })
}

fn letters_of(text: &str) -> impl Iterator<Item = char> {
    let letters = without_marks(text).chars().flat_map(char::to_lowercase);
    letters.map(|letter| if letter == '’' { '\'' } else { letter })
}

fn is_spelled(word: &Word, pattern: &str) -> bool {
    let mut letters = letters_of(&word.text);
    match pattern.strip_suffix('*') {
        Some(stem) => stem.chars().all(|letter| letters.next() == Some(letter)),
        None => letters.eq(pattern.chars()),
    }
}
