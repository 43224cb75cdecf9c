//! The scanner for CHAT's main tier. Retracing becomes an edit, `&-um` a filler, and a terminator an SU end.

use std::ops::Range;

use juncture_transcript::{EditType, FillerType, Named, Source, SuType};

use super::plain::scan_chunk;
use super::token::{Braces, Omission, Style, Token};
use super::vocabulary::is_hesitation;

/// CLAN stores the first on both sides of a time mark, and shows the others.
const BULLETS: [char; 3] = ['\u{15}', '•', '·'];
const DEEPEST_GROUPS: usize = 32;
/// A code reaches back over at most this many tokens, and repeats them at most this many times.
const LONGEST_SCOPE: usize = 200;
const MOST_REPEATS: usize = 30;

/// The terminator of a line that ends before its SU does.
pub const BREAK: &str = "+.";
/// It starts the line that goes on with such an SU.
pub const RESUMPTION: &str = "+,";
/// The code after a backchannel's terminator.
pub const BACKCHANNEL: &str = "[+ bch]";
/// Each of these headers goes on with a list of layers that are marked throughout the file.
pub const TAGS_BY: [(Source, &str); 2] = [
    (
        Source::Machine,
        "@Comment:\tJuncture: tagged wholly or partly by a model: ",
    ),
    (
        Source::File,
        "@Comment:\tJuncture: tagged throughout by people: ",
    ),
];
/// Unicode has a full-width form of each ASCII sign, this far above it.
const FULL_WIDTH_OFFSET: u32 = 0xfee0;

/// A main tier holds more than text.
pub enum Item {
    Token(Token),
    /// The time of the words since the last one, in seconds.
    Time(Range<f64>),
    /// Another speaker puts in a word.
    Interposed {
        speaker: String,
        text: String,
    },
}

#[derive(Default)]
struct Scanner {
    items: Vec<Item>,
    /// Where each open `<` began.
    groups: Vec<usize>,
    /// Where the word or group begins that a code in square brackets would apply to.
    scope: usize,
    /// A comment has said that the edit whose code comes next is complex.
    is_complex: bool,
}

pub fn scan(text: &str) -> Vec<Item> {
    let mut scanner = Scanner::default();
    for chunk in chunks(text) {
        // Repeats inside repeats could otherwise grow without bound.
        let may_repeat = scanner.items.len() < 4 * text.len();
        scanner.take(chunk, may_repeat);
    }
    scanner.items
}

/// The words, codes, angle brackets and bullets of a tier, as they are written.
pub fn chunks(text: &str) -> impl Iterator<Item = &str> {
    let mut rest = text;
    std::iter::from_fn(move || {
        let filled = rest.trim_start();
        let (chunk, after) = filled.split_at(chunk_length(filled));
        rest = after;
        (!chunk.is_empty()).then_some(chunk)
    })
}

fn chunk_length(text: &str) -> usize {
    let near = &text[..text.floor_char_boundary(400)];
    let Some(first) = near.chars().next() else {
        return text.len();
    };
    let width = first.len_utf8();
    let through = |end: char| {
        near[width..]
            .find(end)
            .map_or(width, |at| width + at + end.len_utf8())
    };
    let until = |ends: &[char]| {
        let is_end = |c: char| c.is_whitespace() || BULLETS[..2].contains(&c) || ends.contains(&c);
        text[width..]
            .find(is_end)
            .map_or(text.len(), |at| width + at)
    };
    match first {
        '[' => through(']'),
        '<' | '>' => 1,
        '+' => until(&[]),
        _ if BULLETS.contains(&first) => through(first),
        _ => until(&['[', '>']),
    }
}

impl Scanner {
    fn push(&mut self, tokens: impl IntoIterator<Item = Token>) {
        self.items.extend(tokens.into_iter().map(Item::Token));
    }

    fn omit(&mut self, kind: Omission, chunk: &str) {
        self.push([Token::Omitted(kind, chunk.to_owned())]);
    }

    fn take(&mut self, chunk: &str, may_repeat: bool) {
        if chunk == "<" {
            if self.groups.len() < DEEPEST_GROUPS {
                self.groups.push(self.items.len());
            }
        } else if chunk == ">" {
            self.scope = self.groups.pop().unwrap_or(self.scope);
        } else if chunk.starts_with('[') {
            self.take_code(chunk, may_repeat);
        } else if is_a_bullet(chunk) {
            self.items.extend(bullet_time(chunk).map(Item::Time));
        } else if let Some((speaker, said)) = chunk
            .strip_prefix("&*")
            .and_then(|rest| rest.split_once(':'))
        {
            self.items.push(Item::Interposed {
                speaker: speaker.to_owned(),
                text: said.to_owned(),
            });
        } else {
            self.take_word_and_terminator(chunk);
        }
    }

    fn take_code(&mut self, code: &str, may_repeat: bool) {
        if self.items.len() - self.scope > LONGEST_SCOPE {
            return self.omit(Omission::Comment, code);
        }
        let edit_type = match TagCode::of(code) {
            Some(TagCode::Retracing(_)) if std::mem::take(&mut self.is_complex) => {
                EditType::Complex
            }
            Some(TagCode::Retracing(edit_type)) => edit_type,
            Some(TagCode::Repeats(times)) if may_repeat => return self.repeat(times),
            Some(TagCode::Backchannel) => return self.make_backchannel(),
            Some(TagCode::Filler(filler)) => return self.set_filler_type(filler),
            Some(TagCode::Complex) => {
                self.is_complex = true;
                return;
            }
            Some(TagCode::Repeats(_)) | None => return self.omit(Omission::Comment, code),
        };
        self.items
            .insert(self.scope, Item::Token(Token::OpenRepair));
        self.push([Token::Interruption(Some(edit_type)), Token::CloseRepair]);
    }

    fn make_backchannel(&mut self) {
        for item in &mut self.items[self.scope..] {
            if let Item::Token(Token::EndUnit(unit_type @ Some(SuType::Statement))) = item {
                *unit_type = Some(SuType::Backchannel);
            }
        }
    }

    fn set_filler_type(&mut self, filler: FillerType) {
        if let Some(Item::Token(Token::OpenBraces(braces))) = self.items.get_mut(self.scope) {
            *braces = Braces::Filler(filler);
        }
    }

    /// `[x 3]` says that the words before it were said three times.
    fn repeat(&mut self, times: usize) {
        let mut said = Vec::new();
        for item in self.items.split_off(self.scope) {
            if let Item::Token(token) = item {
                said.push(token);
            }
        }
        for _ in 1..times {
            self.push([Token::OpenRepair]);
            self.push(said.clone());
            self.push([
                Token::Interruption(Some(EditType::Repetition)),
                Token::CloseRepair,
            ]);
        }
        self.scope = self.items.len();
        self.push(said);
        for group in &mut self.groups {
            *group = self.scope.min(*group);
        }
    }

    fn take_word_and_terminator(&mut self, chunk: &str) {
        let (word, terminator) = split_terminator(chunk);
        if !word.is_empty() && !word.starts_with('+') {
            self.take_word(word);
        }
        if !terminator.is_empty() {
            self.push([Token::EndUnit(Some(unit_type(terminator)))]);
        }
    }

    fn take_word(&mut self, chunk: &str) {
        let is_number = chunk.chars().all(|c| c.is_ascii_digit()) && chunk != "0";
        let was_not_said = chunk.starts_with('0') && !is_number;
        let is_event = ["&=", "&{", "&}"]
            .iter()
            .any(|code| chunk.starts_with(code));
        if was_not_said || is_event || chunk == "www" {
            return self.omit(Omission::Comment, chunk);
        }
        if chunk.starts_with('#')
            || (chunk.starts_with('(') && !chunk.contains(char::is_alphabetic))
        {
            return self.omit(Omission::Pause, chunk);
        }

        let text = as_spoken(chunk);
        // Older files write both a filled pause and a fragment with a bare "&".
        let is_bare = chunk
            .strip_prefix('&')
            .is_some_and(|rest| rest.starts_with(char::is_alphabetic));
        let is_filler =
            chunk.starts_with("&-") || chunk.ends_with("@fp") || (is_bare && is_hesitation(&text));
        let mut tokens = Vec::new();
        if is_filler {
            tokens.push(Token::OpenBraces(Braces::PauseOr(
                FillerType::DiscourseMarker,
            )));
            for part in text.split(['_', '+']) {
                scan_word(part, &mut tokens);
            }
            tokens.push(Token::CloseBraces);
        } else if chunk.starts_with("&+") || is_bare {
            scan_word(&format!("{text}-"), &mut tokens);
        } else {
            scan_word(&text, &mut tokens);
        }
        if tokens.iter().any(|token| matches!(token, Token::Word(_))) {
            self.scope = self.items.len();
        }
        self.push(tokens);
    }
}

/// A code in square brackets that stands for one of Juncture's tags.
pub enum TagCode {
    Retracing(EditType),
    Repeats(usize),
    Backchannel,
    /// CHAT has no code for a complex edit, so the comment `[% complex]` stands before the retracing's code.
    Complex,
    /// A comment such as `[% explicit editing term]` gives the type of the filler before it.
    Filler(FillerType),
}

impl TagCode {
    pub fn of(code: &str) -> Option<Self> {
        // A long line may be wrapped inside a code.
        let code = Vec::from_iter(code.split_whitespace()).join(" ");
        match code.as_str() {
            "[/]" => Some(Self::Retracing(EditType::Repetition)),
            "[//]" | "[///]" | "[/?]" => Some(Self::Retracing(EditType::Revision)),
            "[/-]" => Some(Self::Retracing(EditType::Restart)),
            BACKCHANNEL => Some(Self::Backchannel),
            "[% complex]" => Some(Self::Complex),
            _ => repeats(&code).map(Self::Repeats).or_else(|| {
                let comment = code.strip_prefix("[% ")?.strip_suffix(']')?;
                FillerType::from_name(&comment.replace(' ', "_")).map(Self::Filler)
            }),
        }
    }
}

/// Parts a chunk into a word and the terminator that clings to it. Either may be empty.
pub fn split_terminator(chunk: &str) -> (&str, &str) {
    let word = chunk.trim_end_matches(['.', '?', '!']);
    if chunk.starts_with('+') && word.len() < chunk.len() {
        return ("", chunk);
    }
    chunk.split_at(word.len())
}

pub fn unit_type(terminator: &str) -> SuType {
    if terminator.starts_with("+/") || terminator.starts_with("+.") {
        SuType::Incomplete
    } else if terminator.ends_with('?') {
        SuType::Question
    } else {
        SuType::Statement
    }
}

/// CHAT has no escapes. So a sign that is part of a word is written in its full-width form, which is no code.
pub fn full_width(sign: char) -> char {
    let wide = char::from_u32(u32::from(sign) + FULL_WIDTH_OFFSET);
    wide.filter(|_| sign.is_ascii_graphic()).unwrap_or(sign)
}

fn ordinary_width(sign: char) -> char {
    let narrow = u32::from(sign).checked_sub(FULL_WIDTH_OFFSET);
    let narrow = narrow.and_then(char::from_u32);
    narrow.filter(char::is_ascii_graphic).unwrap_or(sign)
}

/// A word with full-width signs is taken as it stands, except in the scripts whose own signs they are.
fn scan_word(text: &str, tokens: &mut Vec<Token>) {
    let narrow: String = text.chars().map(ordinary_width).collect();
    let is_east_asian = narrow.contains(|c| c >= '\u{2e80}');
    let is_punctuation = narrow.chars().all(|c| ",?!:;".contains(c));
    if narrow == text || is_east_asian || is_punctuation {
        scan_chunk(text, Style::Overlaps, tokens);
    } else {
        tokens.push(Token::Word(narrow));
    }
}

/// A word without the signs for its kind and for how it was said. Sounds that were dropped are put back.
fn as_spoken(chunk: &str) -> String {
    let unmarked = match chunk.strip_prefix('&') {
        Some(rest) => rest.trim_start_matches(['-', '+', '~']),
        None => chunk,
    };
    let form = unmarked.split(['@', '$']).next().unwrap_or(unmarked);
    // A stutter stands between two of these arrows.
    let mut text: String = form.split('↫').step_by(2).collect();
    let is_overlap = |c: char| "⌈⌉⌊⌋".contains(c);
    let is_sign = |c: char| "():^°“”„≠§ˈˌ".contains(c) || ('\u{2190}'..='\u{27ff}').contains(&c);
    text.retain(|c| is_overlap(c) || !is_sign(c));
    text
}

fn repeats(code: &str) -> Option<usize> {
    let times = code
        .strip_prefix("[x ")?
        .strip_suffix(']')?
        .trim()
        .parse()
        .ok()?;
    (1..=MOST_REPEATS).contains(&times).then_some(times)
}

/// Some programs lose the marks around the times, which are control characters.
pub fn is_a_bullet(chunk: &str) -> bool {
    let is_bare = chunk.contains('_') && chunk.chars().all(|c| c.is_ascii_digit() || c == '_');
    is_bare || chunk.starts_with(BULLETS)
}

/// A mark ends in its two times in milliseconds. Older ones name the sound file first.
fn bullet_time(chunk: &str) -> Option<Range<f64>> {
    let mut fields = chunk
        .trim_matches(BULLETS)
        .trim_end_matches('-')
        .rsplit('_');
    let end: u32 = fields.next()?.parse().ok()?;
    let start: u32 = fields.next()?.parse().ok()?;
    Some(f64::from(start) / 1000.0..f64::from(end) / 1000.0)
}
