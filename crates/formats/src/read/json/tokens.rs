//! Times the words of a text by its tokens, which are the pieces that a recognizer builds words of.
//!
//! The letters come from the text, because a token may end in the middle of a letter's bytes.

use std::char::REPLACEMENT_CHARACTER;

use juncture_transcript::spelling::is_unspaced;
use serde_json::Value;

use super::item::{Item, Times};
use super::voices::Voice;

/// Tokens may lie this many seconds outside their segment.
const MARGIN: f64 = 1.0;

pub struct Token<'a> {
    text: &'a str,
    pub times: Times,
    pub voice: Voice,
    probability: Option<f64>,
}

/// A word, with the space before it, and the first and the last token of its letters.
pub struct TimedWord<'a> {
    pub text: String,
    pub tokens: Option<[&'a Token<'a>; 2]>,
    pub probability: Option<f64>,
}

/// A word is as probable as the least probable of its pieces.
pub fn least(a: Option<f64>, b: Option<f64>) -> Option<f64> {
    a.into_iter().chain(b).reduce(f64::min)
}

/// The tokens of a segment, if it gives their times. Those that only steer the recognizer are left out.
pub fn of<'a>(segment: &'a Value) -> Vec<Token<'a>> {
    let token = |(index, value): (usize, &'a Value)| {
        let item = Item::new(value);
        // sherpa-onnx lists the texts and the starts side by side.
        let (text, times) = match value {
            Value::String(text) => (
                &text[..],
                Times::starting_at(segment["timestamps"].get(index)?.as_f64()?),
            ),
            _ => (item.text()?, item.times()),
        };
        let is_control = text.starts_with("[_") || text.starts_with("<|") || text == "<end>";
        (!is_control).then(|| Token {
            text,
            times,
            voice: Voice::of(&item),
            probability: item.probability(),
        })
    };
    let listed = segment["tokens"].as_array().into_iter().flatten();
    let tokens: Vec<Token> = listed.enumerate().filter_map(token).collect();
    // whisper.cpp may write a placeholder for every time.
    let has_a_time = |token: &Token| token.times.end.or(token.times.start) > Some(0.0);
    if tokens.iter().any(has_a_time) {
        tokens
    } else {
        Vec::new()
    }
}

/// Whether the tokens are on their segment's clock. They are not if the recognizer skipped the silences.
pub fn lie_within(tokens: &[Token], segment: Times) -> bool {
    let room = segment.start.map_or(0.0, |start| start - MARGIN)
        ..=segment.end.map_or(f64::MAX, |end| end + MARGIN);
    let mut starts = tokens.iter().filter_map(|token| token.times.start);
    starts.all(|start| room.contains(&start))
}

/// The words of the text, or `None` if the tokens spell something else.
pub fn words<'a>(text: &str, tokens: &'a [Token<'a>]) -> Option<Vec<TimedWord<'a>>> {
    let mut spelling = Spelling::new(tokens);
    let mut words: Vec<TimedWord> = Vec::new();
    let mut previous = None;
    for letter in text.chars() {
        let own = if letter.is_alphanumeric() {
            Some(spelling.tokens_of(letter)?)
        } else {
            None
        };
        // A script without spaces is cut where its tokens are.
        let starts_a_token = |word: &TimedWord| {
            word.tokens
                .zip(own)
                .is_some_and(|([_, last], [first, _])| !std::ptr::eq(last, first))
        };
        let starts_a_word = words.last().is_none_or(|word| {
            (letter.is_whitespace() && !previous.is_some_and(char::is_whitespace))
                || (is_unspaced(letter) && starts_a_token(word))
        });
        if starts_a_word {
            words.push(TimedWord {
                text: String::new(),
                tokens: None,
                probability: None,
            });
        }
        let word = words.last_mut()?;
        word.text.push(letter);
        if let Some([first, last]) = own {
            word.tokens = Some([word.tokens.map_or(first, |[first, _]| first), last]);
            word.probability = least(word.probability, least(first.probability, last.probability));
        }
        previous = Some(letter);
    }
    spelling.is_used_up().then_some(words)
}

/// The letters of the tokens, which are taken one by one.
struct Spelling<'a> {
    /// The next letter comes last.
    letters: Vec<Letter<'a>>,
    /// The tokens of the latest broken letter. It may stand for several letters in a row.
    broken: Option<[&'a Token<'a>; 2]>,
}

struct Letter<'a> {
    letter: char,
    tokens: [&'a Token<'a>; 2],
}

impl<'a> Spelling<'a> {
    fn new(tokens: &'a [Token<'a>]) -> Self {
        let mut letters: Vec<Letter> = Vec::new();
        let mut previous = ' ';
        for token in tokens {
            for letter in token.text.chars() {
                match letters.last_mut() {
                    Some(last) if [previous, letter] == [REPLACEMENT_CHARACTER; 2] => {
                        last.tokens[1] = token
                    }
                    _ if letter.is_alphanumeric() || letter == REPLACEMENT_CHARACTER => {
                        letters.push(Letter {
                            letter,
                            tokens: [token; 2],
                        });
                    }
                    _ => {}
                }
                previous = letter;
            }
        }
        letters.reverse();
        Self {
            letters,
            broken: None,
        }
    }

    fn tokens_of(&mut self, wanted: char) -> Option<[&'a Token<'a>; 2]> {
        let is_wanted = |next: &mut Letter| next.letter.to_lowercase().eq(wanted.to_lowercase());
        let is_broken = |next: &mut Letter| next.letter == REPLACEMENT_CHARACTER;
        if wanted.is_ascii() {
            // A letter of one byte is never split, so what is broken before it was a sign, such as a note or a dash.
            while self.letters.pop_if(is_broken).is_some() {}
        }
        if let Some(next) = self.letters.pop_if(is_wanted) {
            self.broken = None;
            return Some(next.tokens);
        }
        if let Some(next) = self.letters.pop_if(is_broken) {
            self.broken = Some(next.tokens);
        }
        self.broken.filter(|_| !wanted.is_ascii())
    }

    fn is_used_up(&self) -> bool {
        self.letters
            .iter()
            .all(|left| left.letter == REPLACEMENT_CHARACTER)
    }
}
