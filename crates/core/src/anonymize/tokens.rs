//! Cuts any text into the pieces that a name is made of.

use std::ops::Range;

use juncture_transcript::spelling::is_unspaced;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// Transcribers' marks and seams of markup may stand inside a word, as in "O'Brien" and "Jo:hn".
const INSIDE_A_WORD: &str = "-'’ʼ_:()[]⌈⌉⌊⌋^\\\u{ad}\u{200b}\u{200c}\u{200d}";

/// Praat writes an accented letter as a backslash, the letter, and one of these.
const PRAAT_ACCENTS: [char; 7] = ['"', '\'', '`', '^', '~', ',', '/'];
/// CHAT puts this after a letter that is spelled out.
const CHAT_LETTER: &str = "@l";

pub struct Token {
    pub range: Range<usize>,
    /// In small letters, without accents.
    pub letters: String,
}

#[derive(Clone, Copy, PartialEq)]
enum Class {
    Upper,
    Lower,
    Digit,
    /// A letter of a script in which a name is not set off by spaces.
    Unspaced,
}

fn class_of(letter: char) -> Option<Class> {
    let is_hangul = ('\u{ac00}'..='\u{d7af}').contains(&letter);
    match letter {
        _ if !letter.is_alphanumeric() || INSIDE_A_WORD.contains(letter) => None,
        _ if is_unspaced(letter) || is_hangul => Some(Class::Unspaced),
        _ if letter.is_numeric() => Some(Class::Digit),
        _ if letter.is_uppercase() => Some(Class::Upper),
        _ => Some(Class::Lower),
    }
}

/// The runs of letters or digits. "JohnSmith01" has three.
pub fn tokens(text: &str) -> Vec<Token> {
    let mut ranges: Vec<Range<usize>> = Vec::new();
    let mut previous = None;
    let mut letters = text.char_indices().peekable();
    while let Some((at, letter)) = letters.next() {
        let (end, letter) = match accented_by_praat(&text[at..]) {
            Some((length, base)) => (at + length, base),
            None => (at + letter.len_utf8(), letter),
        };
        while letters.next_if(|&(next, _)| next < end).is_some() {}
        if letter == 'l'
            && text[..end].ends_with(CHAT_LETTER)
            && !text[end..].starts_with(char::is_alphanumeric)
        {
            continue;
        }
        let class = if is_combining_mark(letter) {
            previous
        } else {
            class_of(letter)
        };
        let next = letters.peek().and_then(|&(_, next)| class_of(next));
        let goes_on = match (previous, class) {
            (Some(_), _) if is_combining_mark(letter) => true,
            // The last capital of "JSmith" begins a word.
            (Some(Class::Upper), Some(Class::Upper)) => next != Some(Class::Lower),
            (Some(Class::Upper | Class::Lower), Some(Class::Lower))
            | (Some(Class::Digit), Some(Class::Digit)) => true,
            _ => false,
        };
        match ranges.last_mut() {
            Some(last) if goes_on => last.end = end,
            _ if class.is_some() => ranges.push(at..end),
            _ => {}
        }
        previous = class;
    }
    ranges
        .into_iter()
        .map(|range| Token {
            letters: folded(&text[range.clone()]),
            range,
        })
        .collect()
}

/// The length and the bare letter of such a trigraph as `\u"` at the start of a text.
fn accented_by_praat(text: &str) -> Option<(usize, char)> {
    let mut letters = text.strip_prefix('\\')?.chars();
    let base = letters.next().filter(char::is_ascii_alphabetic)?;
    letters
        .next()
        .filter(|accent| PRAAT_ACCENTS.contains(accent))
        .map(|_| (3, base))
}

/// The letters and digits of a text, without case and accents.
pub fn folded(text: &str) -> String {
    let is_kept = |&letter: &char| class_of(letter).is_some() || is_combining_mark(letter);
    let is_an_accent = |letter: &char| ('\u{300}'..='\u{36f}').contains(letter);
    // Capitals come first, so that "ß" and "ς" become what their capitals are.
    let letters = text
        .nfkd()
        .flat_map(char::to_uppercase)
        .flat_map(char::to_lowercase);
    letters
        .filter(is_kept)
        .filter(|letter| !is_an_accent(letter))
        .collect()
}

/// Whether what stands between two tokens leaves them one word.
pub fn joins(between: &str) -> bool {
    between.chars().all(|sign| INSIDE_A_WORD.contains(sign))
}
