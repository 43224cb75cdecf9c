//! The formants and the voice's quality, in the selected stretch or in the selected word's stressed vowel.

use eframe::egui::Ui;
use juncture_prosody::Timbre;

use super::row::{missing_row_ui, row_ui};
use crate::window::views::scene::Scene;
use crate::window::views::wording::cue_text;

const NAMES: [&str; 5] = ["F1", "F2", "F3", "H1–H2", "CPP"];

pub fn timbre_ui(ui: &mut Ui, scene: &Scene) {
    let session = scene.session;
    let Some(cues) = session
        .timbre_key()
        .and_then(|key| session.measured.timbre.get(&key))
    else {
        ui.weak("Measuring…");
        return;
    };
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        for ((name, feature), cue) in NAMES.into_iter().zip(Timbre::FEATURES).zip(cues) {
            match cue {
                Ok(value) => _ = row_ui(ui, name, scene.palette.faint, &cue_text(feature, *value)),
                Err(why) => missing_row_ui(ui, name, why.label(), scene.palette),
            }
        }
    });
}
