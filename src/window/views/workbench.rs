//! The page for correcting: the timeline above the transcript, and the inspector beside them.

use eframe::egui::{CentralPanel, Panel, Ui};

use super::bars::{legend_ui, search_ui};
use super::flow::flow_ui;
use super::inspector::inspector_ui;
use super::memory::Caches;
use super::scene::Scene;
use super::timeline::{height_without_sound, timeline_ui};

const LEAST_TRANSCRIPT_HEIGHT: f32 = 110.0;
const LEAST_TIMELINE_HEIGHT: f32 = 120.0;
/// The share of the height that the transcript starts with.
const TRANSCRIPT_SHARE: f32 = 0.36;
/// Without audio the timeline gets what its rows need, up to this share.
const WORD_ROWS_SHARE: f32 = 0.45;
/// The height of the transcript is remembered separately for each step of this many points in the page's height.
const HEIGHT_STEP: u32 = 200;

pub fn workbench_ui(ui: &mut Ui, scene: &Scene, caches: &mut Caches) {
    if scene.settings.inspector {
        Panel::right("inspector")
            .frame(scene.palette.bar_frame())
            .default_size(300.0)
            .size_range(300.0..=520.0)
            .show(ui, |ui| inspector_ui(ui, scene));
    }
    if !scene.session.audio_found {
        let height = height_without_sound(scene).min(ui.available_height() * WORD_ROWS_SHARE);
        Panel::top("word rows")
            .frame(scene.palette.paper_frame())
            .resizable(false)
            .exact_size(height + 1.0)
            .show(ui, |ui| timeline_ui(ui, scene, &mut caches.timeline));
        CentralPanel::no_frame()
            .frame(scene.palette.paper_frame())
            .show(ui, |ui| transcript_ui(ui, scene, caches));
        return;
    }
    if scene.session.editor.tally().words > 0 {
        transcript_panel(scene, ui.available_height())
            .show(ui, |ui| transcript_ui(ui, scene, caches));
    }
    CentralPanel::no_frame()
        .frame(scene.palette.paper_frame())
        .show(ui, |ui| timeline_ui(ui, scene, &mut caches.timeline));
}

fn transcript_panel(scene: &Scene, page_height: f32) -> Panel {
    let greatest_height = (page_height - LEAST_TIMELINE_HEIGHT).max(LEAST_TRANSCRIPT_HEIGHT);
    let id = ("transcript", page_height as u32 / HEIGHT_STEP);
    Panel::bottom(id)
        .frame(scene.palette.paper_frame())
        .resizable(true)
        .default_size(page_height * TRANSCRIPT_SHARE)
        .size_range(LEAST_TRANSCRIPT_HEIGHT..=greatest_height)
}

fn transcript_ui(ui: &mut Ui, scene: &Scene, caches: &mut Caches) {
    let bar = scene.palette.bar_frame();
    Panel::top("legend")
        .frame(bar)
        .show(ui, |ui| legend_ui(ui, scene));
    if let Some(search) = &scene.session.review.search {
        Panel::top("search")
            .frame(bar)
            .show(ui, |ui| search_ui(ui, scene, search, scene.find));
    }
    flow_ui(ui, scene, &mut caches.flow);
}
