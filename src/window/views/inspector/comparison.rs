//! The comparison with another version, which takes the review's place while there is one.

use eframe::egui::{Align, Frame, Grid, Label, Layout, RichText, Ui};
use juncture_editor::command::Command;
use juncture_editor::state::{Annotation, Comparison, Edit};
use juncture_transcript::merge::Conflict;
use juncture_transcript::{Source, Sources, Word, text_of};

use super::layers::LAYERS;
use super::proposal::choices_ui;
use crate::window::views::marks::{Highlight, chip_ui, run_leftward, wrapped_ui};
use crate::window::views::scene::Scene;
use crate::window::views::theme::bold;
use crate::window::views::wording::{count, counted, times, value_or_dash};

/// This many words are shown on each side of those that differ.
const CONTEXT_WORDS: usize = 2;
/// Of a long disagreement, this many words are shown.
const MOST_WORDS: usize = 40;

pub fn comparison_ui(ui: &mut Ui, scene: &Scene, comparison: &Comparison) {
    let title = comparison
        .other
        .as_ref()
        .map_or("A colleague's changes".to_owned(), |other| {
            format!("Against {}", other.name)
        });
    ui.horizontal(|ui| heading_ui(ui, scene, title));
    let noun = if comparison.other.is_some() {
        "disagreement"
    } else {
        "conflict"
    };
    ui.weak(counted(comparison.disagreements.len(), noun));
    if let Some(other) = &comparison.other {
        Grid::new("agreement")
            .min_col_width(62.0)
            .min_row_height(16.0)
            .show(ui, |ui| agreement_rows_ui(ui, scene, other));
    }
    let choices = [
        ("Next", Edit::Disagreement(1)),
        ("Keep yours", Edit::KeepYours),
        ("Use theirs", Edit::UseTheirs),
    ];
    choices_ui(ui, scene, choices);
    if let Some(conflict) = comparison.current(&scene.session.editor) {
        side_by_side_ui(ui, scene, conflict);
    }
}

fn side_by_side_ui(ui: &mut Ui, scene: &Scene, conflict: &Conflict) {
    let speaker = &scene.session.editor.transcript().speakers[conflict.span.speaker];
    let place = &conflict.span.words;
    let ours: Vec<(&str, &Word)> = speaker.words[place.clone()]
        .iter()
        .map(|word| (speaker.name.as_str(), word))
        .collect();
    let theirs: Vec<(&str, &Word)> = conflict
        .theirs
        .iter()
        .map(|theirs| (theirs.speaker.as_str(), &theirs.word))
        .collect();
    let before = text_of(&speaker.words[place.start.saturating_sub(CONTEXT_WORDS)..place.start]);
    let after =
        text_of(&speaker.words[place.end..speaker.words.len().min(place.end + CONTEXT_WORDS)]);
    ui.columns(2, |columns| {
        for (ui, (heading, words)) in columns
            .iter_mut()
            .zip([("Yours", ours), ("Theirs", theirs)])
        {
            Frame::new()
                .fill(scene.palette.paper)
                .inner_margin(6)
                .corner_radius(4)
                .show(ui, |ui| {
                    ui.set_width(ui.available_width());
                    ui.label(bold(heading, 12.5));
                    let is_leftward = run_leftward(words.iter().map(|(_, word)| *word));
                    wrapped_ui(ui, is_leftward, |ui| {
                        version_ui(ui, scene, &words, [&before, &after])
                    });
                    if let (Some((_, first)), Some((_, last))) = (words.first(), words.last()) {
                        ui.label(
                            RichText::new(times(&(first.start..last.end)))
                                .small()
                                .weak(),
                        );
                    }
                });
        }
    });
}

/// One side's words with their speakers and tags, between the words that both sides have.
fn version_ui(ui: &mut Ui, scene: &Scene, words: &[(&str, &Word)], [before, after]: [&str; 2]) {
    ui.spacing_mut().item_spacing.x = 3.0;
    let context = |ui: &mut Ui, text: &str| ui.label(RichText::new(text).size(12.0).weak());
    context(ui, before);
    if words.is_empty() {
        ui.label(RichText::new("(no words)").size(12.0).italics());
    }
    for run in words[..words.len().min(MOST_WORDS)].chunk_by(|a, b| a.0 == b.0) {
        ui.label(bold(format!("{}:", run[0].0), 12.0));
        for (_, word) in run {
            let shown = Word {
                tags: word.tags,
                set_by: Sources::all(Source::Machine),
                ..Word::new(&word.text, 0.0, 0.0)
            };
            chip_ui(ui, &shown, 12.5, Highlight::default(), scene.palette);
        }
    }
    context(
        ui,
        if words.len() > MOST_WORDS {
            "…"
        } else {
            after
        },
    );
}

fn heading_ui(ui: &mut Ui, scene: &Scene, title: String) {
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        if ui.small_button("End").clicked() {
            scene.out.send(Command::Edit(Edit::EndComparison));
        }
        let title = Label::new(bold(title, 13.5)).truncate();
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| ui.add(title));
    });
}

fn agreement_rows_ui(ui: &mut Ui, scene: &Scene, other: &Annotation) {
    for heading in ["", "Theirs", "Error rate", "Kappa"] {
        ui.weak(heading);
    }
    ui.end_row();
    for (layer, name) in LAYERS {
        let counts = other.score.of(layer);
        ui.colored_label(scene.palette.tag(layer), name);
        ui.label(count(counts.events()));
        ui.label(value_or_dash(counts.error_rate(), 1, "%"));
        ui.label(value_or_dash(counts.kappa(), 2, ""));
        ui.end_row();
    }
}
