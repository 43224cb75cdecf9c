//! Marks without brackets: a sign that stands alone or before a word, a comment after `#`, and a turn of `0.`.

use super::marked_turn::PIECE_END;
use super::token::{FoundMark, Style};
use crate::conventions::{Conventions, Meaning};
use crate::parsed::Speech;

/// The kind of mark that runs from a `#` to the end of its line.
pub const HASH_COMMENT: &str = "# …";
/// These are marks where they stand alone. Other signs are punctuation, or mark the voice.
const LONE_SIGNS: &str = "+=&/|\\*#@~^_<>×÷±§";
/// Corpora flag a word with one of these before it.
const FLAGS: [char; 10] = [':', '%', '&', '^', '*', '+', '~', '@', '#', '$'];
/// So many pieces are enough to tell a file's habits by.
const PIECES_LOOKED_AT: usize = 20_000;

/// What a whole file shows of how it uses signs.
#[derive(Clone, Copy)]
pub struct SignHabits {
    has_hash_comments: bool,
    /// Many French corpora write a pause as `+`, and a longer one as `++` or `///`.
    marks_pauses_with_plus: bool,
}

impl SignHabits {
    pub fn of(speech: &Speech, conventions: &Conventions) -> Self {
        let (mut pluses, mut others) = (0, 0);
        let mut stands_as_a_pause = false;
        let pieces = speech.turns.iter().flat_map(|turn| &turn.pieces);
        for text in pieces
            .take(PIECES_LOOKED_AT)
            .map(|piece| piece.word.text.trim())
        {
            stands_as_a_pause |= text.starts_with("+ ") || text.ends_with(" +");
            for chunk in text.split_whitespace() {
                stands_as_a_pause |= matches!(chunk, "++" | "//" | "///");
                pluses += usize::from(chunk == "+");
                others += usize::from(chunk == "=");
            }
        }
        Self {
            has_hash_comments: speech.has_hash_comments
                || conventions.marks.contains_key(HASH_COMMENT),
            // Sums have results.
            marks_pauses_with_plus: stands_as_a_pause || (pluses >= 10 && others == 0),
        }
    }
}

/// The mark that starts at `at`, where a word could start.
pub fn sign_mark(text: &str, at: usize, style: Style, habits: SignHabits) -> Option<FoundMark> {
    let (before, rest) = text.split_at(at);
    if rest.starts_with(|c: char| c.is_alphanumeric() && c != '0') {
        return None;
    }
    let chunk = rest.split(char::is_whitespace).next()?;
    let after = &rest[chunk.len()..];
    let range = at..at + chunk.len();

    if chunk == "#" && habits.has_hash_comments && !after.starts_with(PIECE_END) {
        let end = at + rest.find(['\n', PIECE_END])?;
        return Some(FoundMark {
            inside: range.end..end,
            may_be_speech: true,
            ..FoundMark::token(HASH_COMMENT, at..end, Meaning::Comment)
        });
    }
    if is_a_turn_without_words(before, chunk, after) {
        return Some(FoundMark::token("0.", range, Meaning::Comment));
    }
    if chunk.chars().all(|c| LONE_SIGNS.contains(c)) {
        let is_digit = |c: char| c.is_ascii_digit();
        let is_said = match chunk {
            _ if before.trim_end().ends_with(is_digit)
                && after.trim_start().starts_with(is_digit) =>
            {
                chunk.chars().count() == 1
            }
            "&" | "×" | "÷" | "±" => true,
            "+" => !habits.marks_pauses_with_plus && !style.marks_delivery(),
            // At the edge of a turn it says that the next one follows without a gap.
            "=" | "@" => {
                !style.marks_delivery() && !before.trim().is_empty() && !after.trim().is_empty()
            }
            _ => false,
        };
        let usual = if is_said {
            Meaning::Said
        } else {
            Meaning::Comment
        };
        return Some(FoundMark::token(chunk, range, usual));
    }

    let word = chunk
        .strip_prefix(FLAGS)
        .filter(|word| word.starts_with(char::is_alphabetic))?;
    let word = word.trim_end_matches(['.', ',', '?', '!', ';']);
    let names_a_language = chunk.starts_with(':')
        && (2..=3).contains(&word.len())
        && word.bytes().all(|byte| byte.is_ascii_lowercase());
    let usual = if names_a_language {
        Meaning::Comment
    } else {
        Meaning::Said
    };
    Some(FoundMark {
        may_be_speech: true,
        ..FoundMark::token(&format!("{}…", &chunk[..1]), at..at + 1 + word.len(), usual)
    })
}

/// CHAT writes `0.` where someone only acts or makes a noise, and many ELAN files follow it.
fn is_a_turn_without_words(before: &str, chunk: &str, after: &str) -> bool {
    let before = before.trim_end_matches(' ');
    let starts_a_turn = before.is_empty()
        || before
            .strip_suffix(PIECE_END)
            .is_some_and(|said| said.trim_end().ends_with(['.', '?', '!']));
    let after = after.trim_start_matches(' ');
    starts_a_turn
        && match chunk {
            "0." => after.starts_with([PIECE_END, '[']),
            "0" => ["[=", "&=", "."].iter().any(|code| after.starts_with(code)),
            _ => false,
        }
}
