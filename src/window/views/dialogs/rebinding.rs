//! Every command with its keys, which can be added to and taken off.

use eframe::egui::{Button, Grid, Role, ScrollArea, Ui, WidgetInfo};
use juncture_editor::command::{Answer, Command};
use juncture_editor::state::CustomKeys;

use crate::window::views::key_names::key_name;
use crate::window::views::keymap::{keys_of, rebind};
use crate::window::views::keys::{Binding, GROUPS};
use crate::window::views::outbox::Outbox;
use crate::window::views::theme::bold;

/// The part of the window's height that the list leaves free.
const FREE_HEIGHT: f32 = 250.0;

pub fn rebinding_ui(ui: &mut Ui, custom_keys: &CustomKeys, waiting: Option<&str>, out: &Outbox) {
    // An annotator comes here for the keys of the review, so those are first.
    let mut groups = Vec::from_iter(GROUPS);
    groups.sort_by_key(|group| {
        (
            group.name != "Review",
            group.menu != "Play",
            group.menu != "Tag",
        )
    });
    let area = ScrollArea::vertical()
        .max_height(ui.ctx().content_rect().height() - FREE_HEIGHT)
        .auto_shrink([false, true]);
    area.show(ui, |ui| {
        Grid::new("rebinding").spacing([16.0, 4.0]).show(ui, |ui| {
            for group in groups {
                ui.label(bold(group.name, 13.5));
                ui.end_row();
                for binding in group.bindings {
                    ui.label(binding.label.trim_end_matches('…'));
                    ui.horizontal(|ui| {
                        keys_ui(
                            ui,
                            binding,
                            custom_keys,
                            waiting == Some(binding.label),
                            out,
                        )
                    });
                    ui.end_row();
                }
            }
        });
    });
}

fn keys_ui(
    ui: &mut Ui,
    binding: &'static Binding,
    custom_keys: &CustomKeys,
    is_waiting: bool,
    out: &Outbox,
) {
    let keys = keys_of(binding, custom_keys);
    for (place, key) in keys.iter().enumerate() {
        let name = key_name(ui.ctx(), key);
        if named_button(
            ui,
            Button::new(format!("{name}  ×")),
            format!("Take off {name}"),
        ) {
            let mut rest = keys.clone();
            rest.remove(place);
            out.send(rebind(binding, &rest, custom_keys));
        }
    }
    let add = Button::new(if is_waiting { "Press a key…" } else { "Add" }).selected(is_waiting);
    if named_button(ui, add, format!("Add a key for {}", binding.label)) {
        out.send(Command::Answer(Answer::AwaitKey(Some(binding.label))));
    }
    let is_changed = custom_keys.contains_key(binding.label);
    if is_changed && named_button(ui, Button::new("Reset"), format!("Reset {}", binding.label)) {
        out.send(rebind(binding, binding.keys, custom_keys));
    }
}

/// A button with another name for screen readers. Returns whether it was pressed.
fn named_button(ui: &mut Ui, button: Button, name: String) -> bool {
    let response = ui.add(button);
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, &name));
    response.clicked()
}
