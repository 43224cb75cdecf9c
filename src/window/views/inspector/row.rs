//! A row of a name, a value, and room for a small bar.

use eframe::egui::{
    Align2, Color32, FontId, Rect, Response, Role, Sense, Ui, WidgetInfo, pos2, vec2,
};
use juncture_transcript::Layer;

use crate::window::views::theme::Palette;

const HEIGHT: f32 = 19.0;
const FONT_SIZE: f32 = 12.5;
const BAR_WIDTH: f32 = 64.0;
const BAR_HEIGHT: f32 = 6.0;

pub struct ValueRow {
    pub response: Response,
    /// Where the caller may draw its bar.
    pub bar: Rect,
}

pub fn row_ui(ui: &mut Ui, name: &str, name_colour: Color32, value: &str) -> ValueRow {
    let size = vec2(ui.available_width() - 6.0, HEIGHT);
    let (rect, response) = ui.allocate_exact_size(size, Sense::hover());
    let bar_centre = rect.right_center() - vec2(BAR_WIDTH / 2.0, 0.0);
    let bar = Rect::from_center_size(bar_centre, vec2(BAR_WIDTH, BAR_HEIGHT));
    let value_rect = ui.painter().text(
        pos2(bar.left() - 8.0, bar.center().y),
        Align2::RIGHT_CENTER,
        value,
        FontId::proportional(FONT_SIZE),
        ui.visuals().text_color(),
    );
    paint_name(ui, rect.with_max_x(value_rect.left()), name, name_colour);
    response.widget_info(|| WidgetInfo::labeled(Role::Label, true, format!("{name}: {value}")));
    ValueRow { response, bar }
}

/// A row that says why there is no value.
pub fn missing_row_ui(ui: &mut Ui, name: &str, why: &str, palette: &Palette) {
    let size = vec2(ui.available_width() - 6.0, HEIGHT);
    let (rect, response) = ui.allocate_exact_size(size, Sense::hover());
    let font = FontId::proportional(11.5);
    let why_rect = ui.painter().text(
        rect.right_center(),
        Align2::RIGHT_CENTER,
        why,
        font,
        palette.faint,
    );
    paint_name(ui, rect.with_max_x(why_rect.left()), name, palette.faint);
    response.widget_info(|| WidgetInfo::labeled(Role::Label, true, format!("{name}: {why}")));
}

/// A long name is cut off before it reaches the value.
fn paint_name(ui: &Ui, room: Rect, name: &str, colour: Color32) {
    let painter = ui.painter_at(room.with_max_x(room.right() - 4.0));
    painter.text(
        room.left_center(),
        Align2::LEFT_CENTER,
        name,
        FontId::proportional(FONT_SIZE),
        colour,
    );
}

/// A row whose bar shows a probability, in the colour of its layer.
pub fn probability_row_ui(
    ui: &mut Ui,
    palette: &Palette,
    text: &str,
    text_colour: Color32,
    layer: Layer,
    probability: Option<f32>,
) -> Response {
    let Some(probability) = probability else {
        return row_ui(ui, text, text_colour, "").response;
    };
    let row = row_ui(
        ui,
        text,
        text_colour,
        &format!("{:.0}%", 100.0 * probability),
    );
    let bar = row.bar;
    let filled = bar.with_max_x(bar.left() + probability * bar.width());
    ui.painter().rect_filled(bar, 3.0, palette.line);
    ui.painter().rect_filled(filled, 3.0, palette.tag(layer));
    row.response
}
