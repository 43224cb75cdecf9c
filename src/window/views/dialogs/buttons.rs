//! The row of buttons at the foot of a dialog.

use eframe::egui::{Align, Button, Key, Layout, Modifiers, Ui, vec2};
use juncture_editor::command::{Command, File};

const HEIGHT: f32 = 26.0;
const LEAST_WIDTH: f32 = 72.0;

pub struct DialogButton {
    label: &'static str,
    pub command: Option<Command>,
    /// Whether pressing the button closes the dialog.
    pub closes: bool,
}

impl DialogButton {
    pub fn new(label: &'static str, command: Command) -> Self {
        Self {
            label,
            command: Some(command),
            closes: true,
        }
    }

    pub fn file(label: &'static str, command: File) -> Self {
        Self::new(label, Command::File(command))
    }

    /// A button that only closes the dialog.
    pub fn close(label: &'static str) -> Self {
        Self {
            label,
            command: None,
            closes: true,
        }
    }

    pub fn leaving_it_open(mut self) -> Self {
        self.closes = false;
        self
    }
}

/// Draws the buttons, and returns the one that was pressed. The first stands on the right, and Enter presses it.
pub fn buttons_ui(ui: &mut Ui, buttons: Vec<DialogButton>) -> Option<DialogButton> {
    ui.add_space(4.0);
    // A button that has the focus takes Enter itself.
    let has_focus = ui.memory(|memory| memory.focused().is_some());
    let is_on_a_button = has_focus && !ui.ctx().text_edit_focused();
    let enter =
        !is_on_a_button && ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Enter));

    let mut pressed = None;
    let size = vec2(ui.available_width(), HEIGHT);
    ui.allocate_ui_with_layout(size, Layout::right_to_left(Align::Center), |ui| {
        for (place, button) in buttons.into_iter().enumerate() {
            let is_first = place == 0;
            let widget = Button::new(button.label)
                .selected(is_first)
                .min_size(vec2(LEAST_WIDTH, HEIGHT));
            if ui.add(widget).clicked() || (is_first && enter) {
                pressed = Some(button);
            }
        }
    });
    pressed
}
