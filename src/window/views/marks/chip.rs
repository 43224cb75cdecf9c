//! A chip is a word with its tags in running text. Its measures are multiples of the size of its type.

use eframe::egui::{
    Align2, Color32, FontId, Response, Role, Sense, Stroke, Ui, WidgetInfo, pos2, vec2,
};
use juncture_transcript::Word;

use super::badge::badges;
use super::description::{describe, filler_sign};
use super::direction::{as_drawn_in_line, runs_leftward};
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
    pub badges: f32,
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
    directed_chip_ui(
        ui,
        word,
        size,
        highlight,
        palette,
        runs_leftward(&word.text).unwrap_or(ui.layout().prefer_right_to_left()),
    )
}

/// In text that runs leftward, the badges after a word are on its left.
pub fn directed_chip_ui(
    ui: &mut Ui,
    word: &Word,
    size: f32,
    highlight: Highlight,
    palette: &Palette,
    is_leftward: bool,
) -> Response {
    let font = FontId::proportional(size);
    let galley = ui.painter().layout_no_wrap(
        as_drawn_in_line(&word.text, is_leftward).into_owned(),
        font,
        Color32::PLACEHOLDER,
    );
    let text_size = galley.size();
    let room = ChipRoom::of(word, size);
    let chip_size = vec2(text_size.x + room.padding + room.badges, size * CHIP_HEIGHT);
    let (whole, response) = ui.allocate_exact_size(chip_size, Sense::CLICK);

    let painter = ui.painter();
    let word_box = if is_leftward {
        whole.with_min_x(whole.left() + room.badges)
    } else {
        whole.with_max_x(whole.right() - room.badges)
    };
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
    let (mut edge, onward) = if is_leftward {
        (word_box.left(), -1.0)
    } else {
        (word_box.right(), 1.0)
    };
    for badge in badges(word) {
        let width = badge.width(size);
        edge += onward * (0.2 * size + width);
        badge.draw(
            painter,
            pos2(edge - onward * width / 2.0, middle),
            size,
            word,
            palette,
        );
    }

    response.widget_info(|| {
        WidgetInfo::selected(Role::Button, true, highlight.selected, describe(word))
    });
    response
}
