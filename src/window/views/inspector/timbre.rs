//! The formants and the voice's quality, in the selected stretch or in the selected word's stressed vowel.

use eframe::egui::Ui;
use juncture_prosody::Timbre;

use super::row::{missing_row_ui, row_ui};
use crate::window::views::scene::Scene;
use crate::window::views::wording::cue_text;

const NAMES: [&str; 5] = ["F1", "F2", "F3", "H1–H2", "CPP"];

/// The name of each measure, with its value as text or the reason why it has none. There are none until they are measured.
pub fn timbre_rows(scene: &Scene) -> Vec<(&'static str, Result<String, &'static str>)> {
    let session = scene.session;
    let cues = session
        .timbre_key()
        .and_then(|key| session.measured.timbre.get(&key));
    let measures = NAMES.into_iter().zip(Timbre::FEATURES);
    measures
        .zip(cues.into_iter().flatten())
        .map(|((name, feature), cue)| match cue {
            Ok(value) => (name, Ok(cue_text(feature, *value))),
            Err(why) => (name, Err(why.label())),
        })
        .collect()
}

pub fn timbre_ui(ui: &mut Ui, scene: &Scene) {
    let rows = timbre_rows(scene);
    if rows.is_empty() {
        ui.weak("Measuring…");
    }
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        for (name, value) in rows {
            match value {
                Ok(text) => _ = row_ui(ui, name, scene.palette.faint, &text),
                Err(why) => missing_row_ui(ui, name, why, scene.palette),
            }
        }
    });
}
