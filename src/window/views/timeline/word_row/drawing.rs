//! Draws a row's words as boxes with text, or as thin bars when the view is too wide for that.

use std::ops::RangeInclusive;

use eframe::egui::{Align2, Color32, FontId, Mesh, Painter, Rect, Stroke, pos2};
use juncture_transcript::{Layer, Word};

use super::row::{BOX_BOTTOM, BOX_TOP, WORD_ROW_HEIGHT, WordRow};
use crate::window::views::marks::{Highlight, badges, draw_word_box, filler_sign, region_layer};

/// With more seconds to a point than this, words are too narrow for boxes.
const BOXES_LIMIT: f64 = 0.05;
/// Badges are drawn only with fewer seconds to a point than this.
const BADGES_LIMIT: f64 = BOXES_LIMIT / 2.0;
const BADGE_SIZE: f32 = 11.5;
const SMALLEST_FONT: f32 = 9.5;
/// A word is written in the first of these sizes that fits its box.
const FONT_SIZES: [f32; 3] = [13.5, 11.5, SMALLEST_FONT];
/// The widths that a box needs for any text, for a shortened word, and for a filler's sign under it.
const WIDTH_FOR_TEXT: f32 = 6.0;
const WIDTH_FOR_SHORTENED: f32 = 14.0;
const WIDTH_FOR_SIGN: f32 = 26.0;
/// Rough widths in the smallest font.
const ELLIPSIS_WIDTH: f32 = 9.0;
const LETTER_WIDTH: f32 = 5.5;

pub fn draw_words(painter: &Painter, row: &WordRow) {
    if row.axis.seconds_per_point() > BOXES_LIMIT {
        painter.add(bars_mesh(row));
        return;
    }
    // The selection is drawn last, since its outline lies over its neighbours.
    let mut indices: Vec<usize> = row.speaker.between(&row.axis.time).collect();
    indices.sort_by_key(|&index| row.scene.is_selected(row.word_id(index)));
    for &index in &indices {
        draw_word(painter, row, index);
    }
    for &index in &indices {
        draw_boundary(painter, row, &row.speaker.words[index]);
    }
}

/// The part of the row between two distances from its top.
fn y_range(row: &WordRow, from: f32, to: f32) -> RangeInclusive<f32> {
    row.rect.top() + from..=row.rect.top() + to
}

fn draw_word(painter: &Painter, row: &WordRow, index: usize) {
    let palette = row.scene.palette;
    let word = &row.speaker.words[index];
    let left = row.axis.screen_from_time(word.start) + 0.5;
    let right = (row.axis.screen_from_time(word.end) - 0.5).max(left + 1.0);
    let word_box = Rect::from_x_y_ranges(left..=right, y_range(row, BOX_TOP, BOX_BOTTOM));
    let strength = if word.is_estimated() { 0.05 } else { 0.13 };
    let plain_fill = palette.tint(palette.speaker(row.speaker_index), strength);
    let highlight = Highlight::of(row.scene, row.word_id(index), word);
    let text_colour = draw_word_box(painter, word_box, word, highlight, palette, plain_fill);

    let visible = word_box.intersect(row.rect);
    if visible.width() < WIDTH_FOR_TEXT {
        return;
    }
    draw_fitted_text(
        painter,
        visible,
        &crate::window::views::marks::as_drawn(&word.text),
        text_colour,
    );
    if visible.width() > WIDTH_FOR_SIGN
        && let Some(sign) = filler_sign(word)
    {
        painter.text(
            pos2(visible.center().x, word_box.bottom() + 2.0),
            Align2::CENTER_TOP,
            sign,
            FontId::proportional(SMALLEST_FONT),
            palette.tag(Layer::Filler),
        );
    }
}

/// Writes a word as large as fits, or else only its start.
fn draw_fitted_text(painter: &Painter, rect: Rect, text: &str, colour: Color32) {
    for size in FONT_SIZES {
        let galley = painter.layout_no_wrap(text.to_owned(), FontId::proportional(size), colour);
        if galley.size().x <= rect.width() - 1.0 {
            painter.galley(rect.center() - galley.size() / 2.0, galley, colour);
            return;
        }
    }
    if rect.width() >= WIDTH_FOR_SHORTENED {
        let letter_count = ((rect.width() - ELLIPSIS_WIDTH) / LETTER_WIDTH).max(1.0) as usize;
        let mut shortened: String = text.chars().take(letter_count).collect();
        shortened.push('…');
        painter.with_clip_rect(rect).text(
            rect.center(),
            Align2::CENTER_CENTER,
            shortened,
            FontId::proportional(SMALLEST_FONT),
            colour,
        );
    }
}

/// Marks an IP or an SU end after a word with a line, and with badges under it.
fn draw_boundary(painter: &Painter, row: &WordRow, word: &Word) {
    let Some(last_badge) = badges(word).last() else {
        return;
    };
    let palette = row.scene.palette;
    let mut x = row.axis.screen_from_time(word.end);
    let box_bottom = row.rect.top() + BOX_BOTTOM;
    let stroke = Stroke::new(2.0, last_badge.colour(palette));
    painter.vline(x, row.rect.top() + 2.0..=box_bottom + 3.0, stroke);
    if row.axis.seconds_per_point() < BADGES_LIMIT {
        for badge in badges(word) {
            let centre = pos2(x, box_bottom + 8.0);
            badge.draw(painter, centre, BADGE_SIZE, word, palette);
            x += badge.width(BADGE_SIZE) + 4.0;
        }
    }
}

/// A bar for each point of the width, in the colour of the word there. Its cost does not grow with the words.
fn bars_mesh(row: &WordRow) -> Mesh {
    let palette = row.scene.palette;
    let plain_colour = palette.tint(palette.speaker(row.speaker_index), 0.35);
    let word_y = y_range(row, BOX_TOP, BOX_BOTTOM);
    let boundary_y = y_range(row, BOX_BOTTOM + 2.0, WORD_ROW_HEIGHT - 6.0);
    let mut mesh = Mesh::default();
    let mut sweep = row.speaker.sweep();
    for column in 0..row.rect.width() as usize {
        let x = row.rect.left() + column as f32;
        let start = row.axis.time_from_screen(x);
        let end = row.axis.time_from_screen(x + 1.0);
        // The last word to start before this column may reach into it.
        let first = sweep.started(start).saturating_sub(1);
        let candidates = &row.speaker.words[first..sweep.started(end)];
        let Some(word) = candidates.iter().find(|word| word.end > start) else {
            continue;
        };
        let colour = region_layer(word).map_or(plain_colour, |layer| palette.tag(layer));
        mesh.add_colored_rect(Rect::from_x_y_ranges(x..=x + 1.0, word_y.clone()), colour);
        if word.end <= end {
            let bar = Rect::from_x_y_ranges(x..=x + 1.0, boundary_y.clone());
            for badge in badges(word) {
                mesh.add_colored_rect(bar, badge.colour(palette));
            }
        }
    }
    mesh
}
