//! The phones to listen for in a word.

mod dictionary;
mod rules;

pub use dictionary::Dictionary;
use juncture_transcript::{Language, Transcript, Word};

use juncture_transcript::spelling::spoken_words;

/// A word of several parts has at most this many pronunciations, and a longer one than so many letters has none.
const MOST_VARIANTS: usize = 12;
const MOST_LETTERS: usize = 150;

/// The labels of the phones of one way to say a word.
pub type Variant<'a> = Vec<&'a str>;

/// The user's dictionary goes first. The rules serve only English. Any other word keeps the phones that it has.
pub struct Pronouncer<'a> {
    dictionary: &'a Dictionary,
    is_english: bool,
    has_phones: bool,
}

impl<'a> Pronouncer<'a> {
    pub fn new(transcript: &Transcript, dictionary: &'a Dictionary) -> Self {
        Self {
            dictionary,
            is_english: transcript.likeliest_language() == Language::ENGLISH,
            has_phones: transcript.words().any(|word| !word.phones.is_empty()),
        }
    }

    pub fn knows_any_word(&self) -> bool {
        self.is_english || self.has_phones || !self.dictionary.is_empty()
    }

    /// It is empty for a word that is not known.
    pub fn variants<'w>(&self, word: &'w Word) -> Vec<Variant<'w>>
    where
        'a: 'w,
    {
        let letters = word.letters();
        if let Some(listed) = self.dictionary.variants(&letters) {
            return listed;
        }
        if letters.len() > MOST_LETTERS {
            return Vec::new();
        }
        let mut parts = Vec::new();
        if self.is_english {
            let spoken = spoken_words(&word.text).to_lowercase();
            let mut words = spoken.split_whitespace().peekable();
            while let Some(part) = words.next() {
                let is_cut = word.is_fragment() && words.peek().is_none();
                let listed = self.dictionary.variants(part).filter(|_| !is_cut);
                parts.push(listed.unwrap_or_else(|| rules::pronounce(part, is_cut)));
            }
        } else {
            // A dictionary lists "l'" and "eau", and not "l'eau".
            for part in letters
                .split('-')
                .flat_map(|part| part.split_inclusive('\''))
            {
                parts.push(self.dictionary.variants(part).unwrap_or_default());
            }
        }
        let mut variants = parts.into_iter().reduce(joined).unwrap_or_default();
        variants.retain(|phones| !phones.is_empty());
        if variants.is_empty() && (1..=MOST_LETTERS).contains(&word.phones.len()) {
            variants.push(word.phones.iter().map(|phone| &*phone.label).collect());
        }
        variants
    }
}

fn joined<'a>(starts: Vec<Variant<'a>>, ends: Vec<Variant<'a>>) -> Vec<Variant<'a>> {
    let pairs = starts
        .iter()
        .flat_map(|start| ends.iter().map(move |end| [&start[..], end].concat()));
    pairs.take(MOST_VARIANTS).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn said(text: &str, dictionary: &str, is_english: bool) -> Vec<String> {
        let dictionary = &Dictionary::parse(dictionary).unwrap_or_default();
        let word = Word::untimed(text);
        let variants = Pronouncer {
            dictionary,
            is_english,
            has_phones: false,
        }
        .variants(&word);
        variants.iter().map(|phones| phones.join(" ")).collect()
    }

    #[test]
    fn english_words_known_and_unknown() {
        for (text, first) in [
            ("Colonel,", "K ER1 N AH0 L"),
            ("don’t", "D OW1 N T"),
            ("$5", "F AY1 V D AA1 L ER0 Z"),
            ("21st", "T W EH1 N T IY0 F ER1 S T"),
            ("x-ray", "EH1 K S R EY1"),
            ("th-", "TH"),
            ("flimbing", "F L IH1 M IH0 NG"),
        ] {
            assert_eq!(said(text, "", true)[0], first);
        }
        assert_eq!(said("read", "", true), ["R EH1 D", "R IY1 D"]);
        assert_eq!(said("Smythe", "SMYTHE  S M IH1 TH", true), ["S M IH1 TH"]);
        assert!(said("[laughter]", "", true).is_empty());
    }

    #[test]
    fn another_language_has_only_the_words_of_its_dictionary() {
        let dictionary =
            ";;; comment\neau\t0.99\t0.1\to\nl'\tl\nDeux d 2\ndeux(2) d 2 z # liaison\n";
        assert_eq!(said("L'eau,", dictionary, false), ["l o"]);
        assert_eq!(said("deux", dictionary, false), ["d 2", "d 2 z"]);
        assert_eq!(said("été", "e\u{301}te\u{301} e t e", false), ["e t e"]);
        assert!(said("l'air", dictionary, false).is_empty());
    }

    #[test]
    fn a_dictionary_that_cannot_be_used_names_the_line() {
        for (text, place) in [
            ("eau o\nchat\n", "line 2: a word needs"),
            ("bonjour\tbɔ̃ʒuʁ\n", "line 1: \"bɔ̃ʒuʁ\" is no phone"),
        ] {
            let error = Dictionary::parse(text).unwrap_err().to_string();
            assert!(error.starts_with(place), "{error}");
        }
    }
}
