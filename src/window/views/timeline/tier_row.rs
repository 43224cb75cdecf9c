//! One of the user's own tiers, which is shown and kept but not edited.

use eframe::egui::{
    Align2, FontId, Label, Painter, Rect, RichText, Sense, Stroke, StrokeKind, Ui, vec2,
};
use juncture_transcript::Tier;

use super::axis::Axis;
use super::divider::draw_divider;
use crate::window::views::theme::Palette;

pub const TIER_ROW_HEIGHT: f32 = 24.0;
/// The room that a point's text gets.
const POINT_TEXT_WIDTH: f32 = 60.0;
/// A label is left out unless it ends this many points after the last one drawn.
const LEAST_ADVANCE: f32 = 2.0;
/// Text is drawn only where it has more room than this.
const LEAST_TEXT_WIDTH: f32 = 10.0;

pub fn tier_row_ui(ui: &mut Ui, palette: &Palette, axis: &Axis, tier: &Tier) {
    let size = vec2(ui.available_width(), TIER_ROW_HEIGHT);
    let (whole, response) = ui.allocate_exact_size(size, Sense::hover());
    if !ui.is_rect_visible(whole) {
        return;
    }
    let (gutter, row) = whole.split_left_right_at_x(axis.x.min);
    let name = RichText::new(&tier.name).small().weak();
    ui.place(gutter.shrink(3.0), Label::new(name).truncate());
    draw_divider(ui.painter(), whole, palette);

    let painter = ui.painter_at(row);
    let border = if tier.points {
        Stroke::new(1.0, palette.faint)
    } else {
        Stroke::new(1.0, palette.line)
    };
    let labels_in_view = tier
        .labels
        .iter()
        .filter(|label| label.end >= axis.time.start && label.start <= axis.time.end);
    let mut drawn_to = f32::MIN;
    for label in labels_in_view {
        let left = axis.screen_from_time(label.start);
        let right = axis.screen_from_time(label.end);
        if right < drawn_to + LEAST_ADVANCE {
            continue;
        }
        drawn_to = right;
        let frame = Rect::from_x_y_ranges(left..=right.max(left + 1.0), row.y_range().shrink(3.0));
        painter.rect(frame, 2.0, palette.panel, border, StrokeKind::Middle);

        let text_area = if tier.points {
            frame.with_max_x(left + POINT_TEXT_WIDTH)
        } else {
            frame.with_max_x(right)
        };
        draw_text(&painter, text_area.intersect(row), &label.label, palette);
        if let Some(pointer) = response.hover_pos()
            && text_area.contains(pointer)
        {
            response.clone().on_hover_text_at_pointer(&label.label);
        }
    }
}

fn draw_text(painter: &Painter, area: Rect, text: &str, palette: &Palette) {
    let inner = area.shrink2(vec2(3.0, 0.0));
    if inner.width() > LEAST_TEXT_WIDTH {
        painter.with_clip_rect(inner).text(
            inner.left_center(),
            Align2::LEFT_CENTER,
            text.replace('\n', " "),
            FontId::proportional(12.0),
            palette.ink,
        );
    }
}
