//! The scanner for plain text whose marks have been dealt with: words, punctuation, and signs for the voice.

use super::token::{Omission, Style, Token};
use super::vocabulary::{names_a_noise, stands_for_a_word};
use crate::text::is_among;

const CLOSING: &str = ".,?!;:…—–-\"”’»)%‰€$£。、，？！；：」』）،؟।";
const OPENING: &str = "¿¡«“„‘(「『（";
/// Overlap brackets, arrows, and CHAT's signs for the voice. They are markup in any text.
const SIGNS: &str = "⌈⌉⌊⌋⎡⎤⎣⎦↑↓↗↘→⇗⇘≈≋∙∆∇⁎⁇▁▔☺♋∬∮∾⤇⤆Ἡ‡˙♪♫\u{200b}\u{200e}\u{200f}\u{ad}";
/// These mark delivery in conversation analysis, wherever they stand in a word.
const DELIVERY: &str = ":=°º◦<>()£#*^`´ˆˇ¯~|\\$@%";

pub fn scan(text: &str, style: Style, tokens: &mut Vec<Token>) {
    let speech = match style {
        Style::Gat => without_level_pitch(text),
        _ => text,
    };
    for chunk in speech.split_whitespace() {
        // In a script without spaces, punctuation is all that parts the text.
        for mut part in chunk.split_inclusive(['，', '。', '？', '！', '、']) {
            while let Some(end) = end_of_a_closed_dash(part) {
                scan_chunk(&part[..end], style, tokens);
                part = &part[end..];
            }
            scan_chunk(part, style, tokens);
        }
    }
}

/// Where the next word starts, after a dash or an ellipsis that has no spaces around it: "I was—we were".
fn end_of_a_closed_dash(chunk: &str) -> Option<usize> {
    let mut signs = chunk.match_indices(['—', '―', '–', '…', '-', '.']);
    signs.find_map(|(at, sign)| {
        let (before, after) = (&chunk[..at], &chunk[at + sign.len()..]);
        let parts_words = match sign {
            "-" | "." => before.ends_with(sign),
            // This one joins a range, as in "1914–18".
            "–" => before.ends_with(char::is_alphabetic),
            _ => true,
        };
        let has_words_around =
            || after.starts_with(char::is_alphanumeric) && before.contains(char::is_alphanumeric);
        (parts_words && has_words_around()).then_some(at + sign.len())
    })
}

fn without_level_pitch(text: &str) -> &str {
    let unit = text.trim_end_matches([' ', '\t', '=', ']', '>']);
    unit.strip_suffix('-').unwrap_or(text)
}

/// Scans what stands between two spaces.
pub fn scan_chunk(chunk: &str, style: Style, tokens: &mut Vec<Token>) {
    if chunk.is_empty() {
        return;
    }
    if chunk.chars().all(char::is_alphabetic) && !style.marks_delivery() && !chunk.contains('Ἡ') {
        tokens.push(Token::Word(chunk.to_owned()));
        return;
    }
    if is_no_speech(chunk, style) {
        tokens.push(Token::Omitted(Omission::Comment, chunk.to_owned()));
        return;
    }
    // Conversation analysis latches words with "=". Du Bois lengthens a sound with it.
    if matches!(style, Style::Jefferson | Style::Gat) && chunk.trim_matches('=').contains('=') {
        for part in chunk.split('=').filter(|part| !part.is_empty()) {
            scan_chunk(part, style, tokens);
        }
        return;
    }
    // GAT 2 joins words that run together with "_". A single letter there is a clitic, as in "geht_s".
    if style == Style::Gat
        && chunk.contains('_')
        && chunk.split('_').all(|part| part.chars().count() >= 2)
    {
        for part in chunk.split('_') {
            scan_chunk(part, style, tokens);
        }
        return;
    }
    let text = without_signs(chunk, style);
    if text.contains(char::is_alphanumeric) {
        tokens.push(Token::Word(text));
    } else {
        tokens.push(sign(&text, chunk, style));
    }
}

/// What a chunk without letters or digits is.
fn sign(text: &str, chunk: &str, style: Style) -> Token {
    let is_all = |signs: &str| !text.is_empty() && text.chars().all(|c| signs.contains(c));
    if style.marks_delivery() && text.starts_with("..") {
        Token::Omitted(Omission::Pause, chunk.to_owned())
    } else if text == "-" {
        // Joined as it is, it would make a fragment of the word before it.
        Token::Closing("–".to_owned())
    } else if text.starts_with(|sign| sign == '&' || is_a_unit(sign)) {
        Token::Word(text.to_owned())
    } else if is_all(CLOSING) {
        Token::Closing(text.to_owned())
    } else if is_all(OPENING) {
        Token::Opening(text.to_owned())
    } else {
        Token::Omitted(Omission::Sign, chunk.to_owned())
    }
}

/// Whether a sign can only stand for a word, as `℃`, `№` and `㎡` do. The other spoken signs serve as marks too.
fn is_a_unit(sign: char) -> bool {
    juncture_transcript::is_read_aloud(sign) && sign >= '\u{2100}'
}

/// Breaths, clicks, and noises that are marked without brackets.
fn is_no_speech(chunk: &str, style: Style) -> bool {
    let core = chunk.trim_matches(|c: char| !c.is_alphanumeric());
    if core.is_empty() {
        return false;
    }
    let is_breath = core.chars().all(|c| "hH[]".contains(c));
    let is_a_click = chunk.starts_with(['°', '.']) && is_among("t ts tk tch pt", core);
    if style.marks_delivery() && (is_breath || is_a_click) && !chunk.ends_with('-') {
        return true;
    }
    let unbracketed = chunk.trim_start_matches('[');
    let is_fenced = ['/', '*', '+'].into_iter().any(|fence| {
        let rest = unbracketed.strip_prefix(fence);
        rest.is_some_and(|rest| rest.contains(fence))
    });
    (is_fenced && names_a_noise(core)) || chunk.starts_with("&=")
}

fn without_signs(chunk: &str, style: Style) -> String {
    let in_angles = chunk
        .strip_prefix('<')
        .and_then(|rest| rest.strip_suffix('>'));
    if in_angles.is_some_and(stands_for_a_word) {
        return chunk.to_owned();
    }
    // Switchboard's alignments mark a word that was said laughing so.
    let chunk = chunk.strip_prefix("[laughter-").unwrap_or(chunk);
    let mut text = without_overlap_numbers(chunk, style);
    if style == Style::DuBois {
        text = without_quality_codes(&text)
            .trim_start_matches('!')
            .to_owned();
    }
    text.retain(|c| !SIGNS.contains(c));
    text = text.replace("((", "").replace("))", "");
    if style != Style::Ordinary {
        text.retain(|c| c != '[' && c != ']');
    }
    if style.marks_delivery() && !has_a_number(&text) {
        text.retain(|c| !DELIVERY.contains(c));
    }
    // GAT 2 puts a strong accent between these.
    if style == Style::Gat {
        text.retain(|c| c != '!');
    }
    without_edge_signs(&text)
}

/// A time, a price or a percentage keeps its signs.
fn has_a_number(text: &str) -> bool {
    text.contains(|c: char| c.is_ascii_digit())
}

/// Takes the signs off both ends of a word, and leaves the punctuation that follows them.
fn without_edge_signs(text: &str) -> String {
    const BRACKETS: [char; 9] = ['[', ']', '{', '}', '<', '>', '/', '|', '\\'];
    // Markdown's bold type.
    let text = text.trim_start_matches("**").trim_end_matches("**");
    let body = text.trim_end_matches(['.', ',', '?', '!', ';', ':', '…']);
    let punctuation = &text[body.len()..];
    // In "<3" or ">50%" the sign is said.
    let compares = body
        .strip_prefix(['<', '>'])
        .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()) && !rest.contains('>'));
    let mut body = if compares {
        body
    } else {
        body.trim_matches(BRACKETS)
    };
    // The LDC and FAVE flag names, coinages and slips with a sign in front. "%hesitation" is no word without its own.
    if let Some(rest) = body.strip_prefix(['%', '&', '^', '*', '+', '~'])
        && rest.starts_with(char::is_alphabetic)
        && !rest.eq_ignore_ascii_case("hesitation")
    {
        body = rest.trim_end_matches(['*', '+']);
    }
    // The bracket of "word(s)" or "th[e]" is half of a pair inside the word.
    let closing = if body.contains('[') && !body.contains(']') {
        "]"
    } else {
        ""
    };
    format!("{body}{closing}{punctuation}")
}

/// Overlaps that follow each other closely are numbered: `⌈2 so ⌉2`, or `[2so2]`.
fn without_overlap_numbers(chunk: &str, style: Style) -> String {
    let letters: Vec<char> = chunk.chars().collect();
    let mut text = String::with_capacity(chunk.len());
    for (index, &letter) in letters.iter().enumerate() {
        let before = index.checked_sub(1).map_or(' ', |last| letters[last]);
        let after = letters.get(index + 1).copied().unwrap_or(' ');
        let is_at_a_bracket =
            "⌈⌉⌊⌋".contains(before) || (style == Style::DuBois && (before == '[' || after == ']'));
        if !(letter.is_ascii_digit() && is_at_a_bracket) {
            text.push(letter);
        }
    }
    text
}

/// Du Bois names a voice quality in capitals on both sides of the speech: `<VOX so VOX>`.
fn without_quality_codes(chunk: &str) -> String {
    let is_code = |c: char| c.is_ascii_uppercase() || c.is_ascii_digit();
    let mut text = chunk.to_owned();
    if let Some((before, after)) = text.rsplit_once('<') {
        text = format!("{before}{}", after.trim_start_matches(is_code));
    }
    if let Some((before, after)) = text.split_once('>') {
        text = format!("{}{after}", before.trim_end_matches(is_code));
    }
    text
}
