//! One line of the running text.

use std::ops::Range;

use eframe::egui::{Align2, FontId, Rect, Ui, vec2};
use juncture_formats::text::clock;
use juncture_transcript::{Word, WordId, clean_words};

use crate::window::views::marks::{Highlight, chip_ui, respond};
use crate::window::views::names::{name_ui, names_width};
use crate::window::views::scene::Scene;

pub const FONT_SIZE: f32 = 15.0;
pub const WORD_GAP: f32 = 2.0;
/// The part of the gutter that is for the time.
const TIME_WIDTH: f32 = 52.0;
const NAME_GAP: f32 = 10.0;

pub struct TextLine {
    pub speaker: usize,
    pub words: Range<usize>,
    pub opens_turn: bool,
}

impl TextLine {
    pub fn holds(&self, id: WordId) -> bool {
        self.speaker == id.speaker && self.words.contains(&id.index)
    }
}

/// The room on the left for the time and the speaker's name.
pub fn gutter_width(ui: &Ui, scene: &Scene) -> f32 {
    TIME_WIDTH + names_width(ui, scene.session.editor.transcript()) + 6.0 + NAME_GAP
}

pub fn line_ui(ui: &mut Ui, scene: &Scene, line: &TextLine, gutter: f32) {
    if line.opens_turn {
        time_and_name_ui(ui, scene, line, gutter);
    }
    ui.add_space(gutter);
    ui.spacing_mut().item_spacing.x = WORD_GAP;
    if scene.shows_clean() {
        clean_words_ui(ui, scene, line);
    } else {
        let words = scene.session.editor.words(line.speaker);
        for index in line.words.clone() {
            word_ui(ui, scene, line.speaker, index, &words[index]);
        }
    }
}

fn time_and_name_ui(ui: &mut Ui, scene: &Scene, line: &TextLine, gutter: f32) {
    let speaker = &scene.session.editor.transcript().speakers[line.speaker];
    let rect = ui.max_rect();
    let time_end = rect.left_center() + vec2(TIME_WIDTH, 0.0);
    ui.painter().text(
        time_end,
        Align2::RIGHT_CENTER,
        speaker.words[line.words.clone()]
            .first()
            .map(|word| clock(word.start))
            .unwrap_or_default(),
        FontId::proportional(11.0),
        scene.palette.faint,
    );
    let name_x = time_end.x + 6.0..=rect.left() + gutter - NAME_GAP;
    name_ui(
        ui,
        scene,
        line.speaker,
        Rect::from_x_y_ranges(name_x, rect.y_range()),
    );
}

/// Draws a line of the clean transcript. Each unit is cleaned as a whole, and the line shows its part of it.
fn clean_words_ui(ui: &mut Ui, scene: &Scene, line: &TextLine) {
    let editor = &scene.session.editor;
    for unit in editor.units() {
        let touches_line = unit.speaker == line.speaker
            && unit.words.start < line.words.end
            && line.words.start < unit.words.end;
        if !touches_line {
            continue;
        }
        for (offset, text) in clean_words(unit.of(editor.transcript())) {
            let index = unit.words.start + offset;
            if line.words.contains(&index) {
                let untagged = Word {
                    text,
                    ..Word::default()
                };
                word_ui(ui, scene, line.speaker, index, &untagged);
            }
        }
    }
}

/// Draws `shown` in the place of one of a speaker's words.
fn word_ui(ui: &mut Ui, scene: &Scene, speaker: usize, index: usize, shown: &Word) {
    let id = WordId { speaker, index };
    let mut highlight = Highlight::of(scene, id, &scene.session.editor.words(speaker)[index]);
    // The caret shows the place instead.
    highlight.selected &= scene.session.typing.is_none();
    let response = chip_ui(ui, shown, FONT_SIZE, highlight, scene.palette);
    respond(&response, Some(id), scene);
}
