//! Where each letter of a line lies, for the caret and the mouse.

use std::sync::Arc;

use eframe::egui::text::CCursor;
use eframe::egui::{Color32, Context, FontId, Galley, Id, vec2};
use juncture_editor::state::{Caret, CaretMotion, Editor, Position, Reach, Session};
use juncture_transcript::WordId;

use super::breaking::break_lines;
use super::line::{FONT_SIZE, TextLine, WORD_GAP};
use crate::window::views::marks::ChipRoom;

/// A word of a line. Its places are in points from the start of the line's text.
struct PlacedWord {
    id: WordId,
    galley: Arc<Galley>,
    text_left: f32,
    /// The end of its chip, with the badges.
    right: f32,
}

pub struct LineLetters(Vec<PlacedWord>);

impl LineLetters {
    pub fn new(ctx: &Context, editor: &Editor, line: &TextLine) -> Self {
        let mut left = 0.0;
        let place = |index: usize| {
            let word = &editor.words(line.speaker)[index];
            let font = FontId::proportional(FONT_SIZE);
            let galley = ctx.fonts_mut(|fonts| {
                fonts.layout_no_wrap(word.text.clone(), font, Color32::PLACEHOLDER)
            });
            let room = ChipRoom::of(word, FONT_SIZE);
            let (text_left, right) = (left + room.left, left + galley.size().x + room.total());
            left = right + WORD_GAP;
            PlacedWord {
                id: WordId {
                    speaker: line.speaker,
                    index,
                },
                galley,
                text_left,
                right,
            }
        };
        Self(line.words.clone().map(place).collect())
    }

    pub fn x_of(&self, position: Position) -> Option<f32> {
        let word = self.0.iter().find(|word| word.id == position.word)?;
        Some(match word.galley.text().get(..position.offset) {
            Some(before) => {
                word.text_left
                    + word
                        .galley
                        .pos_from_cursor(CCursor::new(before.chars().count()))
                        .left()
            }
            None => word.right + WORD_GAP,
        })
    }

    pub fn right(&self) -> f32 {
        self.0.last().map_or(0.0, |word| word.right)
    }

    pub fn position_at(&self, x: f32) -> Option<Position> {
        let word = self
            .0
            .iter()
            .find(|word| x <= word.right + WORD_GAP / 2.0)
            .or(self.0.last())?;
        let cursor = word
            .galley
            .cursor_from_pos(vec2(x - word.text_left, word.galley.size().y / 2.0));
        let offset = word
            .galley
            .text()
            .chars()
            .take(cursor.index.into())
            .map(char::len_utf8)
            .sum();
        Some(Position {
            word: word.id,
            offset,
        })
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
    let width = ctx
        .data(|data| data.get_temp(width_id()))
        .unwrap_or(f32::MAX);
    let lines = break_lines(ctx, session, false, width);
    let find = || {
        let here = lines.iter().position(|line| line.holds(caret.word))?;
        let letters =
            |number: usize| Some(LineLetters::new(ctx, &session.editor, lines.get(number)?));
        let x = letters(here)?.x_of(caret)?;
        match motion {
            LineMotion::Up => letters(here.checked_sub(1)?)?.position_at(x),
            LineMotion::Down => letters(here + 1)?.position_at(x),
            LineMotion::Start => letters(here)?.position_at(-1.0),
            LineMotion::End => letters(here)?.position_at(letters(here)?.right()),
        }
    };
    find().map_or(beside(Reach::All), CaretMotion::To)
}
