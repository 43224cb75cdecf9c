//! What was measured at the boundary after the selected word, and its place among the speaker's other values.

use eframe::egui::{Ui, pos2, vec2};
use juncture_editor::command::{Command, SoundEdit};
use juncture_prosody::features::{Feature, set_contour};
use juncture_prosody::{Missing, Prosody, Quiet};
use juncture_transcript::WordId;

use super::row::{missing_row_ui, row_ui};
use crate::window::views::scene::Scene;
use crate::window::views::wording::{cue_text, length, sentence};

pub const MAIN_CUES: [Feature; 12] = [
    Feature::Pause,
    Feature::Silence,
    Feature::DurationZ,
    Feature::Contour,
    Feature::ContourSize,
    Feature::F0End,
    Feature::F0Slope,
    Feature::F0Reset,
    Feature::Creak,
    Feature::EnergyRhymeMean,
    Feature::EnergyChange,
    Feature::RhymeZ,
];

pub fn cues_ui(ui: &mut Ui, scene: &Scene, id: WordId, features: &[Feature]) {
    let Some(cues) = scene.session.cues() else {
        ui.weak("Measuring…");
        return;
    };
    let mut values = cues.rows[id.speaker][id.index];
    if values.get(Feature::Turn) == Err(Missing::NotAWord) {
        ui.weak("There are none, since no word ends here.");
        return;
    }
    // The contour stays within its SU, so it follows each correction of the tags.
    let words = &scene.session.editor.words(id.speaker)[..=id.index];
    let sound = Prosody::sound_of(scene.session.prosody().map(|shared| &**shared), id.speaker);
    set_contour(&mut values, words, sound);

    ui.spacing_mut().item_spacing.y = 0.0;
    for &feature in features {
        let name = sentence(feature.label());
        match values.get(feature) {
            Ok(value) => cue_ui(
                ui,
                scene,
                id.speaker,
                feature,
                value,
                cues.place(id.speaker, feature, value),
            ),
            Err(why) => missing_row_ui(ui, &name, why.label(), scene.palette),
        }
    }
}

/// Offers to tighten the words, if this word's times include silence.
pub fn swallowed_ui(ui: &mut Ui, scene: &Scene, id: WordId) {
    if scene.session.editor.transcript()[id].timing == juncture_transcript::Timing::Person {
        return;
    }
    let Some((track, voice)) = scene
        .session
        .prosody()
        .and_then(|prosody| prosody.of(id.speaker))
    else {
        return;
    };
    let word = &scene.session.editor.words(id.speaker)[id.index];
    let sounding = Quiet::new(track, voice).sounding(word);
    if sounding == (word.start..word.end) {
        return;
    }
    ui.horizontal(|ui| {
        ui.weak(format!(
            "It sounds for {}.",
            length(sounding.end - sounding.start)
        ));
        let button = ui.small_button("Tighten all words");
        if button
            .on_hover_text("Moves each word edge that lies in silence to the sound")
            .clicked()
        {
            scene.out.send(Command::SoundEdit(SoundEdit::Tighten));
        }
    });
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
    let row = row_ui(ui, &name, palette.faint, &cue_text(feature, value));
    if !feature.categories().is_empty() || !share_below.is_finite() {
        return;
    }
    let bar = row.bar;
    let dot = pos2(bar.left() + share_below * bar.width(), bar.center().y);
    let painter = ui.painter();
    painter.rect_filled(bar.shrink2(vec2(0.0, 2.0)), 1.0, palette.line);
    painter.circle_filled(dot, 3.5, palette.speaker(speaker));
    let percentage = 100.0 * share_below;
    row.response
        .on_hover_text(format!("{name}: above {percentage:.0}% of this speaker's"));
}
