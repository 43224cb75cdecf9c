//! Breaks the whole transcript into lines, from the widths of letters alone.

use eframe::egui::{Context, FontId};
use juncture_editor::state::{Caret, NewTurn, Session};
use juncture_transcript::Word;
use rustc_hash::FxHashMap;

use super::line::{FONT_SIZE, TextLine, WORD_GAP};
use crate::window::views::marks::{ChipRoom, run_leftward};

/// While a turn is about to be typed, it has an empty line.
pub fn break_lines(ctx: &Context, session: &Session, is_clean: bool, width: f32) -> Vec<TextLine> {
    let editor = &session.editor;
    let mut widths = LetterWidths::new(ctx);
    let mut lines: Vec<TextLine> = Vec::new();
    for turn in editor.turns() {
        let mut filled = 0.0;
        let is_leftward = run_leftward(&editor.words(turn.speaker)[turn.words.clone()]);
        for index in turn.words.clone() {
            let word = &editor.words(turn.speaker)[index];
            let word_width = if is_clean && word.tags.is_disfluent() {
                0.0
            } else {
                widths.of_word(word)
            };
            let opens_turn = index == turn.words.start;
            match lines.last_mut() {
                Some(line) if !opens_turn && filled + word_width <= width => {
                    line.words.end = index + 1;
                    filled += word_width;
                }
                _ => {
                    lines.push(TextLine {
                        speaker: turn.speaker,
                        words: index..index + 1,
                        opens_turn,
                        is_leftward,
                    });
                    filled = word_width;
                }
            }
        }
    }
    if let Some(turn) = new_turn(session) {
        let before = turn
            .after
            .and_then(|id| lines.iter().position(|line| line.holds(id)));
        lines.insert(
            before.map_or(0, |line| line + 1),
            TextLine {
                speaker: turn.speaker,
                words: 0..0,
                opens_turn: true,
                is_leftward: false,
            },
        );
    }
    lines
}

pub fn new_turn(session: &Session) -> Option<&NewTurn> {
    match &session.typing.as_ref()?.caret {
        Caret::In(turn) => Some(turn),
        Caret::At(_) => None,
    }
}

/// Asks the font for each letter's width only once.
struct LetterWidths<'a> {
    ctx: &'a Context,
    ascii: Vec<f32>,
    beyond_ascii: FxHashMap<char, f32>,
}

impl<'a> LetterWidths<'a> {
    fn new(ctx: &'a Context) -> Self {
        // A control character counts as the nearest printable one.
        let ascii = (0..128u8)
            .map(|code| glyph_width(ctx, char::from(code.clamp(b' ', b'~'))))
            .collect();
        Self {
            ctx,
            ascii,
            beyond_ascii: FxHashMap::default(),
        }
    }

    fn of_letter(&mut self, letter: char) -> f32 {
        if let Some(&width) = self.ascii.get(letter as usize) {
            return width;
        }
        let entry = self.beyond_ascii.entry(letter);
        *entry.or_insert_with(|| glyph_width(self.ctx, letter))
    }

    /// The width of a word's chip and the gap after it, with half a point to spare.
    fn of_word(&mut self, word: &Word) -> f32 {
        let text: f32 = word.text.chars().map(|letter| self.of_letter(letter)).sum();
        text + ChipRoom::of(word, FONT_SIZE).total() + WORD_GAP + 0.5
    }
}

fn glyph_width(ctx: &Context, letter: char) -> f32 {
    ctx.fonts_mut(|fonts| fonts.glyph_width(&FontId::proportional(FONT_SIZE), letter))
}
