//! Warnings, which stay until they are dismissed.

use eframe::egui::{Align, Layout, Ui};
use juncture_editor::command::{Command, View};
use juncture_editor::state::Note;

use crate::window::views::note_text::note_text;
use crate::window::views::outbox::Outbox;

/// Only this many of the latest notes are shown.
const MOST_SHOWN: usize = 4;

pub fn notes_ui(ui: &mut Ui, notes: &[Note], out: &Outbox) {
    let latest = &notes[notes.len().saturating_sub(MOST_SHOWN)..];
    ui.with_layout(Layout::right_to_left(Align::Min), |ui| {
        if ui.small_button("Dismiss").clicked() {
            out.send(Command::View(View::DismissNotes));
        }
        ui.vertical(|ui| {
            for note in latest {
                ui.label(note_text(note));
            }
        });
    });
}
