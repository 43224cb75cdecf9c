//! Shows how the file was read, lets a person change that, and keeps their choices for the folder.

use eframe::egui::{Button, ComboBox, Grid, Label, RichText, ScrollArea, Ui};
use juncture_base::files::shown;
use juncture_editor::command::{Command, File};
use juncture_editor::state::{Provenance, Session};
use juncture_formats::{
    CONVENTIONS_FILE, Choices, Conventions, ENCODINGS, Encoding, FoundLabel, LabelRole, Meaning,
    NoteKind, Report, Role, TIME_UNITS, overview, time_unit_name,
};
use juncture_transcript::Transcript;

use crate::window::views::outbox::Outbox;
use crate::window::views::theme::bold;
use crate::window::views::wording::{count, sentence};

/// The heading and the buttons need this much of the window's height.
const ROOM_AROUND: f32 = 230.0;
const MENU_WIDTH: f32 = 172.0;
const MOST_ROWS: usize = 200;
const SPACING: [f32; 2] = [16.0, 5.0];

pub fn reading_ui(ui: &mut Ui, session: &Session, out: &Outbox) {
    let height = ui.ctx().content_rect().height() - ROOM_AROUND;
    let area = ScrollArea::vertical()
        .max_height(height)
        .min_scrolled_height(height)
        .auto_shrink([false, true]);
    let Provenance { report, choices } = &session.provenance;
    let mut changed = choices.clone();
    area.show(ui, |ui| {
        let transcript = session.editor.transcript();
        notes_ui(ui, report, NoteKind::Guess);
        facts_ui(ui, transcript, report, &mut changed);
        speakers_ui(ui, transcript, report, &mut changed);
        parts_ui(ui, report, &mut changed);
        marks_ui(ui, report, &mut changed);
        notes_ui(ui, report, NoteKind::Problem);
        notes_ui(ui, report, NoteKind::LeftOut);
    });
    if changed != *choices {
        out.send(Command::File(File::ReadAgain(Box::new(changed))));
    }
    keeping_ui(ui, report, out);
}

fn section_ui(ui: &mut Ui, heading: &str, rows_ui: impl FnOnce(&mut Ui)) {
    heading_ui(ui, heading);
    Grid::new(heading)
        .num_columns(4)
        .spacing(SPACING)
        .show(ui, rows_ui);
}

fn heading_ui(ui: &mut Ui, text: &str) {
    ui.add_space(4.0);
    ui.label(bold(text, 13.5));
}

/// A label and a menu beside it. Returns the entry that was chosen, if it is another than the present one.
fn menu_ui<T: Copy + PartialEq>(
    ui: &mut Ui,
    label: RichText,
    present: T,
    offered: impl IntoIterator<Item = T>,
    name: impl Fn(T) -> String,
) -> Option<T> {
    let label = ui.label(label).id;
    let mut chosen = present;
    let menu = ComboBox::from_id_salt(label)
        .width(MENU_WIDTH)
        .selected_text(name(present))
        .show_ui(ui, |ui| {
            for entry in offered {
                ui.selectable_value(&mut chosen, entry, name(entry));
            }
        });
    menu.response.labelled_by(label);
    (chosen != present).then_some(chosen)
}

fn facts_ui(ui: &mut Ui, transcript: &Transcript, report: &Report, choices: &mut Choices) {
    heading_ui(ui, "File");
    Grid::new("facts")
        .num_columns(2)
        .spacing(SPACING)
        .show(ui, |ui| {
            ui.weak("Format");
            ui.label(&report.format);
            ui.end_row();
            ui.weak("Times");
            ui.add(Label::new(sentence(&overview::times(transcript))).wrap());
            ui.end_row();
            if let Some(unit) = report.time_unit {
                let units = TIME_UNITS.iter().map(|unit| unit.per_second);
                let chosen = menu_ui(
                    ui,
                    RichText::new("Unit of time").weak(),
                    unit,
                    units,
                    time_unit_name,
                );
                choices.time_unit = chosen.or(choices.time_unit);
                ui.end_row();
            }
            if let Some(encoding) = report.encoding {
                let encodings = ENCODINGS.map(|(encoding, _)| encoding);
                let chosen = menu_ui(
                    ui,
                    RichText::new("Encoding").weak(),
                    encoding,
                    encodings,
                    encoding_name,
                );
                choices.conventions.encoding = chosen.or(choices.conventions.encoding);
                ui.end_row();
            }
        });
}

fn encoding_name(encoding: &'static Encoding) -> String {
    match ENCODINGS.iter().find(|(known, _)| *known == encoding) {
        Some((_, used_for)) => format!("{used_for} ({})", encoding.name()),
        None => encoding.name().to_owned(),
    }
}

fn speakers_ui(ui: &mut Ui, transcript: &Transcript, report: &Report, choices: &mut Choices) {
    let mut label_ui = |ui: &mut Ui, label: &FoundLabel| {
        let name = |role| match role {
            LabelRole::Speaker => "speaker".to_owned(),
            other => format!("no speaker: {}", other.name()),
        };
        if let Some(role) = menu_ui(
            ui,
            RichText::new(&label.name),
            label.role,
            LabelRole::ALL,
            name,
        ) {
            choices.conventions.labels.insert(label.name.clone(), role);
        }
    };
    section_ui(ui, "Speakers", |ui| {
        for speaker in overview::speakers(transcript).take(MOST_ROWS) {
            match report
                .labels
                .iter()
                .find(|label| label.name == speaker.name)
            {
                Some(label) => label_ui(ui, label),
                None => _ = ui.label(speaker.name),
            }
            let words = if speaker.word_count == 1 {
                "word"
            } else {
                "words"
            };
            ui.weak(format!("{} {words}", count(speaker.word_count)));
            ui.add(Label::new(speaker.first_words).truncate());
            ui.end_row();
        }
        let others = report
            .labels
            .iter()
            .filter(|label| label.role != LabelRole::Speaker);
        for label in others.take(MOST_ROWS) {
            label_ui(ui, label);
            ui.weak(if label.role == LabelRole::Comment {
                "left out"
            } else {
                ""
            });
            ui.add(Label::new(&label.sample).truncate());
            ui.end_row();
        }
    });
}

fn parts_ui(ui: &mut Ui, report: &Report, choices: &mut Choices) {
    let Some(heading) = report.parts_heading() else {
        return;
    };
    section_ui(ui, heading, |ui| {
        for part in report.parts.iter().take(MOST_ROWS) {
            let roles = part.kind.roles().iter().copied();
            let name = |role: Role| role.name().to_owned();
            if let Some(role) = menu_ui(ui, RichText::new(&part.name), part.role, roles, name) {
                choices.roles.insert(part.name.clone(), role);
            }
            ui.weak(part.reason);
            ui.add(Label::new(&part.sample).truncate());
            ui.end_row();
        }
    });
}

fn marks_ui(ui: &mut Ui, report: &Report, choices: &mut Choices) {
    if report.marks.is_empty() {
        return;
    }
    section_ui(ui, "Marks", |ui| {
        for marks in report.marks.iter().take(MOST_ROWS) {
            let name = |meaning: Meaning| meaning.name().to_owned();
            if let Some(meaning) = menu_ui(
                ui,
                RichText::new(&marks.kind),
                marks.meaning,
                Meaning::ALL,
                name,
            ) {
                choices
                    .conventions
                    .marks
                    .insert(marks.kind.clone(), meaning);
            }
            ui.weak(match marks.count {
                1 => "once".to_owned(),
                times => format!("{} times", count(times)),
            });
            let examples = ui.add(Label::new(marks.sample()).truncate());
            examples.on_hover_text(marks.examples.join("   "));
            ui.end_row();
        }
    });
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

fn keeping_ui(ui: &mut Ui, report: &Report, out: &Outbox) {
    let has_unkept = report.unkept != Conventions::default();
    if !has_unkept && report.conventions_file.is_none() {
        return;
    }
    ui.separator();
    ui.horizontal(|ui| {
        if ui
            .add_enabled(has_unkept, Button::new("Keep for this folder"))
            .clicked()
        {
            out.send(Command::File(File::KeepConventions));
        }
        let text = match &report.conventions_file {
            Some(file) if has_unkept => format!("Adds these choices to {}", shown(file)),
            Some(file) => format!("The choices are kept in {}", shown(file)),
            None => {
                format!("Writes these choices to {CONVENTIONS_FILE}, for every transcript here")
            }
        };
        ui.add(Label::new(RichText::new(text).weak()).truncate());
    });
}
