//! The speakers' names beside their words, and the room that they need.

use eframe::egui::{Align, Color32, Label, Layout, Rect, Ui, UiBuilder};
use juncture_transcript::Transcript;

use super::scene::Scene;
use super::theme::{bold, bold_font};

const NAME_SIZE: f32 = 13.0;
const LEAST_WIDTH: f32 = 46.0;
/// A name that is wider than this is cut, and shown whole under the pointer.
const GREATEST_WIDTH: f32 = 200.0;

pub fn names_width(ui: &Ui, transcript: &Transcript) -> f32 {
    let mut widest = LEAST_WIDTH;
    for speaker in &transcript.speakers {
        let name = speaker.name.clone();
        let galley = ui
            .painter()
            .layout_no_wrap(name, bold_font(NAME_SIZE), Color32::PLACEHOLDER);
        widest = widest.max(galley.size().x.ceil() + 1.0);
    }
    widest.min(GREATEST_WIDTH)
}

/// Draws a speaker's name so that it ends at the right of `rect`, next to the words.
pub fn name_ui(ui: &mut Ui, scene: &Scene, speaker: usize, rect: Rect) {
    let name = &scene.session.editor.transcript().speakers[speaker].name;
    let text = bold(name, NAME_SIZE).color(scene.palette.speaker(speaker));
    let place = UiBuilder::new()
        .max_rect(rect)
        .layout(Layout::right_to_left(Align::Center));
    ui.new_child(place).add(Label::new(text).truncate());
}
