//! The inspector's sections, from top to bottom.

use eframe::egui::{CollapsingHeader, Label, RichText, ScrollArea, Ui};
use juncture_detect::Reason;
use juncture_editor::command::{Command, Text};
use juncture_prosody::Timbre;
use juncture_prosody::features::Feature;
use juncture_transcript::{Layer, Repair, Word, WordId};

use super::comparison::comparison_ui;
use super::cues::{MAIN_CUES, cues_ui, swallowed_ui};
use super::decisions::decisions_ui;
use super::evidence::{evidence_ui, layer_in_question};
use super::repair::repair_ui;
use super::review::review_ui;
use super::stretch::stretch_ui;
use super::tags::tags_ui;
use super::timbre::timbre_ui;
use super::tree::tree_ui;
use crate::window::views::key_names::key_for;
use crate::window::views::scene::Scene;
use crate::window::views::theme::bold;
use crate::window::views::wording::{sentence, times};

pub fn inspector_ui(ui: &mut Ui, scene: &Scene) {
    let editor = &scene.session.editor;
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        match &scene.session.review.comparison {
            Some(comparison) => comparison_ui(ui, scene, comparison),
            None => review_ui(ui, scene),
        }
        ui.separator();
        if let Some(stretch) = &scene.session.stretch {
            stretch_ui(ui, scene, stretch);
        } else if let Some(id) = editor.focus()
            && let Some(word) = editor.transcript().word(id)
        {
            word_ui(ui, scene, id, word);
        }
    });
}

fn word_ui(ui: &mut Ui, scene: &Scene, id: WordId, word: &Word) {
    heading_ui(ui, word);
    decisions_ui(ui, scene, id, word);
    swallowed_ui(ui, scene, id);
    if scene.settings.tree
        && let Some(tree) = scene.session.tree()
    {
        open_section(ui, "Parse tree", |ui| tree_ui(ui, tree, scene.palette));
    }
    if scene.settings.formants {
        let vowel = word
            .stressed_vowel()
            .map_or(String::new(), |vowel| format!(": {}", vowel.label));
        let section = header(&format!("Stressed vowel{vowel}"))
            .id_salt("vowel")
            .default_open(true);
        section.show_unindented(ui, |ui| timbre_ui(ui, scene));
    }
    open_section(ui, "Tags", |ui| tags_ui(ui, scene, id));
    if let Some(repair) = Repair::around(scene.session.editor.words(id.speaker), id.index) {
        closed_section(ui, "Repair", |ui| repair_ui(ui, scene, id.speaker, &repair));
    }
    let steps = scene.session.evidence_steps();
    // A single step has only the words as evidence, and says no more than the decisions above.
    if steps.len() > 1 {
        let layer = layer_in_question(steps);
        let title = if layer == Layer::Edit {
            "Evidence for an edit"
        } else {
            "Evidence for an SU end"
        };
        let section = header(title).id_salt("evidence").default_open(true);
        section.show_unindented(ui, |ui| evidence_ui(ui, scene, steps, layer));
    }
    open_section(ui, "Cues, and their place in this voice", |ui| {
        cues_ui(ui, scene, id, &MAIN_CUES);
    });
    for reason in scene.session.reasons() {
        reason_ui(ui, reason);
    }
    closed_section(ui, "All cues", |ui| {
        let all = Feature::ALL
            .iter()
            .copied()
            .filter(|feature| !Timbre::FEATURES.contains(feature));
        cues_ui(ui, scene, id, &Vec::from_iter(all));
    });
}

fn heading_ui(ui: &mut Ui, word: &Word) {
    let caveat = if word.is_estimated() {
        ", estimated"
    } else {
        ""
    };
    let times = times(&(word.start..word.end)) + caveat;
    ui.horizontal(|ui| {
        ui.add(
            Label::new(bold(
                crate::window::views::marks::as_drawn(&word.text),
                17.0,
            ))
            .truncate(),
        );
        ui.add(Label::new(RichText::new(times).weak()).truncate());
    });
    if let Some(probability) = word.misheard().filter(|_| word.is_doubtful_word()) {
        let key = key_for(ui.ctx(), &Command::Text(Text::Retype));
        let remedy = if key.is_empty() {
            key
        } else {
            format!(" {key} retypes it.")
        };
        ui.label(format!(
            "May be misheard ({:.0}%).{remedy}",
            100.0 * probability
        ));
    }
    if let Some(mark) = word.alignment {
        ui.label(mark.to_string());
    }
    if !word.note.is_empty() {
        ui.label(format!("Note: {}", word.note));
    }
}

fn reason_ui(ui: &mut Ui, reason: &Reason) {
    open_section(ui, &reason.heading, |ui| {
        for line in &reason.lines {
            ui.label(RichText::new(sentence(line)).size(12.5));
        }
    });
}

fn open_section(ui: &mut Ui, title: &str, body: impl FnOnce(&mut Ui)) {
    header(title).default_open(true).show_unindented(ui, body);
}

fn closed_section(ui: &mut Ui, title: &str, body: impl FnOnce(&mut Ui)) {
    header(title).default_open(false).show_unindented(ui, body);
}

fn header(title: &str) -> CollapsingHeader {
    CollapsingHeader::new(bold(title, 12.5))
}
