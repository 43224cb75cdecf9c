//! The bottom of the window: what is going on, the counts of words, and whether the work is saved.

use eframe::egui::{Align, Label, Layout, ProgressBar, RichText, Ui};
use juncture_editor::command::{Command, File, Model};
use juncture_editor::state::{Session, State, Tally};
use juncture_transcript::Layer;

use crate::window::views::outbox::Outbox;
use crate::window::views::theme::palette;
use crate::window::views::wording::{count, sentence};

pub fn status_ui(ui: &mut Ui, state: &State, out: &Outbox) {
    ui.horizontal(|ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if let Some(session) = &state.session {
                saved_ui(ui, session);
                ui.separator();
                tally_ui(ui, session.editor.tally());
                ui.separator();
                reading_ui(ui, session, out);
                ui.separator();
            }
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                activity_ui(ui, state, out);
            });
        });
    });
}

fn reading_ui(ui: &mut Ui, session: &Session, out: &Outbox) {
    let button = ui
        .small_button("How it was read")
        .on_hover_text(&session.provenance.report.format);
    if button.clicked() {
        out.send(Command::File(File::ShowReading));
    }
}

fn saved_ui(ui: &mut Ui, session: &Session) {
    if session.is_unsaved() {
        ui.colored_label(palette(ui).tag(Layer::Edit), "● Not saved")
            .on_hover_text("Your corrections are kept for recovery until you save or discard them");
    } else if session.project.hash.is_some() {
        ui.label("✓ Saved")
            .on_hover_text(session.project.path.display().to_string());
    } else {
        ui.weak("No changes");
    }
}

fn tally_ui(ui: &mut Ui, tally: &Tally) {
    ui.weak(format!(
        "{} words · {} reviewed · {} corrected",
        count(tally.words),
        count(tally.reviewed),
        count(tally.corrected)
    ));
}

/// Shows a job's progress, or else the last message, or else why there is no sound.
fn activity_ui(ui: &mut Ui, state: &State, out: &Outbox) {
    if let Some(progress) = state.jobs.progress() {
        let bar = ProgressBar::new(progress.done)
            .desired_width(140.0)
            .desired_height(8.0)
            .fill(palette(ui).accent);
        let bar = ui.add(bar);
        let label = ui.label(progress.stage);
        bar.labelled_by(label.id);
        if ui.small_button("Cancel").clicked() {
            out.send(Command::Model(Model::Cancel));
        }
    } else if let Some(fault) = &state.playback.fault
        && state.status.is_empty()
    {
        let text = RichText::new(format!("Playback is off: {fault}")).weak();
        ui.add(Label::new(text).truncate());
    } else {
        ui.add(Label::new(sentence(&state.status)).truncate());
    }
}
