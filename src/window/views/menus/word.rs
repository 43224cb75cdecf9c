//! The menu that a right click on a word opens.

use eframe::egui::Ui;

use super::item::item_ui;
use crate::window::views::keys::{BindingGroup, GROUPS};
use crate::window::views::outbox::Outbox;

pub fn word_menu_ui(ui: &mut Ui, out: &Outbox) {
    for group in GROUPS {
        let is_about_words = group.menu == "Tag" || group.name == "Words";
        if !is_about_words {
            continue;
        }
        if matches!(group.name, "Words" | "Edit types" | "The whole scheme") {
            ui.menu_button(group.name, |ui| group_ui(ui, group, out));
        } else {
            group_ui(ui, group, out);
            ui.separator();
        }
    }
}

fn group_ui(ui: &mut Ui, group: &BindingGroup, out: &Outbox) {
    for binding in group.bindings {
        item_ui(ui, binding, false, out);
    }
}
