//! Marks in brackets: which kind each is, and what that kind usually means. In doubt, the words in them were said.

use super::marked_turn::PIECE_END;
use super::token::{FoundMark, Omission, Style, Token};
use super::vocabulary::{
    describes_a_noise, is_backchannel, is_hesitation, is_only_a_noise, is_silence,
    stands_for_a_word,
};
use crate::clock::{number, stamp};
use crate::conventions::Meaning;
use crate::html::is_tag;

/// A closing bracket is looked for this many bytes ahead.
const LONGEST_GROUP: usize = 400;

#[derive(Clone, Copy, PartialEq)]
pub enum Bracket {
    Round,
    DoubleRound,
    Square,
    Curly,
    Angle,
    DoubleAngle,
}

const ALL_BRACKETS: [Bracket; 6] = [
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

/// The text without the tags and noises in angle brackets. Those are added to `tokens`.
pub fn without_tags(text: &str, tokens: &mut Vec<Token>) -> String {
    let mut kept = String::with_capacity(text.len());
    let mut copied = 0;
    for (at, _) in text.match_indices('<') {
        if at >= copied
            && let Some(mark) =
                group_mark(text, at, Style::Ordinary).filter(|mark| mark.usual == Meaning::Comment)
        {
            kept += &text[copied..at];
            kept += if mark.is_inside_a_word { "" } else { " " };
            copied = mark.whole.end;
            tokens.push(Token::Omitted(Omission::Tag, text[mark.whole].to_owned()));
        }
    }
    kept + &text[copied..]
}

/// The mark whose opening bracket stands at `at`. Brackets that are part of a word's spelling are none.
pub fn group_mark(text: &str, at: usize, style: Style) -> Option<FoundMark> {
    let group = group_at(&text[at..], &ALL_BRACKETS)?;
    let whole = at..at + group.whole.len();
    let position = Position::between(&text[..at], &text[whole.end..]);
    let content = if is_closed_later(&group, &text[at..]) {
        Content::Tag
    } else {
        content_of(&group, position, style)?
    };
    let [open, close] = group.bracket.signs();
    let parts_words = content == Content::Pause || group.inside.starts_with("br");
    Some(FoundMark {
        kind: format!("{open}{}{close}", content.name()),
        inside: at + open.len()..whole.end - close.len(),
        whole,
        usual: usual_meaning(&group, content, style),
        may_be_speech: matches!(content, Content::Words | Content::Capitals),
        is_inside_a_word: position == Position::InsideAWord && !parts_words,
    })
}

/// Whether the group is an XML-like tag whose closing tag follows.
fn is_closed_later(group: &Group, text: &str) -> bool {
    let near = &text[..text.floor_char_boundary(LONGEST_GROUP)];
    group.bracket == Bracket::Angle && near.contains(&format!("</{}>", group.inside))
}

#[derive(Clone, Copy, PartialEq)]
enum Position {
    /// The group is a whole piece of its turn.
    Alone,
    Apart,
    /// The group follows a letter, as in "th[e]-" or "the(2)".
    AfterALetter,
    BeforeALetter,
    InsideAWord,
}

impl Position {
    fn between(before: &str, after: &str) -> Self {
        // Scripts without spaces have no inside of a word to speak of.
        let is_letter = |c: char| c.is_lowercase() || c.is_uppercase() || c.is_ascii_digit();
        let (head, tail) = (before.trim_end_matches(' '), after.trim_start_matches(' '));
        let starts_a_piece = head.is_empty() || head.ends_with(PIECE_END);
        let ends_a_piece = tail.is_empty() || tail.starts_with(PIECE_END);
        match (before.ends_with(is_letter), after.starts_with(is_letter)) {
            (true, true) => Self::InsideAWord,
            (true, false) => Self::AfterALetter,
            (false, true) => Self::BeforeALetter,
            _ if starts_a_piece && ends_a_piece => Self::Alone,
            _ => Self::Apart,
        }
    }
}

/// What stands in a group. With the brackets, it makes the kind of mark.
#[derive(Clone, Copy, PartialEq)]
enum Content {
    Pause,
    Time,
    Noise,
    Unheard,
    Code,
    Tag,
    /// Subtitles and Du Bois's conventions describe a sound so.
    Capitals,
    /// A filled pause, or a listener's "yeah".
    Hesitation,
    Words,
}

impl Content {
    fn name(self) -> &'static str {
        match self {
            Self::Pause => "pause",
            Self::Time => "time",
            Self::Noise => "noise",
            Self::Unheard => "xxx",
            Self::Code => "code",
            Self::Tag => "tag",
            Self::Capitals => "CAPITALS",
            Self::Hesitation => "um",
            Self::Words => "…",
        }
    }
}

fn content_of(group: &Group, position: Position, style: Style) -> Option<Content> {
    let inside = group.inside.trim();
    let is_round = matches!(group.bracket, Bracket::Round | Bracket::DoubleRound);
    let is_attached = matches!(position, Position::AfterALetter | Position::InsideAWord);
    let is_a_time = |part: &str| part.is_empty() || stamp(part).is_some();
    // Among overlaps, "[laughter]" is a noise but "[music is]" is speech.
    let is_noise = match group.bracket {
        Bracket::Square if inside.starts_with("laughter-") => return None,
        Bracket::Square if style != Style::Ordinary => is_only_a_noise(inside),
        _ => describes_a_noise(inside),
    };
    let is_unheard =
        inside.chars().all(|c| "xX?h ".contains(c)) && (style.marks_delivery() || !is_attached);
    let is_a_sound =
        is_in_capitals(inside) && (style == Style::DuBois || position == Position::Alone);
    let is_hesitant = |word: &str| is_hesitation(word) || is_backchannel(word);

    Some(match group.bracket {
        _ if is_round && is_pause(inside) => Content::Pause,
        _ if inside.contains(':') && inside.split([' ', '-', '–', PIECE_END]).all(is_a_time) => {
            Content::Time
        }
        Bracket::Angle if is_tag(group.whole) || is_silence(group.whole) => Content::Tag,
        Bracket::Angle | Bracket::DoubleAngle if style == Style::DuBois => return None,
        Bracket::Angle if stands_for_a_word(inside) || position == Position::InsideAWord => {
            return None;
        }
        Bracket::Angle if !group.inside.starts_with(char::is_alphabetic) => return None,
        _ if is_noise => Content::Noise,
        Bracket::Round if is_unheard => Content::Unheard,
        _ if !is_attached && !inside.is_empty() && inside.split_whitespace().all(is_hesitant) => {
            Content::Hesitation
        }
        Bracket::Round if is_a_sound => Content::Capitals,
        Bracket::Square if is_a_code(inside, style) => Content::Code,
        Bracket::Round | Bracket::Square if is_attached => return None,
        Bracket::Curly if group.inside.starts_with(' ') => return None,
        Bracket::Angle if is_a_tag_name(inside, position) && !style.marks_delivery() => {
            Content::Tag
        }
        _ => Content::Words,
    })
}

fn usual_meaning(group: &Group, content: Content, style: Style) -> Meaning {
    // A file that times the words in a group one by one has heard them.
    let is_timed = group.inside.contains(PIECE_END);
    let is_said = match (content, group.bracket) {
        (Content::Hesitation, _) | (Content::Words, Bracket::Round | Bracket::Angle) => true,
        // The LDC puts doubtful words in double brackets, and conversation analysis its comments. GAT 2 names a manner
        // before the speech: "<<laughing> so>".
        (Content::Words, Bracket::DoubleRound | Bracket::DoubleAngle) => !style.marks_delivery(),
        (Content::Words, Bracket::Square) => is_timed || style != Style::Ordinary,
        (Content::Words, Bracket::Curly) => is_timed,
        _ => false,
    };
    if is_said {
        Meaning::Said
    } else {
        Meaning::Comment
    }
}

/// Such as `UNSURE`, `no_speech`, or any name whose bracket touches the next word.
fn is_a_tag_name(text: &str, position: Position) -> bool {
    let is_spelled_as_one = (is_in_capitals(text) && text.len() > 1) || text.contains(['_', ':']);
    !text.contains(char::is_whitespace)
        && (is_spelled_as_one || position == Position::BeforeALetter)
}

/// Such as `CS:spa`, which marks a switch of language, or CHAT's `: he is` and `//`.
fn is_a_code(text: &str, style: Style) -> bool {
    let is_chats = text.starts_with([':', '=', '%', '+', '*', '!'])
        || text.chars().all(|c| "/<>?-".contains(c));
    let names_a_language = text.split_once(':').is_some_and(|(name, value)| {
        name.len() >= 2
            && is_in_capitals(name)
            && value.len() >= 2
            && value.chars().all(char::is_lowercase)
    });
    names_a_language || (is_chats && !style.marks_delivery())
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
