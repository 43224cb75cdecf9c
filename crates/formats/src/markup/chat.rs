//! The scanner for CHAT's main tier. Retracing becomes an edit, `&-um` a filler, and a terminator an SU end.

use std::ops::Range;

use juncture_transcript::{EditType, FillerType, SuType};

use super::plain::scan_chunk;
use super::token::{Braces, Omission, Style, Token};
use super::vocabulary::is_hesitation;

/// CLAN stores the first on both sides of a time mark, and shows the others.
const BULLETS: [char; 3] = ['\u{15}', '•', '·'];
const DEEPEST_GROUPS: usize = 32;
/// A code reaches back over at most this many tokens, and repeats them at most this many times.
const LONGEST_SCOPE: usize = 200;
const MOST_REPEATS: usize = 30;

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
}

pub fn scan(text: &str) -> Vec<Item> {
    let mut scanner = Scanner::default();
    let mut rest = text.trim_start();
    while !rest.is_empty() {
        let (chunk, after) = rest.split_at(chunk_length(rest));
        rest = after.trim_start();
        // Repeats inside repeats could otherwise grow without bound.
        let may_repeat = scanner.items.len() < 4 * text.len();
        scanner.take(chunk, may_repeat);
    }
    scanner.items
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
        } else if chunk.starts_with(BULLETS) || is_a_bare_time_mark(chunk) {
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
        let edit_type = match code {
            "[/]" => EditType::Repetition,
            "[//]" | "[///]" | "[/?]" => EditType::Revision,
            "[/-]" => EditType::Restart,
            _ => {
                return match repeats(code) {
                    Some(times) if may_repeat => self.repeat(times),
                    _ => self.omit(Omission::Comment, code),
                };
            }
        };
        self.items
            .insert(self.scope, Item::Token(Token::OpenRepair));
        self.push([Token::Interruption(Some(edit_type)), Token::CloseRepair]);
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
        let body = chunk.trim_end_matches(['.', '?', '!']);
        if !chunk.starts_with('+') && !body.is_empty() {
            self.take_word(body);
        }
        if body.len() == chunk.len() {
            return;
        }
        let unit_type = if chunk.starts_with("+/") || chunk.starts_with("+.") {
            SuType::Incomplete
        } else if chunk.ends_with('?') {
            SuType::Question
        } else {
            SuType::Statement
        };
        self.push([Token::EndUnit(Some(unit_type))]);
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
            tokens.extend(
                text.split(['_', '+'])
                    .filter(|part| !part.is_empty())
                    .map(|part| Token::Word(part.to_owned())),
            );
            tokens.push(Token::CloseBraces);
        } else if chunk.starts_with("&+") || is_bare {
            scan_chunk(&format!("{text}-"), Style::Overlaps, &mut tokens);
        } else {
            scan_chunk(&text, Style::Overlaps, &mut tokens);
        }
        if tokens.iter().any(|token| matches!(token, Token::Word(_))) {
            self.scope = self.items.len();
        }
        self.push(tokens);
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

/// Some programs lose the bullets, which are control characters.
fn is_a_bare_time_mark(chunk: &str) -> bool {
    chunk.contains('_') && chunk.chars().all(|c| c.is_ascii_digit() || c == '_')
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
