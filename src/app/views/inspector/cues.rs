//! What was measured at the boundary after the selected word, and its place among the speaker's other values.

use eframe::egui::{Ui, pos2, vec2};

use super::row::row_ui;
use crate::app::views::scene::Scene;
use crate::app::views::wording::sentence;
use crate::prosody::features::{Feature, TURN_NAMES};
use crate::transcript::WordId;

pub const MAIN_CUES: [Feature; 9] = [
    Feature::Pause,
    Feature::Silence,
    Feature::DurationZ,
    Feature::RhymeZ,
    Feature::F0End,
    Feature::F0Slope,
    Feature::F0Reset,
    Feature::EnergyRhymeMean,
    Feature::EnergyChange,
];
/// A time shorter than this many seconds is written in milliseconds.
const SHORT_TIME: f32 = 10.0;
const NOT_MEASURED: &str = "None are measured here.";

pub fn cues_ui(ui: &mut Ui, scene: &Scene, id: WordId, features: &[Feature]) {
    let Some(cues) = scene.session.cues() else {
        ui.weak(NOT_MEASURED);
        return;
    };
    let Some(values) = &cues.rows[id.speaker][id.index] else {
        ui.weak(NOT_MEASURED);
        return;
    };
    if scene.session.editor.words(id.speaker)[id.index].estimated {
        ui.weak("They need measured word times.");
        return;
    }
    ui.spacing_mut().item_spacing.y = 0.0;
    for &feature in features {
        let value = values[feature];
        if value.is_finite() {
            let share_below = cues.place(id.speaker, feature, value);
            cue_ui(ui, scene, id.speaker, feature, value, share_below);
        }
    }
}

/// `share_below` is the share of the speaker's boundaries that have a lower value.
fn cue_ui(
    ui: &mut Ui,
    scene: &Scene,
    speaker: usize,
    feature: Feature,
    value: f32,
    share_below: f32,
) {
    let palette = scene.palette;
    let name = sentence(feature.label());
    let row = row_ui(ui, &name, palette.faint, &value_text(feature, value));
    let bar = row.bar;
    let dot = pos2(bar.left() + share_below * bar.width(), bar.center().y);
    let painter = ui.painter();
    painter.rect_filled(bar.shrink2(vec2(0.0, 2.0)), 1.0, palette.line);
    painter.circle_filled(dot, 3.5, palette.speaker(speaker));
    let percentage = 100.0 * share_below;
    row.response
        .on_hover_text(format!("{name}: above {percentage:.0}% of this speaker's"));
}

fn value_text(feature: Feature, value: f32) -> String {
    match feature.unit() {
        // The features without a unit are kinds of turn.
        "" => TURN_NAMES[value as usize].to_owned(),
        "s" if value < SHORT_TIME => format!("{:.0} ms", 1000.0 * value),
        unit @ ("s" | "words") => format!("{value:.0} {unit}"),
        "×" => format!("{value:.2}×"),
        unit => format!("{value:+.1} {unit}").replace('-', "−"),
    }
}
