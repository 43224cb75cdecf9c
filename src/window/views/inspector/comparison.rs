//! The comparison with another annotation, which takes the review queue's place while there is one.

use eframe::egui::{Align, Grid, Label, Layout, Ui};
use juncture_editor::command::Command;
use juncture_editor::state::{Comparison, Edit};

use super::layers::LAYERS;
use super::proposal::{choices_ui, proposal_ui};
use crate::window::views::scene::Scene;
use crate::window::views::theme::bold;
use crate::window::views::wording::{count, counted, value_or_dash};

pub fn comparison_ui(ui: &mut Ui, scene: &Scene, comparison: &Comparison) {
    ui.horizontal(|ui| heading_ui(ui, scene, &comparison.name));
    ui.weak(counted(comparison.disagreements.len(), "disagreement"));
    Grid::new("agreement")
        .min_col_width(62.0)
        .min_row_height(16.0)
        .show(ui, |ui| agreement_rows_ui(ui, scene, comparison));
    let choices = [
        ("Next", Edit::Disagreement(1)),
        ("Keep yours", Edit::KeepYours),
        ("Use theirs", Edit::UseTheirs),
    ];
    choices_ui(ui, scene, choices);
    proposal_ui(
        ui,
        scene,
        Edit::UseTheirs,
        comparison.proposal(&scene.session.editor),
    );
}

fn heading_ui(ui: &mut Ui, scene: &Scene, other_name: &str) {
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        if ui.small_button("End").clicked() {
            scene.out.send(Command::Edit(Edit::EndComparison));
        }
        let title = Label::new(bold(format!("Against {other_name}"), 13.5)).truncate();
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| ui.add(title));
    });
}

fn agreement_rows_ui(ui: &mut Ui, scene: &Scene, comparison: &Comparison) {
    for heading in ["", "Theirs", "Error rate", "Kappa"] {
        ui.weak(heading);
    }
    ui.end_row();
    for (layer, name) in LAYERS {
        let counts = comparison.score.of(layer);
        ui.colored_label(scene.palette.tag(layer), name);
        ui.label(count(counts.events()));
        ui.label(value_or_dash(counts.error_rate(), 1, "%"));
        ui.label(value_or_dash(counts.kappa(), 2, ""));
        ui.end_row();
    }
}
