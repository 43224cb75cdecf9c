//! Buttons that send a command.

use eframe::egui::{Atom, Button, RichText, Role, Ui, Vec2, WidgetInfo, vec2};
use juncture_editor::command::{Command, Recorder};

use super::key_names::key_for;
use super::outbox::Outbox;
use super::theme::palette;

/// A label that is highlighted while it is on.
pub fn switch(ui: &mut Ui, is_on: bool, label: &str, command: Command, out: &Outbox) {
    if ui.selectable_label(is_on, label).clicked() {
        out.send(command);
    }
}

/// A button that shows only a sign. Its label is for the tooltip and for screen readers.
pub fn sign_button(ui: &mut Ui, sign: &str, label: &str, command: Command, out: &Outbox) {
    let button = Button::new(sign).min_size(vec2(24.0, 22.0));
    let response = ui.add(button).on_hover_text(label);
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, label));
    if response.clicked() {
        out.send(command);
    }
}

/// A button that shows its command's key.
pub fn keyed_button(ui: &mut Ui, label: &str, command: Command, out: &Outbox) {
    let key = key_for(ui.ctx(), &command);
    let button = Button::new((label, RichText::new(key).weak().small()));
    if ui.add(button).clicked() {
        out.send(command);
    }
}

/// Starts a recording. It has no key, so that none begins by accident.
pub fn record_button(ui: &mut Ui, least_size: Vec2, type_size: Option<f32>, out: &Outbox) {
    let sized = |text: RichText| match type_size {
        Some(size) => text.size(size),
        None => text,
    };
    let dot = sized(RichText::new("●").color(palette(ui).cursor));
    let parts = (
        Atom::grow(),
        dot,
        sized(RichText::new("Record")),
        Atom::grow(),
    );
    let response = ui.add(Button::new(parts).min_size(least_size));
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, "Record"));
    if response.clicked() {
        out.send(Command::Recorder(Recorder::Start));
    }
}
