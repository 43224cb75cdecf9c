//! Where each letter of a line lies, for the caret and the mouse.

use std::ops::RangeInclusive;

use eframe::egui::{Color32, Context, FontId, Id};
use juncture_editor::state::{Caret, CaretMotion, Editor, Position, Reach, Session};
use juncture_transcript::WordId;
use unicode_segmentation::UnicodeSegmentation;

use super::breaking::break_lines;
use super::line::{FONT_SIZE, TextLine, WORD_GAP};
use crate::window::views::marks::{ChipRoom, as_drawn, from_left_to_right, runs_leftward};

/// The places of the caret in a line, in the order of the text. Each is so many points from the left of the room for text.
pub struct LineLetters(Vec<PlacedWord>);

struct PlacedWord {
    id: WordId,
    /// The offset and the place of each edge of a letter.
    edges: Vec<(usize, f32)>,
    /// The place after the space that follows the word.
    after: f32,
}

impl LineLetters {
    pub fn new(ctx: &Context, editor: &Editor, line: &TextLine) -> Self {
        let width_of = |text: &str| {
            let font = FontId::proportional(FONT_SIZE);
            ctx.fonts_mut(|fonts| {
                fonts
                    .layout_no_wrap(as_drawn(text).into_owned(), font, Color32::PLACEHOLDER)
                    .size()
                    .x
            })
        };
        let words = &editor.words(line.speaker)[line.words.clone()];
        let mut left = 0.0;
        if line.is_leftward {
            let chips = words.iter().map(|word| {
                width_of(&word.text) + ChipRoom::of(word, FONT_SIZE).total() + WORD_GAP
            });
            left = kept_width(ctx) - chips.sum::<f32>() + WORD_GAP;
        }
        let mut placed = Vec::new();
        for (place, is_leftward) in from_left_to_right(
            words.iter().map(|word| word.text.as_str()),
            line.is_leftward,
        ) {
            let (text, room) = (&words[place].text, ChipRoom::of(&words[place], FONT_SIZE));
            let (width, text_left) = (
                width_of(text),
                left + room.left + if is_leftward { room.badges } else { 0.0 },
            );
            let x_at = |offset: usize| {
                let before = width_of(&text[..offset]).min(width);
                text_left
                    + if runs_leftward(text) == Some(true) {
                        width - before
                    } else {
                        before
                    }
            };
            let offsets = text
                .grapheme_indices(true)
                .map(|(offset, _)| offset)
                .chain([text.len()]);
            let right = left + width + room.total();
            placed.push(PlacedWord {
                id: WordId {
                    speaker: line.speaker,
                    index: line.words.start + place,
                },
                edges: offsets.map(|offset| (offset, x_at(offset))).collect(),
                after: if is_leftward {
                    left - WORD_GAP
                } else {
                    right + WORD_GAP
                },
            });
            left = right + WORD_GAP;
        }
        placed.sort_by_key(|word| word.id);
        Self(placed)
    }

    pub fn x_of(&self, position: Position) -> Option<f32> {
        let word = self.0.iter().find(|word| word.id == position.word)?;
        let edge = word
            .edges
            .iter()
            .find(|(offset, _)| *offset >= position.offset);
        Some(edge.map_or(word.after, |(_, x)| *x))
    }

    fn positions(&self) -> impl DoubleEndedIterator<Item = (Position, f32)> {
        self.0.iter().flat_map(|word| {
            word.edges.iter().map(|&(offset, x)| {
                (
                    Position {
                        word: word.id,
                        offset,
                    },
                    x,
                )
            })
        })
    }

    pub fn position_at(&self, x: f32) -> Option<Position> {
        let nearest = self
            .positions()
            .min_by(|a, b| (a.1 - x).abs().total_cmp(&(b.1 - x).abs()));
        nearest.map(|(position, _)| position)
    }

    /// From where to where the positions lie that pass a test.
    pub fn extent(&self, is_within: impl Fn(Position) -> bool) -> Option<RangeInclusive<f32>> {
        let places = self
            .positions()
            .filter(|(position, _)| is_within(*position))
            .map(|(_, x)| x..=x);
        places.reduce(|a, b| a.start().min(*b.start())..=a.end().max(*b.end()))
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum LineMotion {
    Up,
    Down,
    Start,
    End,
}

/// Keys are read before the text is drawn, so its width is kept from the frame before.
pub fn keep_width(ctx: &Context, width: f32) {
    ctx.data_mut(|data| data.insert_temp(width_id(), width));
}

fn kept_width(ctx: &Context) -> f32 {
    ctx.data(|data| data.get_temp(width_id()))
        .unwrap_or(f32::MAX)
}

fn width_id() -> Id {
    Id::unique("width of the running text")
}

/// Where a key that goes by lines takes the caret.
pub fn place_after(motion: LineMotion, ctx: &Context, session: &Session) -> CaretMotion {
    let goes_back = matches!(motion, LineMotion::Up | LineMotion::Start);
    let beside = |reach| {
        if goes_back {
            CaretMotion::Back(reach)
        } else {
            CaretMotion::Forward(reach)
        }
    };
    let Some(&Caret::At(caret)) = session.typing.as_ref().map(|typing| &typing.caret) else {
        return beside(Reach::Letter);
    };
    let lines = break_lines(ctx, session, false, kept_width(ctx));
    let find = || {
        let here = lines.iter().position(|line| line.holds(caret.word))?;
        let letters =
            |number: usize| Some(LineLetters::new(ctx, &session.editor, lines.get(number)?));
        let x = letters(here)?.x_of(caret)?;
        match motion {
            LineMotion::Up => letters(here.checked_sub(1)?)?.position_at(x),
            LineMotion::Down => letters(here + 1)?.position_at(x),
            LineMotion::Start => Some(letters(here)?.positions().next()?.0),
            LineMotion::End => Some(letters(here)?.positions().next_back()?.0),
        }
    };
    find().map_or(beside(Reach::All), CaretMotion::To)
}

/// Whether the caret is in a word that runs leftward, where the left arrow goes forward.
pub fn caret_runs_leftward(session: &Session) -> bool {
    match session.typing.as_ref().map(|typing| &typing.caret) {
        Some(Caret::At(caret)) => {
            runs_leftward(&session.editor.transcript()[caret.word].text) == Some(true)
        }
        _ => false,
    }
}
