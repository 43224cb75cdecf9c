//! Shows how the file was read, and lets a person change a role or the unit of time.

use eframe::egui::{ComboBox, Grid, Label, ScrollArea, Ui};
use juncture_editor::command::{Command, File};
use juncture_editor::state::{Provenance, Session};
use juncture_formats::{NoteKind, Part, Report, TIME_UNITS, overview, time_unit_name};
use juncture_transcript::Transcript;

use crate::window::views::outbox::Outbox;
use crate::window::views::theme::bold;
use crate::window::views::wording::{count, sentence};

/// The heading and the buttons need this much of the window's height.
const ROOM_AROUND: f32 = 190.0;
const MOST_ROWS: usize = 200;
const SPACING: [f32; 2] = [16.0, 5.0];

pub fn reading_ui(ui: &mut Ui, session: &Session, out: &Outbox) {
    let height = ui.ctx().content_rect().height() - ROOM_AROUND;
    let area = ScrollArea::vertical()
        .max_height(height)
        .min_scrolled_height(height)
        .auto_shrink([false, true]);
    area.show(ui, |ui| {
        let provenance = &session.provenance;
        notes_ui(ui, &provenance.report, NoteKind::Guess);
        facts_ui(ui, session, out);
        speakers_ui(ui, session.editor.transcript());
        parts_ui(ui, provenance, out);
        notes_ui(ui, &provenance.report, NoteKind::Problem);
        notes_ui(ui, &provenance.report, NoteKind::LeftOut);
    });
}

fn heading_ui(ui: &mut Ui, text: &str) {
    ui.add_space(4.0);
    ui.label(bold(text, 13.5));
}

fn facts_ui(ui: &mut Ui, session: &Session, out: &Outbox) {
    heading_ui(ui, "File");
    Grid::new("facts")
        .num_columns(2)
        .spacing(SPACING)
        .show(ui, |ui| {
            ui.weak("Format");
            ui.label(&session.provenance.report.format);
            ui.end_row();
            ui.weak("Times");
            ui.add(Label::new(sentence(&overview::times(session.editor.transcript()))).wrap());
            ui.end_row();
            if let Some(unit) = session.provenance.report.time_unit {
                unit_ui(ui, unit, &session.provenance, out);
                ui.end_row();
            }
        });
}

fn unit_ui(ui: &mut Ui, unit: f64, provenance: &Provenance, out: &Outbox) {
    let label = ui.weak("Unit of time").id;
    let mut chosen = unit;
    let chooser = ComboBox::from_id_salt("unit")
        .selected_text(time_unit_name(unit))
        .show_ui(ui, |ui| {
            for offered in &TIME_UNITS {
                ui.selectable_value(&mut chosen, offered.per_second, offered.name);
            }
        });
    chooser.response.labelled_by(label);
    if chosen != unit {
        let mut choices = provenance.choices.clone();
        choices.time_unit = Some(chosen);
        out.send(Command::File(File::ReadAgain(choices)));
    }
}

fn speakers_ui(ui: &mut Ui, transcript: &Transcript) {
    heading_ui(ui, "Speakers");
    Grid::new("speakers")
        .num_columns(3)
        .spacing(SPACING)
        .show(ui, |ui| {
            for speaker in overview::speakers(transcript).take(MOST_ROWS) {
                ui.label(speaker.name);
                let words = if speaker.word_count == 1 {
                    "word"
                } else {
                    "words"
                };
                ui.weak(format!("{} {words}", count(speaker.word_count)));
                ui.add(Label::new(speaker.first_words).truncate());
                ui.end_row();
            }
        });
}

fn parts_ui(ui: &mut Ui, provenance: &Provenance, out: &Outbox) {
    let Some(heading) = provenance.report.parts_heading() else {
        return;
    };
    heading_ui(ui, heading);
    Grid::new("parts")
        .num_columns(4)
        .spacing(SPACING)
        .striped(true)
        .show(ui, |ui| {
            for part in provenance.report.parts.iter().take(MOST_ROWS) {
                role_ui(ui, part, provenance, out);
                ui.weak(part.reason);
                ui.add(Label::new(&part.sample).truncate());
                ui.end_row();
            }
        });
}

fn role_ui(ui: &mut Ui, part: &Part, provenance: &Provenance, out: &Outbox) {
    let label = ui.label(&part.name).id;
    let mut role = part.role;
    let chooser = ComboBox::from_id_salt(("role", &part.name))
        .selected_text(role.name())
        .show_ui(ui, |ui| {
            for &offered in part.kind.roles() {
                ui.selectable_value(&mut role, offered, offered.name());
            }
        });
    chooser.response.labelled_by(label);
    if role != part.role {
        let mut choices = provenance.choices.clone();
        choices.roles.insert(part.name.clone(), role);
        out.send(Command::File(File::ReadAgain(choices)));
    }
}

fn notes_ui(ui: &mut Ui, report: &Report, kind: NoteKind) {
    let notes: Vec<&str> = report.notes_of(kind).collect();
    if notes.is_empty() {
        return;
    }
    heading_ui(ui, kind.heading());
    for note in notes.iter().take(MOST_ROWS) {
        ui.label(sentence(note));
    }
    if notes.len() > MOST_ROWS {
        ui.weak("There are more. The command `juncture info` lists them.");
    }
}
