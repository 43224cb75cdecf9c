//! What lies behind and around a word's text. A filler's box is round and an edit's is square.

use eframe::egui::{Color32, Painter, Pos2, Rect, Shape, Stroke, StrokeKind, pos2, vec2};
use juncture_editor::state::DOUBT;
use juncture_transcript::{Layer, Marks, Unscored, Word};

use super::highlight::Highlight;
use super::tag_colours::TagColours;
use crate::window::views::theme::Palette;

/// The side of the triangle that marks a word with a note.
const NOTE_CORNER: f32 = 7.0;

/// The distance between the lines of a hatching.
const HATCH_STEP: f32 = 6.0;
const WAVE_STEP: f32 = 2.5;

/// The layer that colours a word's box. An edit comes before a filler.
pub fn region_layer(word: &Word) -> Option<Layer> {
    [Layer::Edit, Layer::Filler]
        .into_iter()
        .find(|&layer| word.tags.has(layer))
}

/// Draws a word's box, and returns the colour for its text. `plain_fill` is for a word that nothing sets apart.
pub fn draw_word_box(
    painter: &Painter,
    rect: Rect,
    word: &Word,
    highlight: Highlight,
    palette: &Palette,
    plain_fill: Color32,
) -> Color32 {
    let mut fill = plain_fill;
    let mut text_colour = palette.ink;
    let mut border = Stroke::NONE;
    if let Some(layer) = region_layer(word) {
        let colours = TagColours::of(word, layer, palette);
        fill = colours.fill;
        text_colour = colours.text;
        border = Stroke::new(1.0, palette.tag(layer));
    } else if highlight.sounding {
        fill = palette.tint(palette.cursor, 0.2);
    } else if highlight.selected {
        fill = palette.tint(palette.accent, 0.18);
    } else if highlight.heard {
        fill = palette.tint(palette.doubt, 0.1);
    }

    if highlight.under_review {
        let halo = rect.expand2(vec2(2.0, 3.0));
        painter.rect_filled(halo, 0.0, palette.tint(palette.doubt, 0.3));
    }
    painter.rect(rect, radius(rect, word), fill, border, StrokeKind::Inside);
    draw_marks(painter, rect, word.tags.marks, palette);
    draw_emphasis(painter, rect, word, highlight, palette);
    if word.has_remark() {
        draw_note_corner(painter, rect, palette);
    }
    text_colour
}

/// An aside has a bar over it. What is not scored is hatched both ways, and what has no metadata one way.
fn draw_marks(painter: &Painter, rect: Rect, marks: Marks, palette: &Palette) {
    if marks.aside {
        let stroke = Stroke::new(2.5, palette.aside);
        painter.hline(rect.x_range().expand(1.0), rect.top() - 1.5, stroke);
    }
    let Some(why) = marks.unscored else {
        return;
    };
    let visible = rect.intersect(painter.clip_rect());
    let painter = painter.with_clip_rect(visible);
    let stroke = Stroke::new(1.0, palette.faint.gamma_multiply(0.4));
    let mut left = visible.left() - rect.height();
    while left < visible.right() {
        let right = left + rect.height();
        painter.line_segment([pos2(left, rect.bottom()), pos2(right, rect.top())], stroke);
        if why == Unscored::NoScore {
            painter.line_segment([pos2(left, rect.top()), pos2(right, rect.bottom())], stroke);
        }
        left += HATCH_STEP;
    }
}

fn radius(rect: Rect, word: &Word) -> f32 {
    if word.tags.filler.is_some() {
        rect.height() / 2.0
    } else {
        2.0
    }
}

/// Outlines a word that is selected or a disfluency that sounds, or else underlines a disputed, misheard or doubtful one.
fn draw_emphasis(
    painter: &Painter,
    rect: Rect,
    word: &Word,
    highlight: Highlight,
    palette: &Palette,
) {
    let accent = Stroke::new(2.0, palette.accent);
    let cursor = Stroke::new(2.0, palette.cursor);
    let underline = [
        pos2(rect.left() + 2.0, rect.bottom() + 2.0),
        pos2(rect.right() - 2.0, rect.bottom() + 2.0),
    ];
    if highlight.selected {
        painter.rect_stroke(rect, radius(rect, word), accent, StrokeKind::Outside);
    } else if highlight.sounding && word.tags.is_disfluent() {
        painter.rect_stroke(rect, radius(rect, word), cursor, StrokeKind::Outside);
    } else if highlight.disputed {
        painter.line_segment(underline, cursor);
    } else if word.is_doubtful_word() {
        draw_wavy_line(painter, underline, palette.cursor);
    } else if word.expected_errors() >= DOUBT {
        let doubt = Stroke::new(2.0, palette.doubt);
        painter.extend(Shape::dashed_line(&underline, doubt, 3.0, 2.0));
    }
}

/// The line that a spelling checker draws.
fn draw_wavy_line(painter: &Painter, [from, to]: [Pos2; 2], colour: Color32) {
    let visible = painter.clip_rect().x_range();
    let (left, right) = (from.x.max(visible.min), to.x.min(visible.max));
    let steps = ((right - left) / WAVE_STEP).max(1.0) as usize;
    let point = |step: usize| {
        pos2(
            left + step as f32 * WAVE_STEP,
            from.y + if step.is_multiple_of(2) { -1.5 } else { 0.5 },
        )
    };
    painter.line((0..=steps).map(point).collect(), (1.3, colour));
}

fn draw_note_corner(painter: &Painter, rect: Rect, palette: &Palette) {
    let corner = rect.right_top();
    let triangle = vec![
        corner,
        corner + vec2(0.0, NOTE_CORNER),
        corner - vec2(NOTE_CORNER, 0.0),
    ];
    painter.add(Shape::convex_polygon(triangle, palette.ink, Stroke::NONE));
}
