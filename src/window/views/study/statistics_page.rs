//! The page of statistics: a table of speakers, and for one file its cues under that.

use eframe::egui::{Align, Frame, Layout, Margin, ScrollArea, Ui};
use juncture_editor::command::{Command, File};
use juncture_editor::state::{Purpose, State};

use super::cue_plots::{Cache, cue_plots_ui};
use super::header::{findings_ui, scope_ui, waiting_ui};
use super::speaker_table::speaker_table_ui;
use crate::window::views::buttons::keyed_button;
use crate::window::views::scene::Scene;

/// The height that a folder's rows leave free for the table's headings and its key.
const ROOM_AROUND_ROWS: f32 = 74.0;
const HEIGHT_OF_A_FILES_ROWS: f32 = 200.0;

pub fn statistics_ui(ui: &mut Ui, scene: &Scene, state: &State, cache: &mut Cache) {
    Frame::new()
        .inner_margin(Margin::symmetric(16, 10))
        .show(ui, |ui| {
            ui.horizontal(|ui| {
                ui.heading("Speakers");
                ui.add_space(12.0);
                scope_ui(ui, scene, state);
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                    let export = Command::File(File::Pick(Purpose::Speakers));
                    keyed_button(ui, "Export all figures…", export, scene.out);
                });
            });
            let Some(table) = state
                .corpus_key()
                .and_then(|key| state.study.speakers.get(&key))
            else {
                waiting_ui(ui, scene, state);
                return;
            };
            findings_ui(ui, scene, &table.findings);
            if state.studied_folder().is_some() {
                let height = (ui.available_height() - ROOM_AROUND_ROWS).max(0.0);
                speaker_table_ui(ui, scene, state, table, height);
                return;
            }
            ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                speaker_table_ui(ui, scene, state, table, HEIGHT_OF_A_FILES_ROWS);
                ui.add_space(14.0);
                cue_plots_ui(ui, scene, state.study.counting, cache);
            });
        });
}
