//! For each layer: what is decided at the selected word, how sure that is, and who decided it.

use eframe::egui::{Label, RichText, Ui};
use juncture_transcript::{
    FillerType, Layer, Named, Signature, Source, SuType, Word, WordId, edit_type,
};

use super::layers::LAYERS;
use crate::window::views::marks::describe_marks;
use crate::window::views::scene::Scene;
use crate::window::views::wording::sentence;

/// A decision of the model that is less likely than this to be wrong is stated without a figure.
const NEGLIGIBLE: f32 = 0.02;
const FONT_SIZE: f32 = 12.5;

pub fn decisions_ui(ui: &mut Ui, scene: &Scene, id: WordId, word: &Word) {
    let words = scene.session.editor.words(id.speaker);
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        for (layer, name) in LAYERS {
            let text = RichText::new(decision_text(words, id.index, layer, name));
            let label = Label::new(text.size(FONT_SIZE).color(scene.palette.tag(layer)));
            ui.add(label)
                .on_hover_ui(|ui| tooltip_ui(ui, scene, word, layer));
        }
        let marks = describe_marks(word.tags.marks);
        if !marks.is_empty() {
            let text = RichText::new(sentence(&marks.join(", ")) + " ✓").size(FONT_SIZE);
            ui.label(text)
                .on_hover_text(format!("Set by {}", setter(scene, word.signed.marks)));
        }
    });
}

fn decision_text(words: &[Word], index: usize, layer: Layer, name: &str) -> String {
    let word = &words[index];
    let claim = claim(words, index, layer);
    match word.set_by[layer] {
        Source::Unset => return format!("{name}: not tagged yet"),
        Source::File | Source::Person => return sentence(&claim) + " ✓",
        Source::Machine => {}
    }
    let confidence = word.confidence(layer).unwrap_or(1.0);
    if confidence > 1.0 - NEGLIGIBLE {
        return sentence(&claim);
    }
    // The neighbours' tags can force a decision against the word's own odds.
    let hedge = if confidence < 0.5 {
        "Perhaps"
    } else {
        "Probably"
    };
    if word.tags.has(layer) {
        return format!("{hedge} {claim}: {:.0}%", 100.0 * confidence);
    }
    let subject = match layer {
        Layer::Su | Layer::Ip => "there",
        Layer::Edit | Layer::Filler => "it",
    };
    format!(
        "{hedge} {claim}: {:.0}% that {subject} is",
        100.0 * (1.0 - confidence)
    )
}

fn claim(words: &[Word], index: usize, layer: Layer) -> String {
    let tags = words[index].tags;
    let text = match layer {
        Layer::Su => match tags.su {
            None => "no SU end here",
            Some(SuType::Statement) => "a statement ends here",
            Some(SuType::Question) => "a question ends here",
            Some(SuType::Backchannel) => "a backchannel ends here",
            Some(SuType::Incomplete) => "an incomplete SU ends here",
        },
        Layer::Ip => match edit_type(words, index).filter(|_| tags.ip) {
            Some(kind) => return format!("an IP here ({})", kind.name()),
            None if tags.ip => "an IP here",
            None => "no IP here",
        },
        Layer::Edit if tags.edit => "in an edit",
        Layer::Edit => "not in an edit",
        Layer::Filler => match tags.filler {
            None => "not a filler",
            Some(FillerType::EditingTerm) => "an editing term",
            Some(kind) => return format!("a {}", kind.label()),
        },
    };
    text.to_owned()
}

fn setter<'a>(scene: &'a Scene, signature: Option<Signature>) -> &'a str {
    let annotators = &scene.session.editor.transcript().annotators;
    annotators.name(signature).unwrap_or("a person")
}

/// Says who set the tag, and how likely each of its types is.
fn tooltip_ui(ui: &mut Ui, scene: &Scene, word: &Word, layer: Layer) {
    ui.label(match word.set_by[layer] {
        Source::Unset => "Not decided".to_owned(),
        Source::Machine => "Set by the model".to_owned(),
        Source::File => "Came with the file".to_owned(),
        Source::Person => format!("Set or confirmed by {}", setter(scene, word.signed[layer])),
    });
    let Some(probs) = &word.probs else {
        return;
    };
    let type_labels: Vec<String> = match layer {
        Layer::Su => SuType::ALL.iter().map(|kind| kind.label()).collect(),
        Layer::Filler => FillerType::ALL.iter().map(|kind| kind.label()).collect(),
        Layer::Edit | Layer::Ip => vec![layer.label()],
    };
    for (label, probability) in type_labels.iter().zip(probs.types(layer)) {
        ui.weak(format!("{label} {:.1}%", 100.0 * probability));
    }
}
