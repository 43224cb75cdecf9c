//! A chip is a word with its tags in running text. Its measures are multiples of the size of its type.

use eframe::egui::{
    Align2, Color32, FontId, Painter, Rect, Response, Role, Sense, Stroke, Ui, WidgetInfo, pos2,
    vec2,
};
use juncture_transcript::Word;

use super::badge::badges;
use super::description::{describe, filler_sign};
use super::highlight::Highlight;
use super::word_box::draw_word_box;
use crate::window::views::theme::Palette;

pub const CHIP_HEIGHT: f32 = 1.45;

/// The width that a chip takes besides its text.
pub struct ChipRoom {
    /// The padding inside the word's box, on both sides together.
    padding: f32,
    /// The part of that padding that is before the text.
    pub left: f32,
    /// The width of the badges after the word's box.
    badges: f32,
}

impl ChipRoom {
    pub fn of(word: &Word, size: f32) -> Self {
        let padding = if word.tags.filler.is_some() {
            1.75
        } else if word.tags.edit {
            0.5
        } else {
            0.24
        };
        Self {
            padding: size * padding,
            // Most of a filler's padding is on the right, where its sign goes.
            left: size
                * if word.tags.filler.is_some() {
                    0.4
                } else {
                    padding / 2.0
                },
            badges: badges(word)
                .map(|badge| badge.width(size) + 0.25 * size)
                .sum(),
        }
    }

    pub fn total(&self) -> f32 {
        self.padding + self.badges
    }
}

pub fn chip_ui(
    ui: &mut Ui,
    word: &Word,
    size: f32,
    highlight: Highlight,
    palette: &Palette,
) -> Response {
    let font = FontId::proportional(size);
    let galley = ui
        .painter()
        .layout_no_wrap(word.text.clone(), font, Color32::PLACEHOLDER);
    let text_size = galley.size();
    let room = ChipRoom::of(word, size);
    let chip_size = vec2(text_size.x + room.padding + room.badges, size * CHIP_HEIGHT);
    let (whole, response) = ui.allocate_exact_size(chip_size, Sense::CLICK);

    let painter = ui.painter();
    let word_box = whole.with_max_x(whole.right() - room.badges);
    let colour = draw_word_box(
        painter,
        word_box,
        word,
        highlight,
        palette,
        Color32::TRANSPARENT,
    );
    let left = word_box.left() + room.left;
    let middle = word_box.center().y;
    if word.tags.edit {
        let strike = Stroke::new(size / 16.0, colour.gamma_multiply(0.55));
        painter.hline(left..=left + text_size.x, middle + 0.08 * size, strike);
    }
    painter.galley(pos2(left, middle - text_size.y / 2.0), galley, colour);
    if let Some(sign) = filler_sign(word) {
        let anchor = word_box.right_center() + vec2(-0.3, 0.14) * size;
        let font = FontId::proportional(size * 0.58);
        painter.text(anchor, Align2::RIGHT_CENTER, sign, font, colour);
    }
    draw_badges(painter, word_box, word, size, palette);

    response.widget_info(|| {
        WidgetInfo::selected(Role::Button, true, highlight.selected, describe(word))
    });
    response
}

fn draw_badges(painter: &Painter, word_box: Rect, word: &Word, size: f32, palette: &Palette) {
    let mut right = word_box.right();
    for badge in badges(word) {
        let width = badge.width(size);
        right += 0.2 * size + width;
        let centre = pos2(right - width / 2.0, word_box.center().y);
        badge.draw(painter, centre, size, word, palette);
    }
}
