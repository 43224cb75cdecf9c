//! The line between the timeline's rows.

use eframe::egui::{Painter, Rect, Stroke};

use crate::window::views::theme::Palette;

/// Draws a line along the bottom of a row.
pub fn draw_divider(painter: &Painter, row: Rect, palette: &Palette) {
    let stroke = Stroke::new(1.0, palette.line);
    painter.hline(row.x_range(), row.bottom() - 0.5, stroke);
}
