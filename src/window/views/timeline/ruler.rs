//! The times along the top of the timeline. Dragging them scrolls it.

use eframe::egui::{Align2, CursorIcon, FontId, Sense, Stroke, Ui, pos2, vec2};
use juncture_formats::text::clock_with_decimals;

use super::axis::Axis;
use super::divider::draw_divider;
use super::navigation::pan;
use crate::window::views::scene::Scene;

pub const HEIGHT: f32 = 20.0;
/// Ticks are at least this many points apart.
const LEAST_SPACING: f64 = 80.0;
const HOUR: f64 = 3600.0;
/// The seconds between ticks. Longer steps are whole hours.
const STEPS: [f64; 19] = [
    0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0, 2.0, 5.0, 10.0, 30.0, 60.0, 120.0, 300.0,
    600.0, 1800.0, HOUR,
];

pub fn ruler_ui(ui: &mut Ui, scene: &Scene, axis: &Axis) {
    let palette = scene.palette;
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), HEIGHT), Sense::DRAG);
    pan(&response.on_hover_cursor(CursorIcon::Grab), scene, axis);
    let painter = ui.painter_at(rect);
    let stroke = Stroke::new(1.0, palette.line);
    let step = step(axis);
    let first = (axis.time.start / step).ceil() as u64;
    let last = (axis.time.end / step) as u64;
    for tick in first..=last {
        let time = tick as f64 * step;
        let x = axis.screen_from_time(time);
        painter.vline(x, rect.top() + 6.0..=rect.bottom(), stroke);
        painter.text(
            pos2(x + 4.0, rect.center().y),
            Align2::LEFT_CENTER,
            label(time, step),
            FontId::proportional(11.0),
            palette.faint,
        );
    }
    draw_divider(&painter, rect, palette);
}

fn step(axis: &Axis) -> f64 {
    let least = LEAST_SPACING * axis.seconds_per_point();
    STEPS
        .into_iter()
        .find(|&step| step >= least)
        .unwrap_or((least / HOUR).ceil() * HOUR)
}

/// A time with as many decimals as the step needs.
fn label(time: f64, step: f64) -> String {
    clock_with_decimals(time, (-step.log10()).ceil().max(0.0) as usize)
}
