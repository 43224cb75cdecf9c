//! What each tag is for, with an example in bracket notation.

use eframe::egui::{Grid, Label, RichText, ScrollArea, Ui};

use super::key_names::first_key;
use super::keys::{Binding, bindings};
use super::theme::bold;

struct TagExplanation {
    /// The label of the tag's binding.
    label: &'static str,
    text: &'static str,
    example: &'static str,
}

const fn explain(label: &'static str, text: &'static str, example: &'static str) -> TagExplanation {
    TagExplanation {
        label,
        text,
        example,
    }
}

#[rustfmt::skip]
const EXPLANATIONS: [TagExplanation; 15] = [
    explain("Statement", "A complete thought that tells something.", "the bus was late /"),
    explain("Question", "A complete thought that asks, by its words or by its tune.", "you walked here /?"),
    explain("Backchannel", "A listener's sign to go on, which does not take the turn.", "mhm /@"),
    explain("Incomplete", "A thought that trails off or is cut short, and is not repaired.", "so if we had /-"),
    explain("Edit region", "Words that the speaker repeats, repairs or abandons.", "( on monday ) + on friday /"),
    explain(
        "Interruption point",
        "Where the speaker breaks off. Each of several attempts has its own.",
        "( we ) + ( we took ) + we drove /",
    ),
    explain("Filled pause", "A sound of hesitation.", "it is { um } green /"),
    explain("Discourse marker", "Words that steer the talk and add nothing to what is said.", "{ well } it rained /"),
    explain("Editing term", "Words that announce a repair.", "( left ) + { i mean } right /"),
    explain(
        "Clausal break",
        "Inside an SU, between a clause and one that it depends on.",
        "if it snows /, we stay in /",
    ),
    explain(
        "Coordinating break",
        "Inside an SU, between joined clauses that cannot each stand alone.",
        "she locked up /& and went home /",
    ),
    explain(
        "Aside",
        "A remark off the topic, or beside it, after which the speaker goes on. It is A/P in RTTM.",
        "the key {aside mind the step } is here /",
    ),
    explain(
        "Discourse response",
        "A word that answers the other speaker before one's own point begins.",
        "{response right } the other one leaks /",
    ),
    explain(
        "Not scored",
        "Speech that no score is to count, such as a stretch with wrong words. It is NOSCORE in RTTM.",
        "{noscore and now the weather } /",
    ),
    explain(
        "No metadata",
        "The words are right, but their structure cannot be told. It is NO_RT_METADATA in RTTM.",
        "{nometadata so the it when we } /",
    ),
];

/// The part of the window's height that the list leaves free.
const FREE_HEIGHT: f32 = 190.0;

/// A tooltip's content, for a binding that sets a tag.
pub fn explanation_ui(binding: &Binding) -> Option<impl FnOnce(&mut Ui)> {
    let explanation = EXPLANATIONS
        .iter()
        .find(|explanation| explanation.label == binding.label)?;
    Some(|ui: &mut Ui| {
        ui.label(explanation.text);
        ui.weak(explanation.example);
    })
}

pub fn scheme_ui(ui: &mut Ui) {
    let height = ui.ctx().content_rect().height() - FREE_HEIGHT;
    ScrollArea::both().max_height(height).show(ui, |ui| {
        Grid::new("scheme")
            .striped(true)
            .spacing([18.0, 6.0])
            .show(ui, |ui| {
                for explanation in &EXPLANATIONS {
                    let binding = bindings().find(|binding| binding.label == explanation.label);
                    let key = binding.map(|binding| first_key(ui.ctx(), binding));
                    ui.label(bold(explanation.label, 13.0));
                    ui.colored_label(ui.visuals().hyperlink_color, key.unwrap_or_default());
                    ui.add(Label::new(explanation.text).extend());
                    ui.add(Label::new(RichText::new(explanation.example).weak()).extend());
                    ui.end_row();
                }
            });
    });
}

#[cfg(test)]
mod tests {
    use juncture_formats::{parse, unparse};

    use super::*;

    #[test]
    fn each_explanation_is_of_a_command_and_its_example_is_well_formed() {
        for TagExplanation { label, example, .. } in EXPLANATIONS {
            assert!(bindings().any(|binding| binding.label == label), "{label}");
            assert_eq!(unparse(&parse(example)), example);
        }
    }
}
