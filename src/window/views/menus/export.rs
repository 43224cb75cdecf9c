//! The menu of everything that can be exported.

use eframe::egui::{Button, Ui};
use juncture_editor::command::{Command, File};
use juncture_editor::state::Purpose;
use juncture_formats::Format;

use crate::window::views::outbox::Outbox;

pub fn export_ui(ui: &mut Ui, out: &Outbox) {
    formats_ui(ui, Purpose::Export, out);
    ui.separator();
    ui.menu_button("The selection or the view", |ui| {
        for (label, purpose) in [
            (
                "The selection as a page that plays",
                Purpose::PageOfSelection,
            ),
            ("The selection as a clip with a TextGrid", Purpose::Stretch),
            ("The view as a vector figure", Purpose::Figure("svg")),
            ("The view as a picture", Purpose::Figure("png")),
        ] {
            choice_ui(ui, label, purpose, out);
        }
    });
    ui.menu_button("Sound and measures", |ui| {
        for (label, purpose) in [
            ("Audio without edits and fillers", Purpose::CleanAudio),
            ("The selected speaker's F0", Purpose::PitchTier),
            ("Statistics of the speakers", Purpose::Speakers),
            ("Statistics of the cues", Purpose::Statistics),
        ] {
            choice_ui(ui, label, purpose, out);
        }
    });
}

pub fn folder_export_ui(ui: &mut Ui, out: &Outbox) {
    formats_ui(ui, Purpose::ExportFolder, out);
}

/// The formats that can have line numbers are Word's, and share a submenu.
fn formats_ui(ui: &mut Ui, purpose: fn(Format) -> Purpose, out: &Outbox) {
    let format_ui = |ui: &mut Ui, label: &str, format: Format| {
        button_ui(ui, label, format.extension(), purpose(format), out);
    };
    let formats = || Format::ALL.iter().copied();
    ui.menu_button("Word", |ui| {
        for format in formats().filter(|format| format.with_line_numbers().is_some()) {
            format_ui(ui, format.name(), format);
        }
        ui.separator();
        for format in formats().filter_map(Format::with_line_numbers) {
            format_ui(ui, &format!("{}, lines numbered", format.name()), format);
        }
    });
    for format in formats().filter(|format| format.with_line_numbers().is_none()) {
        format_ui(ui, format.name(), format);
    }
}

fn choice_ui(ui: &mut Ui, label: &str, purpose: Purpose, out: &Outbox) {
    let ending = purpose.ending().unwrap_or_default();
    let extension = ending.rsplit('.').next().unwrap_or_default();
    button_ui(ui, label, extension, purpose, out);
}

fn button_ui(ui: &mut Ui, label: &str, extension: &str, purpose: Purpose, out: &Outbox) {
    let button = Button::new(label).shortcut_text(format!(".{extension}"));
    if ui.add(button).clicked() {
        out.send(Command::File(File::Pick(purpose)));
    }
}
