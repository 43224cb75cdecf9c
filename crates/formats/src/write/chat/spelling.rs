//! A word as CHAT spells it.

use juncture_transcript::Word;
use juncture_transcript::spelling::normalize;

use crate::markup::Token;
use crate::markup::chat::{Item, full_width, scan};
use crate::pairing::letters_of;

/// CHAT has no place for these at the edges of a word.
const PUNCTUATION: &str = ".,?!;:…—–\"“”„«»¿¡。，、？！；：";

pub enum Spelling {
    /// A word, without the mark of a filler or a fragment.
    Word(String),
    /// A noise that a word table lists among the words.
    Event(String),
    Punctuation,
}

impl Spelling {
    pub fn of(word: &Word) -> Self {
        let text = without_punctuation(&word.text);
        let letters = letters_of(text);
        if text.is_empty() {
            Self::Punctuation
        } else if text.eq_ignore_ascii_case("<unk>") {
            Self::Word("xxx".to_owned())
        } else if normalize(text).spelling.is_none() && !letters.is_empty() {
            Self::Event(format!("&={letters}"))
        } else if is_a_fragment(word) {
            Self::Word(escaped(&text[..text.len() - 1], false))
        } else {
            Self::Word(escaped(text, word.tags.filler.is_some()))
        }
    }
}

pub fn without_punctuation(text: &str) -> &str {
    let is_dropped = |c: char| c.is_whitespace() || c.is_control() || PUNCTUATION.contains(c);
    let bare = text.trim_start_matches(['"', '“', '„', '«', '¿', '¡', '…']);
    let bare = bare.trim_start().trim_end_matches(is_dropped);
    // Two hyphens are a dash.
    if bare.ends_with("--") {
        bare.trim_end_matches('-')
    } else {
        bare
    }
}

/// A word has one prefix in CHAT, so a filler that is broken off keeps its hyphen.
pub fn is_a_fragment(word: &Word) -> bool {
    let text = without_punctuation(&word.text);
    word.tags.filler.is_none() && text.len() > 1 && text.ends_with('-')
}

/// The text in characters that CHAT takes for a word. An underscore joins the words of a filler.
fn escaped(text: &str, is_a_filler: bool) -> String {
    let escape = |sign: char| match sign {
        _ if sign.is_whitespace() || sign.is_control() => {
            if is_a_filler {
                '-'
            } else {
                '_'
            }
        }
        '_' if !is_a_filler => sign,
        '-' | '\'' => sign,
        _ if sign.is_ascii_punctuation() => full_width(sign),
        _ => sign,
    };
    let mut signs: Vec<char> = text.chars().map(escape).collect();
    // Such words as "0" and "www" are codes as a whole.
    let is_a_word = |item: &Item| matches!(item, Item::Token(Token::Word(_)));
    if !scan(&String::from_iter(&signs)).iter().any(is_a_word) {
        signs[0] = full_width(signs[0]);
    }
    String::from_iter(signs)
}
