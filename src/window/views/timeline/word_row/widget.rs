//! Puts a row of words on the screen, with the speaker's name beside it.

use eframe::egui::{Rect, Role, Sense, Ui, WidgetInfo, vec2};

use super::drawing::draw_words;
use super::pointer::{Drag, respond_to_pointer};
use super::row::{BOX_BOTTOM, BOX_TOP, WORD_ROW_HEIGHT, WordRow};
use crate::window::views::names::name_ui;
use crate::window::views::scene::Scene;
use crate::window::views::timeline::axis::Axis;
use crate::window::views::timeline::divider::draw_divider;

/// Draws a speaker's row of words, and returns its place, even if that is out of view.
pub fn word_row_ui(
    ui: &mut Ui,
    scene: &Scene,
    axis: &Axis,
    speaker_index: usize,
    drag: &mut Option<Drag>,
) -> Rect {
    let size = vec2(ui.available_width(), WORD_ROW_HEIGHT);
    let (whole, response) = ui.allocate_exact_size(size, Sense::CLICK | Sense::DRAG);
    if !ui.is_rect_visible(whole) {
        return whole;
    }
    let speaker = &scene.session.editor.transcript().speakers[speaker_index];
    let (gutter, rect) = whole.split_left_right_at_x(axis.x.min);
    let beside_boxes = gutter
        .shrink2(vec2(6.0, 0.0))
        .with_max_y(whole.top() + BOX_TOP + BOX_BOTTOM);
    name_ui(ui, scene, speaker_index, beside_boxes);
    draw_divider(ui.painter(), whole, scene.palette);
    response.widget_info(|| {
        let label = format!("Words of {} in time", speaker.name);
        WidgetInfo::labeled(Role::Image, true, label)
    });

    let row = WordRow {
        scene,
        axis,
        rect,
        speaker,
        speaker_index,
    };
    draw_words(&ui.painter_at(rect), &row);
    respond_to_pointer(ui, &response, &row, drag);
    whole
}
