//! Shows the probability after each kind of evidence: the words, their timing and their sound.

use eframe::egui::Ui;
use juncture_detect::Step;
use juncture_transcript::Layer;

use super::row::probability_row_ui;
use crate::window::views::scene::Scene;

/// An edit is shown in place of the SU end if some step gives it this probability, and more than the SU end.
const WORTH_SHOWING: f32 = 0.1;

/// The layer that the steps are shown for.
pub fn layer_in_question(steps: &[Step]) -> Layer {
    let highest = |layer: Layer| {
        steps
            .iter()
            .map(|step| step.probs.of(layer))
            .fold(0.0, f32::max)
    };
    if highest(Layer::Edit) > highest(Layer::Su).max(WORTH_SHOWING) {
        Layer::Edit
    } else {
        Layer::Su
    }
}

pub fn evidence_ui(ui: &mut Ui, scene: &Scene, steps: &[Step], layer: Layer) {
    let palette = scene.palette;
    ui.spacing_mut().item_spacing.y = 0.0;
    for step in steps {
        let probability = Some(step.probs.of(layer));
        probability_row_ui(ui, palette, step.name, palette.faint, layer, probability);
    }
}
