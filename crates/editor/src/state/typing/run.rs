//! The keys that are typed at one place, as one correction.
//!
//! Each key takes the run's last step back and makes it anew from the whole text. So a word that was only touched on the
//! way, as "bar" is when "x" and a space are typed before it, keeps its times and tags, and one undo takes the run back.

use std::ops::Range;

use anyhow::Result;
use juncture_transcript::spelling::{cut_unspaced, is_unspaced};
use juncture_transcript::{
    Correction, Edges, Span, Step, TYPICAL_WORD_SECONDS, Timing, Word, WordId, text_of,
    to_millisecond,
};

use super::caret::{
    Caret, CaretMotion, NewTurn, Position, Reach, after_letter, before_letter, last_of,
};
use crate::state::editing::Editor;

/// A new turn starts this many seconds before the next one at least, so that it is read first.
const HEAD_START: f64 = 0.001;
/// With more seconds of room than this to spare, nothing says when a new turn is said.
const WIDE_GAP: f64 = 2.0;

pub struct Run {
    /// The words that the text stands for, as they were before the run. There are none in a new turn.
    span: Span,
    /// The turn that holds them.
    turn: Range<usize>,
    /// What is left of that turn if all its words are deleted.
    empty_turn: NewTurn,
    pub text: String,
    /// The caret's place in the text, in bytes.
    pub caret: usize,
    /// Where the text begins that was typed without a space, in a script that has none. Each key cuts it into words anew.
    unspaced_from: Option<usize>,
    has_step: bool,
    /// Where the text's first word is among its speaker's words now.
    first: usize,
}

impl Run {
    pub fn in_new_turn(turn: NewTurn) -> Self {
        Self {
            span: Span {
                speaker: turn.speaker,
                words: 0..0,
            },
            turn: 0..0,
            empty_turn: turn,
            text: String::new(),
            caret: 0,
            unspaced_from: None,
            has_step: false,
            first: 0,
        }
    }

    /// A run without the text between two places of one turn.
    pub fn between(from: Position, to: Position, editor: &Editor) -> Self {
        let speaker = from.word.speaker;
        let words = editor.words(speaker);
        let place = editor.turn_of(from.word).unwrap_or(0);
        let (first, last) = (&words[from.word.index], &words[to.word.index]);
        let before = format!("{} ", first.text)[..from.offset].to_owned();
        Self {
            span: Span {
                speaker,
                words: from.word.index..to.word.index + 1,
            },
            turn: editor.turns()[place].words.clone(),
            empty_turn: NewTurn {
                speaker,
                after: editor.turns()[..place].last().map(last_of),
                time: None,
            },
            caret: before.len(),
            text: before + last.text.get(to.offset..).unwrap_or_default(),
            unspaced_from: None,
            has_step: false,
            first: from.word.index,
        }
    }

    fn word_count(&self) -> usize {
        self.text.split_whitespace().count()
    }

    /// Takes the word before into the text, and returns whether the turn has one.
    fn extend_back(&mut self, editor: &Editor) -> bool {
        if self.span.words.start == self.turn.start {
            return false;
        }
        self.span.words.start -= 1;
        self.first -= 1;
        let added = format!("{} ", editor.words(self.span.speaker)[self.first].text);
        self.text.insert_str(0, &added);
        self.caret += added.len();
        true
    }

    fn extend_forward(&mut self, editor: &Editor) -> bool {
        if self.span.words.end == self.turn.end {
            return false;
        }
        let next = &editor.words(self.span.speaker)[self.first + self.word_count()];
        self.span.words.end += 1;

        self.text = format!("{} {}", self.text, next.text);
        true
    }

    /// A second space in a row would have no place among the words.
    pub fn insert(&mut self, text: &str) {
        let mut added = String::new();
        for letter in text.chars().map(|letter| {
            if letter.is_whitespace() || letter.is_control() {
                ' '
            } else {
                letter
            }
        }) {
            let previous = added
                .chars()
                .next_back()
                .or(self.text[..self.caret].chars().next_back());
            if letter != ' ' || previous.is_some_and(|previous| previous != ' ') {
                added.push(letter);
            }
        }
        for piece in added.split_inclusive(' ') {
            self.insert_piece(piece);
        }
    }

    /// Inserts text that has no space, except perhaps at its end. Letters that are put inside a word stay in it.
    fn insert_piece(&mut self, piece: &str) {
        let (before, after) = self.text.split_at(self.caret);
        let word_start = before.rfind(' ').map_or(0, |space| space + 1);
        let is_inside_a_word = word_start < self.caret && after.starts_with(|next| next != ' ');
        if !is_inside_a_word && piece.contains(is_unspaced) {
            self.unspaced_from.get_or_insert(word_start);
        }
        let from = self.unspaced_from.unwrap_or(self.caret);
        let mut typed = before[from..].replace(' ', "") + piece;
        if self.unspaced_from.is_some() {
            typed = cut_unspaced(&typed).join(" ");
        }
        self.text.replace_range(from..self.caret, &typed);
        self.caret = from + typed.len();
        self.unspaced_from.take_if(|_| piece.ends_with(' '));
    }

    /// Returns whether the turn has anything to delete in that direction.
    pub fn delete(&mut self, motion: CaretMotion, editor: &Editor) -> bool {
        self.unspaced_from = None;
        let gone = match motion {
            CaretMotion::Back(reach) => {
                if self.caret == 0 && !self.extend_back(editor) {
                    return false;
                }
                let word_start = self.text[..self.caret]
                    .trim_end()
                    .rfind(' ')
                    .map_or(0, |space| space + 1);
                (if reach == Reach::Letter {
                    before_letter(&self.text, self.caret)
                } else {
                    word_start
                })..self.caret
            }
            CaretMotion::Forward(reach) => {
                if self.caret == self.text.len() && !self.extend_forward(editor) {
                    return false;
                }
                let rest = self.text[self.caret..].trim_start();
                let word_end = self.text.len() - rest.len() + rest.find(' ').unwrap_or(rest.len());
                self.caret..if reach == Reach::Letter {
                    after_letter(&self.text, self.caret)
                } else {
                    word_end
                }
            }
            CaretMotion::To(_) => return false,
        };
        self.caret = gone.start;
        self.text.replace_range(gone, "");
        true
    }

    /// Makes the transcript say what the text does.
    pub fn apply(&mut self, editor: &mut Editor) -> Result<()> {
        if std::mem::take(&mut self.has_step) {
            editor.withdraw_last_step();
        }
        let old = text_of(&editor.words(self.span.speaker)[self.span.words.clone()]);
        if old.split_whitespace().eq(self.text.split_whitespace()) {
            return Ok(());
        }
        let step = if self.span.words.is_empty() {
            let blank = blank_for(&self.empty_turn, self.word_count(), editor);
            let (step, span) =
                Step::writing(editor.transcript(), self.span.speaker, &blank, &self.text)?;
            self.first = span.words.start;
            step
        } else {
            Correction::Retype(self.text.clone()).step(editor.transcript(), &self.span)?
        };
        editor.apply_undoable(step);
        self.has_step = true;
        Ok(())
    }

    /// Where the caret is among the words, once the text has been applied.
    pub fn caret(&self, editor: &Editor) -> Caret {
        let (before, after) = self.text.split_at(self.caret);
        let begun = before.split_whitespace().count();
        let word = |index: usize| WordId {
            speaker: self.span.speaker,
            index,
        };
        let after_space = |id: WordId| Position {
            word: id,
            offset: editor.transcript()[id].text.len() + 1,
        };
        let typed = before
            .rsplit(char::is_whitespace)
            .next()
            .unwrap_or_default();
        Caret::At(if !typed.is_empty() {
            Position {
                word: word(self.first + begun - 1),
                offset: typed.len(),
            }
        } else if after.starts_with(|letter: char| !letter.is_whitespace()) {
            Position::start_of(word(self.first + begun))
        } else if begun > 0 || self.span.words.start > self.turn.start {
            after_space(word(self.first + begun - 1))
        } else if self.word_count() > 0 || self.span.words.end < self.turn.end {
            Position::start_of(word(self.first))
        } else {
            return Caret::In(self.empty_turn.clone());
        })
    }
}

/// The time that the words of a new turn share: the stretch that was dragged over, or else a guess.
fn blank_for(turn: &NewTurn, words: usize, editor: &Editor) -> Word {
    let transcript = editor.transcript();
    if let Some(time) = &turn.time {
        return Word {
            timing: Timing::InUtterance(Edges {
                start: true,
                end: true,
            }),
            ends_turn: transcript.is_a_turn_of_its_own(turn.speaker, time.start),
            ..Word::new("", time.start, time.end)
        };
    }
    let length = words as f64 * TYPICAL_WORD_SECONDS;
    let previous = turn.after.and_then(|id| transcript.word(id));
    let next = turn
        .next_word(editor)
        .map_or(f64::INFINITY, |id| transcript[id].start);
    // Without room before the next turn, it overlaps the last word before it.
    let start = previous.map_or(0.0, |word| {
        word.end.min((next - length).max(word.start + HEAD_START))
    });
    let start = to_millisecond(start.min(next - HEAD_START)).max(0.0);
    let is_unknown = next - start > length + WIDE_GAP
        || previous.is_none_or(|word| word.timing == Timing::Unknown);
    Word {
        timing: if is_unknown {
            Timing::Unknown
        } else {
            Timing::ESTIMATED
        },
        ends_turn: true,
        ..Word::new(
            "",
            start,
            to_millisecond(start + length).min(next).max(start),
        )
    }
}
