//! Finds the bracketed stretches of a text that are not speech.

use super::token::{Omission, Style, Token};
use super::vocabulary::{names_a_noise, stands_for_a_word};
use crate::clock::{number, stamp};
use crate::text::is_among;

/// A closing bracket is looked for this many bytes ahead.
const LONGEST_GROUP: usize = 400;
/// A remark in round brackets that names a noise has at most this many words. A longer one is speech.
const WORDS_IN_A_REMARK: usize = 5;

/// Tags that are never closed, and are written as a word is.
const TAG_NAMES: &str = "b br em hr p s u eps sil foreign overlap phonetic unsure unknown other name anon start end trunc vocal event comment sta int prompt dtmf ring";

#[derive(Clone, Copy, PartialEq)]
pub enum Bracket {
    Round,
    DoubleRound,
    Square,
    Curly,
    Angle,
    DoubleAngle,
}

pub const ALL_BRACKETS: [Bracket; 6] = [
    Bracket::DoubleRound,
    Bracket::DoubleAngle,
    Bracket::Round,
    Bracket::Square,
    Bracket::Curly,
    Bracket::Angle,
];

impl Bracket {
    fn signs(self) -> [&'static str; 2] {
        match self {
            Self::Round => ["(", ")"],
            Self::DoubleRound => ["((", "))"],
            Self::Square => ["[", "]"],
            Self::Curly => ["{", "}"],
            Self::Angle => ["<", ">"],
            Self::DoubleAngle => ["<<", ">"],
        }
    }
}

pub struct Group<'a> {
    bracket: Bracket,
    /// The group with its brackets.
    pub whole: &'a str,
    pub inside: &'a str,
}

/// The group that `text` starts with.
pub fn group_at<'a>(text: &'a str, brackets: &[Bracket]) -> Option<Group<'a>> {
    let near = &text[..text.floor_char_boundary(LONGEST_GROUP)];
    for &bracket in brackets {
        let [open, close] = bracket.signs();
        if let Some(rest) = near.strip_prefix(open)
            && let Some((inside, _)) = rest.split_once(close)
            && !inside.contains(&open[..1])
        {
            return Some(Group {
                bracket,
                whole: &text[..open.len() + inside.len() + close.len()],
                inside,
            });
        }
    }
    None
}

/// The text without the groups that are not speech. Those are added to `tokens`.
pub fn without_asides(
    text: &str,
    brackets: &[Bracket],
    style: Style,
    tokens: &mut Vec<Token>,
) -> String {
    let mut kept = String::with_capacity(text.len());
    let mut rest = text;
    while let Some(at) = rest.find(['(', '[', '{', '<']) {
        kept.push_str(&rest[..at]);
        rest = &rest[at..];
        let mut length = 1;
        if let Some(group) = group_at(rest, brackets) {
            let position = Position::between(&kept, &rest[group.whole.len()..]);
            let kind = if is_closed_later(&group, rest) {
                Some(Omission::Tag)
            } else {
                classify(&group, position, style)
            };
            if let Some(kind) = kind {
                tokens.push(Token::Omitted(kind, group.whole.to_owned()));
                rest = &rest[group.whole.len()..];
                // A breath can fall inside a word, as in "w(h)ord".
                if position != Position::InsideAWord || kind == Omission::Pause {
                    kept.push(' ');
                }
                continue;
            }
            length = group.bracket.signs()[0].len();
        }
        kept.push_str(&rest[..length]);
        rest = &rest[length..];
    }
    kept + rest
}

/// Whether the group is an XML-like tag whose closing tag follows.
fn is_closed_later(group: &Group, text: &str) -> bool {
    let near = &text[..text.floor_char_boundary(LONGEST_GROUP)];
    group.bracket == Bracket::Angle && near.contains(&format!("</{}>", group.inside))
}

#[derive(Clone, Copy, PartialEq)]
enum Position {
    /// The group is the whole text.
    Alone,
    Apart,
    /// The group follows a letter, as in "th[e]-" or "the(2)".
    AfterALetter,
    InsideAWord,
}

impl Position {
    fn between(before: &str, after: &str) -> Self {
        // Scripts without spaces have no inside of a word to speak of.
        let is_letter = |c: char| c.is_lowercase() || c.is_uppercase() || c.is_ascii_digit();
        match (before.ends_with(is_letter), after.starts_with(is_letter)) {
            (true, true) => Self::InsideAWord,
            (true, false) => Self::AfterALetter,
            _ if before.trim_end().is_empty() && after.trim_start().is_empty() => Self::Alone,
            _ => Self::Apart,
        }
    }
}

/// What kind of thing the group is, or `None` if it holds speech.
fn classify(group: &Group, position: Position, style: Style) -> Option<Omission> {
    let inside = group.inside.trim();
    let is_round = matches!(group.bracket, Bracket::Round | Bracket::DoubleRound);
    if is_round && is_pause(inside) {
        return Some(Omission::Pause);
    }
    if !inside.is_empty()
        && inside
            .split([' ', '-', '–'])
            .all(|part| part.is_empty() || stamp(part).is_some())
        && inside.contains(':')
    {
        return Some(Omission::Stamp);
    }
    let words = inside.split_whitespace().count();
    let is_noise = words <= WORDS_IN_A_REMARK && names_a_noise(inside);
    let is_attached = matches!(position, Position::AfterALetter | Position::InsideAWord);
    let is_comment = match group.bracket {
        Bracket::Angle => return classify_angle(group, position, style, is_noise),
        // GAT 2 names a manner so, and the speech follows: "<<laughing> so>".
        Bracket::DoubleAngle => style != Style::DuBois,
        // The LDC puts doubtful words in these, and conversation analysis its comments.
        Bracket::DoubleRound => style.marks_delivery() || is_noise,
        Bracket::Round => {
            let is_unheard = inside.chars().all(|c| "xX?h ".contains(c));
            let is_a_sound =
                is_in_capitals(inside) && (style == Style::DuBois || position == Position::Alone);
            is_noise || is_a_sound || (is_unheard && (style.marks_delivery() || !is_attached))
        }
        Bracket::Square if is_a_code(inside) => true,
        Bracket::Square if style != Style::Ordinary => is_noise && is_only_a_noise(inside),
        Bracket::Square => !inside.starts_with("laughter-") && (is_noise || !is_attached),
        Bracket::Curly => !group.inside.starts_with(' ') || is_noise,
    };
    is_comment.then_some(Omission::Comment)
}

/// Among overlaps, "[laughter]" is a noise but "[I love music]" is speech.
fn is_only_a_noise(inside: &str) -> bool {
    !inside.contains(['<', '(', '/']) && inside.split_whitespace().all(names_a_noise)
}

fn classify_angle(
    group: &Group,
    position: Position,
    style: Style,
    is_noise: bool,
) -> Option<Omission> {
    let inside = group.inside;
    if inside.starts_with('/') || inside.ends_with('/') || inside.contains("=\"") {
        return Some(Omission::Tag);
    }
    let is_speech = stands_for_a_word(inside) || position == Position::InsideAWord;
    if is_speech || !inside.starts_with(char::is_alphabetic) || style == Style::DuBois {
        return None;
    }
    if is_noise {
        return Some(Omission::Comment);
    }
    // Conversation analysis puts slow speech in angle brackets.
    let is_one_name = !inside.contains(char::is_whitespace) && !style.marks_delivery();
    // Some corpora put a word that overlaps there, in small letters.
    let is_a_word = inside.chars().all(char::is_lowercase) && !is_among(TAG_NAMES, inside);
    (is_one_name && !is_a_word).then_some(Omission::Tag)
}

/// Such as `CS:spa`, which marks a switch of language.
fn is_a_code(text: &str) -> bool {
    text.split_once(':').is_some_and(|(name, value)| {
        name.len() >= 2
            && is_in_capitals(name)
            && value.len() >= 2
            && value.chars().all(char::is_lowercase)
    })
}

fn is_in_capitals(text: &str) -> bool {
    text.contains(char::is_uppercase) && !text.contains(char::is_lowercase)
}

/// Such as `.`, `--`, `0.5`, `1:05.`, `2 s` or `pause 0.16`.
pub fn is_pause(inside: &str) -> bool {
    if !inside.is_empty() && inside.chars().all(|c| ".-–…".contains(c)) {
        return true;
    }
    let lower = inside.to_lowercase();
    let length = lower
        .trim_start_matches("pause")
        .trim_end_matches(['s', 'e', 'c', 'k', '.', ' ']);
    // A whole number of more than two digits is something else, such as a year.
    let is_short = length.contains(['.', ',']) || length.trim().len() <= 2;
    is_short && number(length).is_some()
}
