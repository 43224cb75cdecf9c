//! A column of box plots for each of four cues, by speaker and kind of boundary.

use eframe::egui::{Align, Layout, RichText, Ui};
use juncture_core::study::distributions::{CUES, Distributions, distributions};
use juncture_core::study::{Counting, Makers};
use juncture_editor::command::{Command, File};
use juncture_editor::state::{CuesKey, Purpose};

use super::box_plot::BoxPlot;
use super::scale::Scale;
use crate::window::views::buttons::keyed_button;
use crate::window::views::cached::Cached;
use crate::window::views::scene::Scene;
use crate::window::views::theme::bold;
use crate::window::views::wording::sentence;

const HOW_TO_READ: &str = "A box spans the middle half and its line the middle 80%; \
    an arrow means that it goes on. Click for the examples nearest to that value.";

/// Each speaker's distributions.
pub type Cache = Cached<PlotsKey, Vec<Distributions>>;

/// What the distributions are computed from.
#[derive(PartialEq)]
pub struct PlotsKey {
    revision: u64,
    cues: CuesKey,
    counting: Counting,
}

pub fn cue_plots_ui(ui: &mut Ui, scene: &Scene, counting: Counting, cache: &mut Cache) {
    let editor = &scene.session.editor;
    let Some(cues) = scene.session.cues() else {
        return;
    };
    let key = PlotsKey {
        revision: editor.revision().any,
        cues: scene.session.cues_key(),
        counting,
    };
    let speakers = cache.get(key, || {
        let by_speaker = cues.rows.iter().enumerate();
        by_speaker
            .map(|(speaker, rows)| distributions(editor.words(speaker), speaker, rows, counting))
            .collect()
    });
    let mut makers = Makers::default();
    for distribution in speakers.iter().flatten().flatten() {
        makers.join(distribution.makers);
    }

    ui.horizontal(|ui| {
        ui.heading("Cues at boundaries inside turns");
        ui.weak(makers.label());
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let export = Command::File(File::Pick(Purpose::Statistics));
            keyed_button(ui, "Export the quantiles…", export, scene.out);
        });
    });
    ui.weak(HOW_TO_READ);
    ui.add_space(6.0);
    ui.columns(CUES.len(), |columns| {
        for (cue, ui) in columns.iter_mut().enumerate() {
            cue_column_ui(ui, scene, speakers, cue);
        }
    });
}

/// Draws the column of one cue, which is given by its index in [`CUES`].
fn cue_column_ui(ui: &mut Ui, scene: &Scene, speakers: &[Distributions], cue: usize) {
    let feature = CUES[cue];
    let title = format!("{} ({})", sentence(feature.label()), feature.unit());
    ui.label(bold(title, 13.5));
    let scale = Scale::fitting(speakers, cue);
    for (speaker, of_speaker) in speakers.iter().enumerate() {
        ui.add_space(6.0);
        ui.label(speaker_name(scene, speaker));
        ui.spacing_mut().item_spacing.y = 0.0;
        for (kind, values) in of_speaker[cue].iter().enumerate() {
            let plot = BoxPlot {
                feature,
                kind,
                values,
                scale,
            };
            plot.show(ui, scene);
        }
        scale.show(ui, scene.palette);
    }
}

fn speaker_name(scene: &Scene, speaker: usize) -> RichText {
    let name = &scene.session.editor.transcript().speakers[speaker].name;
    bold(name, 14.0).color(scene.palette.speaker(speaker))
}
