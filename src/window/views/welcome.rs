//! The window while no recording is open.

use eframe::egui::{Button, RichText, Ui, Vec2, vec2};
use juncture_editor::command::{Command, File};
use juncture_editor::state::{Purpose, Settings};
use juncture_transcript::{FillerType, SuType, Tags, Word};

use super::buttons::record_button;
use super::marks::{Highlight, chip_ui};
use super::menus::recent_ui;
use super::outbox::Outbox;
use super::theme::{bold, palette};

/// The size of the area that is centred in the window.
const SIZE: Vec2 = vec2(544.0, 460.0);
const BUTTON_SIZE: Vec2 = vec2(128.0, 38.0);
const BUTTON_TYPE: f32 = 15.0;

pub fn welcome_ui(ui: &mut Ui, settings: &Settings, out: &Outbox) {
    let margin = (ui.available_size() - SIZE).max(Vec2::ZERO) / 2.0;
    ui.add_space(margin.y);
    ui.horizontal_top(|ui| {
        ui.add_space(margin.x);
        ui.vertical(|ui| content_ui(ui, settings, out));
    });
}

fn content_ui(ui: &mut Ui, settings: &Settings, out: &Outbox) {
    ui.set_width(SIZE.x);
    ui.label(bold("Juncture", 36.0));
    let summary = "Finds sentence units, edits and fillers in spontaneous speech.";
    ui.label(RichText::new(summary).size(16.0).weak());
    ui.add_space(14.0);
    ui.horizontal(example_ui);
    ui.add_space(22.0);
    ui.horizontal(|ui| open_buttons_ui(ui, out));
    ui.add_space(6.0);
    ui.weak("Or drop audio and its transcript here. The demo is a minute of synthetic speech.");
    if !settings.recent.is_empty() {
        ui.add_space(18.0);
        ui.label(bold("Recent", 13.5));
        ui.spacing_mut().item_spacing.y = 0.0;
        recent_ui(ui, &settings.recent, out);
    }
}

fn open_buttons_ui(ui: &mut Ui, out: &Outbox) {
    let buttons = [
        ("Open files…", File::Pick(Purpose::Open)),
        ("Open a folder…", File::Pick(Purpose::Folder)),
        ("Try the demo", File::Demo),
    ];
    for (label, command) in buttons {
        let button = Button::new(RichText::new(label).size(BUTTON_TYPE))
            .min_size(BUTTON_SIZE)
            .selected(command == File::Demo);
        if ui.add(button).clicked() {
            out.send(Command::File(command));
        }
    }
    record_button(ui, BUTTON_SIZE, Some(BUTTON_TYPE), out);
}

/// A sentence that has every kind of tag.
fn example_ui(ui: &mut Ui) {
    let filler = |kind: FillerType| Tags {
        filler: Some(kind),
        ..Tags::default()
    };
    let interrupted_edit = Tags {
        edit: true,
        ip: true,
        ..Tags::default()
    };
    let statement_end = Tags {
        su: Some(SuType::Statement),
        ..Tags::default()
    };
    let phrases = [
        ("well", filler(FillerType::DiscourseMarker)),
        ("we took", interrupted_edit),
        ("uh", filler(FillerType::FilledPause)),
        ("we missed the train", statement_end),
    ];
    for (text, tags) in phrases {
        let word = Word {
            tags,
            ..Word::new(text, 0.0, 0.0)
        };
        chip_ui(ui, &word, 19.0, Highlight::default(), palette(ui));
    }
}
