//! Joins phrases that were recognized apart. The model ends each with a full stop, even where the speaker only
//! paused to think.

use juncture_transcript::Word;
use juncture_transcript::spelling::{Case, normalize};

/// No sentence ends with one of these words, which are in their canonical spelling.
const NEVER_FINAL: [&str; 24] = [
    "uh", "and", "but", "or", "because", "if", "than", "the", "a", "an", "my", "your", "our",
    "their", "of", "i'm", "it's", "that's", "there's", "we're", "you're", "they're", "i've", "i",
];
/// These words are not names, so a capital on them only marks the start of a sentence.
const COMMON: [&str; 24] = [
    "it", "he", "she", "we", "you", "they", "this", "that", "there", "is", "was", "do", "did",
    "have", "in", "on", "to", "so", "then", "just", "like", "what", "when", "how",
];

#[derive(Default)]
pub struct Seams {
    /// Whether the last phrase left its sentence unfinished.
    is_open: bool,
}

impl Seams {
    /// Mends the start and the end of the next phrase.
    pub fn mend(&mut self, phrase: &mut [Word]) {
        let is_among = |word: &Word, list: &[&str]| {
            let spelling = normalize(&word.text).spelling;
            spelling.is_some_and(|spelling| list.contains(&spelling.as_str()))
        };
        if let Some(first) = phrase.first_mut() {
            let is_the_pronoun = matches!(first.text.split(['\'', ',', '.']).next(), Some("I"));
            let is_no_name = is_among(first, &NEVER_FINAL) || is_among(first, &COMMON);
            if self.is_open
                && is_no_name
                && !is_the_pronoun
                && Case::of(&first.text) == Case::Capitalized
            {
                first.text = first.text.to_lowercase();
            }
        }
        if let Some(last) = phrase.last_mut() {
            if is_among(last, &NEVER_FINAL) {
                last.text = last.text.trim_end_matches('.').to_owned();
            }
            self.is_open = !last.text.ends_with(['.', '?', '!']);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pause_to_think_ends_no_sentence() {
        let mut seams = Seams::default();
        let mut texts = Vec::new();
        for phrase in [
            "Okay. And.",
            "Um...",
            "",
            "I feel there's.",
            "A train to the.",
            "London docks.",
            "It left.",
        ] {
            let mut words: Vec<Word> = phrase.split_whitespace().map(Word::untimed).collect();
            seams.mend(&mut words);
            texts.extend(words.into_iter().map(|word| word.text));
        }
        assert_eq!(
            texts.join(" "),
            "Okay. And um I feel there's a train to the London docks. It left."
        );
    }
}
