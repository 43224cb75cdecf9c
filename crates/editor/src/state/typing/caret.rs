//! Places in the text, and moving between them.

use std::ops::Range;

use juncture_transcript::{Span, WordId};
use unicode_segmentation::UnicodeSegmentation;

use crate::state::editing::Editor;

/// A place in a word, in bytes. One past its end is the place after a space that has just been typed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Position {
    pub word: WordId,
    pub offset: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Caret {
    At(Position),
    /// On a line of its own, where a turn is about to be typed.
    In(NewTurn),
}

/// A turn that has no words yet.
#[derive(Clone, Debug, PartialEq)]
pub struct NewTurn {
    pub speaker: usize,
    /// The last word of the turn before it.
    pub after: Option<WordId>,
    /// When it is said, if a person has dragged over that.
    pub time: Option<Range<f64>>,
}

/// How far a key moves or deletes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reach {
    Letter,
    Word,
    All,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CaretMotion {
    Forward(Reach),
    Back(Reach),
    To(Position),
}

impl Position {
    pub fn start_of(word: WordId) -> Self {
        Self { word, offset: 0 }
    }

    pub fn end_of(word: WordId, editor: &Editor) -> Self {
        Self {
            word,
            offset: editor.transcript()[word].text.len(),
        }
    }

    /// Whether the transcript has such a place.
    pub(super) fn exists(self, editor: &Editor) -> bool {
        let word = editor.transcript().word(self.word);
        word.is_some_and(|word| {
            word.text.is_char_boundary(self.offset) || self.offset == word.text.len() + 1
        })
    }

    /// A key that orders places as they are read.
    pub fn order(self, editor: &Editor) -> (Option<usize>, usize, usize) {
        (editor.turn_of(self.word), self.word.index, self.offset)
    }

    pub(super) fn moved(self, motion: CaretMotion, editor: &Editor) -> Self {
        let text = &editor.transcript()[self.word].text;
        let here = |offset: usize| Self { offset, ..self };
        let start_of_next =
            || next_word(editor, self.word).map_or(here(text.len()), Self::start_of);
        let previous = previous_word(editor, self.word);
        match motion {
            CaretMotion::To(position) => position,
            CaretMotion::Forward(Reach::All) => editor
                .turns()
                .last()
                .map_or(self, |turn| Self::end_of(last_of(turn), editor)),
            CaretMotion::Back(Reach::All) => editor
                .turns()
                .first()
                .map_or(self, |turn| Self::start_of(turn.first())),
            CaretMotion::Forward(Reach::Word) if self.offset >= text.len() => {
                next_word(editor, self.word)
                    .map_or(here(text.len()), |next| Self::end_of(next, editor))
            }
            CaretMotion::Forward(Reach::Word) => here(text.len()),
            CaretMotion::Forward(Reach::Letter) if self.offset >= text.len() => start_of_next(),
            CaretMotion::Forward(Reach::Letter) => here(after_letter(text, self.offset)),
            CaretMotion::Back(Reach::Word) if self.offset == 0 => {
                previous.map_or(self, Self::start_of)
            }
            CaretMotion::Back(Reach::Word) => here(0),
            CaretMotion::Back(Reach::Letter) if self.offset == 0 => {
                previous.map_or(self, |previous| Self::end_of(previous, editor))
            }
            CaretMotion::Back(Reach::Letter) if self.offset > text.len() => here(text.len()),
            CaretMotion::Back(Reach::Letter) => here(before_letter(text, self.offset)),
        }
    }
}

impl NewTurn {
    /// A turn at a time in the recording.
    pub fn during(speaker: usize, time: Range<f64>, editor: &Editor) -> Self {
        let has_begun = |turn: &&Span| editor.transcript()[turn.first()].start <= time.start;
        Self {
            speaker,
            after: editor.turns().iter().rfind(has_begun).map(last_of),
            time: Some(time),
        }
    }

    /// The first word of the turn that follows it.
    pub fn next_word(&self, editor: &Editor) -> Option<WordId> {
        match self.after {
            Some(after) => next_word(editor, after),
            None => editor.turns().first().map(Span::first),
        }
    }
}

/// The end of the letter that starts at `offset`, with its accents.
pub fn after_letter(text: &str, offset: usize) -> usize {
    offset + text[offset..].graphemes(true).next().map_or(0, str::len)
}

pub fn before_letter(text: &str, offset: usize) -> usize {
    offset
        - text[..offset]
            .graphemes(true)
            .next_back()
            .map_or(0, str::len)
}

pub fn span_of(id: WordId) -> Span {
    Span {
        speaker: id.speaker,
        words: id.index..id.index + 1,
    }
}

pub fn last_of(turn: &Span) -> WordId {
    WordId {
        speaker: turn.speaker,
        index: turn.words.end - 1,
    }
}

/// The word that is read after this one.
pub fn next_word(editor: &Editor, id: WordId) -> Option<WordId> {
    let place = editor.turn_of(id)?;
    if id != last_of(&editor.turns()[place]) {
        return Some(WordId {
            index: id.index + 1,
            ..id
        });
    }
    editor.turns().get(place + 1).map(Span::first)
}

pub fn previous_word(editor: &Editor, id: WordId) -> Option<WordId> {
    let place = editor.turn_of(id)?;
    if id != editor.turns()[place].first() {
        return Some(WordId {
            index: id.index - 1,
            ..id
        });
    }
    editor.turns()[..place].last().map(last_of)
}
