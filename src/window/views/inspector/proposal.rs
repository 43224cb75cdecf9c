//! What the review and the comparison share: other tags for some words, and buttons to decide on them.

use eframe::egui::{Button, Ui, vec2};
use juncture_editor::command::Command;
use juncture_editor::state::Edit;
use juncture_transcript::{Proposal, Source, Sources, Word};

use crate::window::views::buttons::keyed_button;
use crate::window::views::key_names::key_for;
use crate::window::views::marks::{Highlight, chip_ui, run_leftward, wrapped_ui};
use crate::window::views::scene::Scene;

pub fn choices_ui(ui: &mut Ui, scene: &Scene, choices: [(&str, Edit); 3]) {
    ui.horizontal(|ui| {
        for (label, edit) in choices {
            keyed_button(ui, label, Command::Edit(edit), scene.out);
        }
    });
}

/// Shows some words as they would look with other tags, beside a button that gives them those.
/// Without a proposal, its room stays empty.
pub fn proposal_ui(ui: &mut Ui, scene: &Scene, taking: Edit, proposal: Option<Proposal>) {
    let editor = &scene.session.editor;
    let is_leftward = proposal.as_ref().is_some_and(|Proposal { span, .. }| {
        run_leftward(&editor.words(span.speaker)[span.words.clone()])
    });
    wrapped_ui(ui, is_leftward, |ui| {
        ui.set_min_height(20.0);
        let Some(Proposal { span, tags }) = proposal else {
            return;
        };
        let command = Command::Edit(taking);
        let key = key_for(ui.ctx(), &command);
        let button = Button::new(if key.is_empty() { "Take" } else { &key });
        if ui.add(button.small().min_size(vec2(22.0, 0.0))).clicked() {
            scene.out.send(command);
        }
        ui.spacing_mut().item_spacing.x = 2.0;

        // The whole of an edit is shown, with a word on each side.
        let words = editor.words(span.speaker);
        let is_plain = |word: &Word| !word.tags.edit;
        let first = words[..span.words.start]
            .iter()
            .rposition(is_plain)
            .unwrap_or(0);
        let after = words[span.words.end..].iter().position(is_plain);
        let end = after.map_or(words.len(), |count| span.words.end + count + 1);
        for (index, word) in words.iter().enumerate().take(end).skip(first) {
            let place = index.checked_sub(span.words.start);
            let shown = Word {
                tags: *place
                    .and_then(|place| tags.get(place))
                    .unwrap_or(&word.tags),
                set_by: Sources::all(Source::Machine),
                ..Word::new(&word.text, 0.0, 0.0)
            };
            chip_ui(ui, &shown, 12.5, Highlight::default(), scene.palette);
        }
    });
}
