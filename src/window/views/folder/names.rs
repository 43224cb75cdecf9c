//! The names that may have to go, to be heard and ticked, and what came of writing the copies.

use eframe::egui::{
    Button, Checkbox, ComboBox, Frame, Key, Label, RichText, ScrollArea, TextEdit, Ui, vec2,
};
use juncture_base::files::shown;
use juncture_core::Format;
use juncture_core::anonymize::{Anonymized, Mask};
use juncture_editor::command::{Command, File, NamesCommand};
use juncture_editor::state::{JobKind, NameRow, Names, Purpose, State};

use crate::window::views::buttons::{sign_button, switch};
use crate::window::views::folded_list::folded_list_ui;
use crate::window::views::note_text::diagnostic_text;
use crate::window::views::outbox::Outbox;
use crate::window::views::theme::{bold, palette};
use crate::window::views::wording::{count, counted};

const ROW_HEIGHT: f32 = 24.0;
/// The widths of the name, its kind, its count and its pseudonym.
const COLUMNS: [f32; 4] = [220.0, 60.0, 90.0, 150.0];
const RESULT_HEIGHT: f32 = 150.0;
const OWN_FORMATS: &str = "Each in its own format";

pub fn names_ui(ui: &mut Ui, state: &State, out: &Outbox) {
    let names = &state.names;
    ui.label("Hear these, untick what may stay, and add what is missing. The originals are not changed. A voice can still be recognized.");
    ui.horizontal(|ui| writing_ui(ui, names, out));
    if let Some(result) = &names.result {
        result_ui(ui, result, out);
    }
    ui.separator();
    ui.horizontal(|ui| adding_ui(ui, names, out));
    let failures = counted(names.failures.len(), "file") + " could not be read";
    folded_list_ui(
        ui,
        RichText::new(failures).color(palette(ui).cursor),
        &names.failures,
    );
    if names.rows.is_empty() {
        ui.weak(if state.jobs.runs(JobKind::Scan) {
            "Looking for names…"
        } else {
            "No likely names were found. Add those that you know of."
        });
        return;
    }
    ui.horizontal(|ui| {
        for (heading, width) in ["Name", "Kind", "Said", "Pseudonym"]
            .into_iter()
            .zip(COLUMNS)
        {
            cell_ui(ui, width, |ui| {
                _ = ui.label(RichText::new(heading).small().weak())
            });
        }
        ui.label(RichText::new("Context").small().weak());
    });
    ScrollArea::vertical().auto_shrink(false).show_rows(
        ui,
        ROW_HEIGHT,
        names.rows.len(),
        |ui, in_view| {
            for place in in_view {
                ui.push_id(place, |ui| {
                    ui.horizontal(|ui| row_ui(ui, place, &names.rows[place], out))
                });
            }
        },
    );
}

fn cell_ui(ui: &mut Ui, width: f32, content: impl FnOnce(&mut Ui)) {
    ui.horizontal(|ui| {
        ui.set_width(width);
        ui.style_mut().wrap_mode = Some(eframe::egui::TextWrapMode::Truncate);
        content(ui);
    });
}

fn writing_ui(ui: &mut Ui, names: &Names, out: &Outbox) {
    let ticked = names.rows.iter().filter(|row| row.is_ticked).count();
    let button = Button::new("Write the copies…").selected(ticked > 0);
    if ui.add_enabled(ticked > 0, button).clicked() {
        out.send(Command::File(File::Pick(Purpose::Anonymize)));
    }
    let label = ui.label("as");
    let chooser = ComboBox::from_id_salt("format")
        .width(230.0)
        .height(420.0)
        .selected_text(names.format.map_or(OWN_FORMATS, Format::name));
    let chooser = chooser.show_ui(ui, |ui| {
        for format in [None].into_iter().chain(
            Format::ALL
                .iter()
                .copied()
                .filter(|format| !format.plays())
                .map(Some),
        ) {
            switch(
                ui,
                names.format == format,
                format.map_or(OWN_FORMATS, Format::name),
                Command::Names(NamesCommand::Format(format)),
                out,
            );
        }
    });
    chooser.response.labelled_by(label.id);
    ui.label("with each name in the sound replaced by");
    for (mask, label) in [
        (Mask::Tone, "a tone"),
        (Mask::Hum, "a hum that keeps its F0"),
    ] {
        if ui.radio(names.mask == mask, label).clicked() {
            out.send(Command::Names(NamesCommand::Mask(mask)));
        }
    }
}

fn adding_ui(ui: &mut Ui, names: &Names, out: &Outbox) {
    let ticked = names.rows.iter().filter(|row| row.is_ticked).count();
    ui.label(bold(
        format!("{} of {} ticked", count(ticked), count(names.rows.len())),
        13.5,
    ));
    for (label, is_ticked) in [("All", true), ("None", false)] {
        if ui.button(label).clicked() {
            out.send(Command::Names(NamesCommand::TickAll(is_ticked)));
        }
    }
    ui.add_space(16.0);
    let label = ui.label("Another name");
    let mut typed = names.typed.clone();
    let field = ui
        .add(
            TextEdit::singleline(&mut typed)
                .desired_width(180.0)
                .background_color(palette(ui).panel),
        )
        .labelled_by(label.id);
    let is_entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
    if ui.button("Add").clicked() || is_entered {
        out.send(Command::Names(NamesCommand::Add(typed)));
        field.request_focus();
    } else if field.changed() {
        out.send(Command::Names(NamesCommand::Type(typed)));
    }
}

fn row_ui(ui: &mut Ui, place: usize, row: &NameRow, out: &Outbox) {
    let (proposal, [name, kind, said, pseudonym]) = (&row.proposal, COLUMNS);
    cell_ui(ui, name, |ui| {
        if ui
            .add(Checkbox::new(&mut { row.is_ticked }, &proposal.text))
            .clicked()
        {
            out.send(Command::Names(NamesCommand::Tick(place)));
        }
    });
    cell_ui(ui, kind, |ui| _ = ui.weak(proposal.kind.name()));
    let times = proposal.occurrences.len();
    cell_ui(ui, said, |ui| {
        if times > 0 {
            sign_button(
                ui,
                "▶",
                &format!("Hear {}", proposal.text),
                Command::Names(NamesCommand::Hear(place)),
                out,
            );
            ui.label(format!("{}×", count(times)));
        } else {
            ui.weak("never");
        }
    });
    cell_ui(ui, pseudonym, |ui| {
        let mut typed = row.pseudonym.clone();
        let field = TextEdit::singleline(&mut typed)
            .hint_text("made up")
            .background_color(palette(ui).panel)
            .min_size(vec2(pseudonym - 10.0, 0.0));
        if ui.add_enabled(row.is_ticked, field).changed() {
            out.send(Command::Names(NamesCommand::Pseudonym(place, typed)));
        }
    });
    // The context is that of the occurrence that was last played.
    if let Some(occurrence) = proposal
        .occurrences
        .get(row.times_heard.saturating_sub(1) % times.max(1))
    {
        ui.add(Label::new(RichText::new(&occurrence.context).weak()).truncate());
    }
}

fn result_ui(ui: &mut Ui, result: &Anonymized, out: &Outbox) {
    let palette = palette(ui);
    Frame::new()
        .fill(palette.note)
        .inner_margin(8)
        .corner_radius(4)
        .show(ui, |ui| {
            ui.set_width(ui.available_width());
            let verdict = if result.failures.is_empty() {
                "The last check found no name in them."
            } else {
                "The folder is not ready to be shared."
            };
            let (files, words) = (
                counted(result.written.len(), "file"),
                counted(result.replaced, "word"),
            );
            ui.label(bold(
                format!(
                    "Wrote {files} into {}, with {words} replaced. {verdict}",
                    shown(&result.folder)
                ),
                13.5,
            ));
            ui.label(format!(
                "Keep the table of pseudonyms apart from them: {}",
                shown(&result.table)
            ));
            ScrollArea::vertical()
                .id_salt("result")
                .max_height(RESULT_HEIGHT)
                .show(ui, |ui| {
                    for failure in &result.failures {
                        ui.colored_label(palette.cursor, diagnostic_text(failure));
                    }
                    for note in &result.notes {
                        ui.label(diagnostic_text(note));
                    }
                    if result.near_spellings.is_empty() {
                        return;
                    }
                    ui.horizontal_wrapped(|ui| {
                        ui.label(
                            "These near spellings were left. Click one to add it, and write again:",
                        );
                        for near in &result.near_spellings {
                            let files = Vec::from_iter(near.files.iter().map(shown)).join("\n");
                            if ui
                                .button(&near.spelling)
                                .on_hover_text(format!("Near “{}”, in\n{files}", near.near))
                                .clicked()
                            {
                                out.send(Command::Names(NamesCommand::Add(near.spelling.clone())));
                            }
                        }
                    });
                });
        });
}
