//! The menu of everything that can be exported.

use eframe::egui::{Button, Ui};
use juncture_editor::command::{Command, File};
use juncture_editor::state::Purpose;
use juncture_formats::Format;

use crate::window::views::outbox::Outbox;

pub fn export_ui(ui: &mut Ui, out: &Outbox) {
    for &format in Format::ALL {
        choice_ui(ui, format.name(), Purpose::Export(format), out);
    }
    let other_exports = [
        ("The view as a vector figure", Purpose::Figure("svg")),
        ("The view as a picture", Purpose::Figure("png")),
        ("Audio without edits and fillers", Purpose::CleanAudio),
        ("The selection as a clip with a TextGrid", Purpose::Stretch),
        ("The selected speaker's F0", Purpose::PitchTier),
        ("Statistics of the speakers", Purpose::Speakers),
        ("Statistics of the cues", Purpose::Statistics),
    ];
    for (label, purpose) in other_exports {
        choice_ui(ui, label, purpose, out);
    }
}

pub fn folder_export_ui(ui: &mut Ui, out: &Outbox) {
    for &format in Format::ALL {
        let button = Button::new(format.name()).shortcut_text(format!(".{}", format.extension()));
        if ui.add(button).clicked() {
            out.send(Command::File(File::Pick(Purpose::ExportFolder(format))));
        }
    }
}

fn choice_ui(ui: &mut Ui, label: &str, purpose: Purpose, out: &Outbox) {
    let ending = purpose.ending().unwrap_or_default();
    let extension = ending.rsplit('.').next().unwrap_or_default();
    let button = Button::new(label).shortcut_text(format!(".{extension}"));
    if ui.add(button).clicked() {
        out.send(Command::File(File::Pick(purpose)));
    }
}
