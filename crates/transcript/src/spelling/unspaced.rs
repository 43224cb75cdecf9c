//! Chinese, Japanese, Thai and their neighbours, which put no spaces between words.

use icu_segmenter::WordSegmenter;

use crate::Language;

const OPENING_MARKS: [char; 7] = ['「', '『', '（', '《', '〈', '“', '‘'];
/// The dictionary cuts a Japanese filled pause into at most this many parts.
const MOST_PARTS_OF_A_PAUSE: usize = 3;

/// Whether a letter or a mark is Chinese or Japanese.
pub fn is_full_width(letter: char) -> bool {
    matches!(letter, '\u{3001}'..='\u{30ff}' | '\u{3400}'..='\u{9fff}' | '\u{f900}'..='\u{faff}' | '\u{ff01}'..='\u{ff9f}' | '\u{20000}'..='\u{3ffff}')
}

/// The other scripts are Thai, Lao, Burmese and Khmer.
pub fn is_unspaced(letter: char) -> bool {
    is_full_width(letter)
        || matches!(letter, '\u{e00}'..='\u{eff}' | '\u{1000}'..='\u{109f}' | '\u{1780}'..='\u{17ff}')
}

/// The words of a text without spaces, each with its punctuation. A text in any other script is one word.
pub fn cut_unspaced(text: &str) -> Vec<&str> {
    if !text.contains(is_unspaced) {
        return vec![text];
    }
    let parts_words = |&at: &usize| {
        let (Some(before), Some(after)) =
            (text[..at].chars().next_back(), text[at..].chars().next())
        else {
            return true;
        };
        let begins_a_word =
            (after.is_alphanumeric() && after != 'ー') || OPENING_MARKS.contains(&after);
        let follows_a_word =
            text[..at].contains(char::is_alphanumeric) && !OPENING_MARKS.contains(&before);
        begins_a_word && follows_a_word && (is_unspaced(before) || is_unspaced(after))
    };
    let segmenter = WordSegmenter::new_dictionary(Default::default());
    let edges: Vec<usize> = segmenter.segment_str(text).filter(parts_words).collect();

    let japanese = Language::named("ja");
    let (mut words, mut first) = (Vec::new(), 0);
    while first + 1 < edges.len() {
        let is_a_pause = |&last: &usize| {
            japanese.is_some_and(|japanese| japanese.hesitates(&text[edges[first]..edges[last]]))
        };
        let last = (first + 2..edges.len().min(first + 1 + MOST_PARTS_OF_A_PAUSE))
            .rfind(is_a_pause)
            .unwrap_or(first + 1);
        words.push(&text[edges[first]..edges[last]]);
        first = last;
    }
    words
}

/// Words as running text, with spaces where their script has them.
pub fn running_text<'a>(words: impl IntoIterator<Item = &'a str>) -> String {
    let mut text = String::new();
    for word in words {
        let touches = text.ends_with(is_unspaced) && word.starts_with(is_unspaced);
        if !text.is_empty() && !touches {
            text.push(' ');
        }
        text += word;
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_text_is_cut_into_words_and_joined_again() {
        for words in [
            "嗯，|我们|昨天|去|北京。",
            "えーと、|私|は|「東京」|に",
            "ภาษา|ไทย|ง่าย",
            "e-mail,it's",
        ] {
            let text = words.replace('|', "");
            assert_eq!(cut_unspaced(&text).join("|"), words);
            assert_eq!(running_text(cut_unspaced(&text)), text);
        }
        assert_eq!(
            running_text(["我", "用", "Praat", "today"]),
            "我用 Praat today"
        );
    }
}
