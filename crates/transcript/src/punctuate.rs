//! A unit as written text: with a capital at its start, the commas and capitals that a model gave its
//! words, and a closing mark that shows its SU type.

use super::spelling::{Case, as_latin_mark, is_full_width, normalize};
use super::{SuType, Word};

/// Whether this punctuation gives way to a unit's closing mark.
fn is_replaced(mark: char) -> bool {
    ".,?!;:…".contains(as_latin_mark(mark))
}

#[derive(Clone, Copy, PartialEq)]
enum Style {
    Clean,
    Verbatim,
}

/// A unit without its edits, fillers and noises: for each word that stays, its index and its
/// punctuated text.
pub fn clean_words(words: &[Word]) -> Vec<(usize, String)> {
    punctuated(words, Style::Clean)
}

/// Like [`clean_words`], with every word.
pub fn verbatim_words(words: &[Word]) -> Vec<(usize, String)> {
    punctuated(words, Style::Verbatim)
}

fn is_fluent_speech(word: &Word) -> bool {
    if word.tags.is_disfluent() {
        return false;
    }
    let spelling = normalize(&word.text).spelling;
    spelling.is_some() || is_a_sign(word)
}

/// Whether people say a word for this sign, as in "Smith & Sons" and "38 ℃".
pub fn is_read_aloud(sign: char) -> bool {
    "&+=<>%$€£¥×÷±@/§°".contains(sign)
        || matches!(sign, '\u{2100}'..='\u{214f}' | '\u{3300}'..='\u{33ff}')
}

fn is_a_sign(word: &Word) -> bool {
    let text = word.text.trim_end_matches(is_replaced);
    !text.is_empty() && text.chars().all(is_read_aloud)
}

fn punctuated(words: &[Word], style: Style) -> Vec<(usize, String)> {
    let mut kept = Vec::new();
    for (index, word) in words.iter().enumerate() {
        if style == Style::Clean && !is_fluent_speech(word) {
            continue;
        }
        let mut text = written(word, words.get(index + 1), style);
        let is_pronoun_i = matches!(text.split(['\'', '’', ',']).next(), Some("i"));
        if kept.is_empty() || is_pronoun_i {
            text = Case::Capitalized.apply(&text);
        }
        kept.push((index, text));
    }

    if let Some(su) = words.last().and_then(|word| word.tags.su)
        && let Some((_, text)) = kept.last_mut()
    {
        close_sentence(text, su);
    }
    kept
}

/// A word as it stands inside a sentence.
fn written(word: &Word, next: Option<&Word>, style: Style) -> String {
    let writing = word.probs.and_then(|probs| probs.writing);
    let writing = writing.unwrap_or_default();
    let mut text = match writing.case {
        Some(case) => case.apply(&word.text.to_lowercase()),
        None => word.text.clone(),
    };
    let has_comma = match style {
        Style::Clean => writing.clean_comma,
        Style::Verbatim => writing.comma,
    };
    // The models do not see signs, and may take the gap for a place to put a comma.
    let is_at_a_sign = is_a_sign(word) || next.is_some_and(is_a_sign);
    if has_comma && !is_at_a_sign && !text.ends_with(is_replaced) {
        text.push(',');
    }
    text
}

/// Ends a unit's last word with the mark of its SU type, in the form that its script has. An exclamation mark stays.
fn close_sentence(text: &mut String, su: SuType) {
    let last = text.chars().next_back().unwrap_or(' ');
    let latin = match su {
        _ if as_latin_mark(last) == '!' => '!',
        SuType::Statement | SuType::Backchannel => '.',
        SuType::Question => '?',
        SuType::Incomplete => '…',
    };
    let mark = match latin {
        _ if as_latin_mark(last) == latin => last,
        '.' if is_full_width(last) => '。',
        '?' if is_full_width(last) => '？',
        _ => latin,
    };
    let bare_length = text.trim_end_matches(is_replaced).len();
    text.truncate(bare_length);
    text.push(mark);
}
