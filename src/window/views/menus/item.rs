//! One line of a menu.

use eframe::egui::{Button, Ui};

use crate::window::views::key_names::first_key;
use crate::window::views::keys::Binding;
use crate::window::views::outbox::Outbox;
use crate::window::views::scheme::explanation_ui;

pub fn item_ui(ui: &mut Ui, binding: &Binding, is_ticked: bool, out: &Outbox) {
    let label = if is_ticked {
        format!("{}  ✓", binding.label)
    } else {
        binding.label.to_owned()
    };
    let button = Button::new(label).shortcut_text(first_key(ui.ctx(), binding));
    let mut response = ui.add(button);
    if let Some(explanation) = explanation_ui(binding) {
        response = response.on_hover_ui(explanation);
    }
    if response.clicked() {
        out.send(binding.command.clone());
    }
}
