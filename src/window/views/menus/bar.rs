//! The menus of the toolbar.

use eframe::egui::Ui;
use juncture_editor::command::{Command, Recorder, Sound, View};
use juncture_editor::state::State;

use super::export::{export_ui, folder_export_ui};
use super::item::item_ui;
use super::recent::recent_ui;
use crate::window::views::keys::{BindingGroup, GROUPS};
use crate::window::views::outbox::Outbox;

pub fn menus_ui(ui: &mut Ui, state: &State, out: &Outbox) {
    for groups in GROUPS.chunk_by(|group, next| group.menu == next.menu) {
        ui.menu_button(groups[0].menu, |ui| menu_ui(ui, groups, state, out));
    }
}

fn is_submenu(group: &BindingGroup) -> bool {
    matches!(
        group.name,
        "Speakers" | "Your tiers" | "Pitch" | "Lanes" | "The whole scheme" | "Settings" | "Compare"
    )
}

fn menu_ui(ui: &mut Ui, groups: &[BindingGroup], state: &State, out: &Outbox) {
    for (index, group) in groups.iter().enumerate() {
        if index > 0 && !(is_submenu(group) && is_submenu(&groups[index - 1])) {
            ui.separator();
        }
        if group.name == "Save" {
            // Record is not in the table of bindings, since no key may start a recording.
            if ui.button("Record").clicked() {
                out.send(Command::Recorder(Recorder::Start));
            }
            ui.menu_button("Export", |ui| export_ui(ui, out));
            if state.work_list.folder.is_some() {
                ui.menu_button("Export the folder", |ui| folder_export_ui(ui, out));
            }
        }
        if is_submenu(group) {
            ui.menu_button(group.name, |ui| items_ui(ui, group, state, out));
        } else {
            items_ui(ui, group, state, out);
        }
        if group.name == "Open" && !state.settings.recent.is_empty() {
            ui.menu_button("Recent", |ui| recent_ui(ui, &state.settings.recent, out));
        }
    }
}

fn items_ui(ui: &mut Ui, group: &BindingGroup, state: &State, out: &Outbox) {
    for binding in group.bindings {
        item_ui(ui, binding, is_on(state, &binding.command), out);
    }
}

/// Whether the setting or the page that a command turns on is on now.
fn is_on(state: &State, command: &Command) -> bool {
    match command {
        Command::View(View::Toggle(switch)) => state.settings.is_on(*switch),
        Command::View(View::Page(page)) => state.page == *page,
        Command::Sound(Sound::Loop) => state.playback.looping,
        Command::Sound(Sound::Solo) => state.playback.solo,
        _ => false,
    }
}
