//! For each layer: the selected word's tag, its probability, and who set it.

use eframe::egui::Ui;

use super::layers::LAYERS;
use super::row::probability_row_ui;
use crate::app::views::scene::Scene;
use crate::transcript::{FillerType, Layer, Named, Source, SuType, Word, WordId, edit_type};

pub fn decisions_ui(ui: &mut Ui, scene: &Scene, id: WordId, word: &Word) {
    let words = scene.session.editor.words(id.speaker);
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        for (layer, name) in LAYERS {
            let tag = tag_text(words, id.index, layer);
            let is_by_person = word.set_by[layer].is_human();
            let tick = if is_by_person { " ✓" } else { "" };
            decision_ui(ui, scene, word, layer, &format!("{name}: {tag}{tick}"));
        }
    });
}

fn tag_text(words: &[Word], index: usize, layer: Layer) -> String {
    let word = &words[index];
    if word.set_by[layer] == Source::Unset {
        return "not tagged yet".to_owned();
    }
    if !word.tags.has(layer) {
        return "no".to_owned();
    }
    match layer {
        Layer::Edit => "yes".to_owned(),
        Layer::Ip => edit_type(words, index)
            .map(Named::label)
            .unwrap_or_default(),
        Layer::Su | Layer::Filler => {
            let type_name = word.tags.cell(layer);
            type_name.replace("explicit_", "").replace('_', " ")
        }
    }
}

fn decision_ui(ui: &mut Ui, scene: &Scene, word: &Word, layer: Layer, text: &str) {
    let colour = scene.palette.tag(layer);
    let probability = word.probs.map(|probs| probs.of(layer));
    let row = probability_row_ui(ui, scene.palette, text, colour, layer, probability);
    row.on_hover_ui(|ui| tooltip_ui(ui, word, layer));
}

/// Says who set the tag, and how likely each of its types is.
fn tooltip_ui(ui: &mut Ui, word: &Word, layer: Layer) {
    ui.label(match word.set_by[layer] {
        Source::Unset => "Not decided",
        Source::Machine => "Set by the model",
        Source::File => "Came with the file",
        Source::Person => "Set or confirmed by a person",
    });
    let Some(probs) = &word.probs else {
        return;
    };
    let type_labels: Vec<String> = match layer {
        Layer::Su => SuType::ALL.iter().map(|kind| kind.label()).collect(),
        Layer::Filler => FillerType::ALL.iter().map(|kind| kind.label()).collect(),
        Layer::Edit | Layer::Ip => Vec::new(),
    };
    for (label, probability) in type_labels.iter().zip(probs.types(layer)) {
        ui.weak(format!("{label} {:.1}%", 100.0 * probability));
    }
}
