//! Warnings, which stay until they are dismissed.

use eframe::egui::{Align, Layout, Ui};
use juncture_editor::command::{Command, View};

use crate::window::views::outbox::Outbox;
use crate::window::views::wording::sentence;

/// Only this many of the latest notes are shown.
const MOST_SHOWN: usize = 4;

pub fn notes_ui(ui: &mut Ui, notes: &[String], out: &Outbox) {
    let latest = &notes[notes.len().saturating_sub(MOST_SHOWN)..];
    ui.with_layout(Layout::right_to_left(Align::Min), |ui| {
        if ui.small_button("Dismiss").clicked() {
            out.send(Command::View(View::DismissNotes));
        }
        ui.vertical(|ui| {
            for note in latest {
                ui.label(sentence(note));
            }
        });
    });
}
