//! One line of the running text.

use std::borrow::Cow;
use std::ops::Range;

use eframe::egui::{Align, Align2, FontId, Layout, Rect, Ui, UiBuilder, vec2};
use juncture_formats::text::clock;
use juncture_transcript::{Word, WordId, clean_words};

use crate::window::views::marks::{Highlight, directed_chip_ui, from_left_to_right, respond};
use crate::window::views::names::{name_ui, names_width};
use crate::window::views::scene::Scene;

pub const FONT_SIZE: f32 = 15.0;
pub const RIGHT_MARGIN: f32 = 24.0;
pub const WORD_GAP: f32 = 2.0;
/// The part of the gutter that is for the time.
const TIME_WIDTH: f32 = 52.0;
const NAME_GAP: f32 = 10.0;

pub struct TextLine {
    pub speaker: usize,
    pub words: Range<usize>,
    pub opens_turn: bool,
    /// Whether its turn runs from right to left.
    pub is_leftward: bool,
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
    let words = scene.session.editor.words(line.speaker);
    let shown: Vec<(usize, Cow<Word>)> = if scene.shows_clean() {
        clean_words_of(scene, line)
    } else {
        line.words
            .clone()
            .map(|index| (index, Cow::Borrowed(&words[index])))
            .collect()
    };
    let mut order = from_left_to_right(
        shown.iter().map(|(_, word)| word.text.as_str()),
        line.is_leftward,
    );
    let mut layout = Layout::left_to_right(Align::Center);
    if line.is_leftward {
        order.reverse();
        layout = Layout::right_to_left(Align::Center);
    }
    let area = ui
        .max_rect()
        .with_min_x(ui.max_rect().left() + gutter)
        .with_max_x(ui.max_rect().right() - RIGHT_MARGIN);
    let ui = &mut ui.new_child(UiBuilder::new().max_rect(area).layout(layout));
    ui.spacing_mut().item_spacing.x = WORD_GAP;
    for (place, is_leftward) in order {
        let (index, word) = &shown[place];
        let id = WordId {
            speaker: line.speaker,
            index: *index,
        };
        let mut highlight = Highlight::of(scene, id, &words[*index]);
        // The caret shows the place instead.
        highlight.selected &= scene.session.typing.is_none();
        let response = directed_chip_ui(ui, word, FONT_SIZE, highlight, scene.palette, is_leftward);
        respond(&response, Some(id), scene);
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

/// A line's words in the clean transcript, with their indices. Each unit is cleaned as a whole, and the line has its part of it.
fn clean_words_of(scene: &Scene, line: &TextLine) -> Vec<(usize, Cow<'static, Word>)> {
    let editor = &scene.session.editor;
    let mut shown = Vec::new();
    for unit in editor.units() {
        let touches_line = unit.speaker == line.speaker
            && unit.words.start < line.words.end
            && line.words.start < unit.words.end;
        if touches_line {
            let untagged = |(offset, text)| {
                (
                    unit.words.start + offset,
                    Cow::Owned(Word {
                        text,
                        ..Word::default()
                    }),
                )
            };
            shown.extend(
                clean_words(unit.of(editor.transcript()))
                    .into_iter()
                    .map(untagged),
            );
        }
    }
    shown.retain(|(index, _)| line.words.contains(index));
    shown
}
