//! Scrolling and zooming the timeline with the mouse.

use eframe::egui::{Rect, Response, Ui};
use juncture_editor::command::{Command, View};

use super::axis::Axis;
use crate::window::views::scene::Scene;

/// The wheel scrolls time, or the rows if they overflow. With Ctrl it zooms about the pointer.
pub fn respond_to_wheel(ui: &Ui, scene: &Scene, axis: &Axis, area: Rect, overflows: bool) {
    let Some(pointer) = ui.ctx().pointer_hover_pos() else {
        return;
    };
    if !ui.rect_contains_pointer(area) {
        return;
    }
    let scroll = ui.input(|input| input.smooth_scroll_delta());
    let zoom = f64::from(ui.input(|input| input.zoom_delta()));
    let points = if overflows {
        scroll.x
    } else {
        scroll.x + scroll.y
    };
    let shift = f64::from(points) * axis.seconds_per_point();
    if shift != 0.0 || zoom != 1.0 {
        let pivot = axis.time_from_screen(pointer.x);
        let moved = |time: f64| pivot + (time - pivot) / zoom - shift;
        let view = moved(axis.time.start)..moved(axis.time.end);
        scene.out.send(Command::View(View::Show(view)));
    }
}

/// Scrolls time along with a drag.
pub fn pan(response: &Response, scene: &Scene, axis: &Axis) {
    let shift = f64::from(response.drag_delta().x) * axis.seconds_per_point();
    if shift != 0.0 {
        let view = axis.time.start - shift..axis.time.end - shift;
        scene.out.send(Command::View(View::Show(view)));
    }
}
