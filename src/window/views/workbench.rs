//! The page for correcting: the timeline above the transcript, and the inspector beside them.

use eframe::egui::{CentralPanel, CursorIcon, Id, Panel, Rangef, Rect, Sense, Ui};

use super::bars::{legend_ui, search_ui};
use super::flow::flow_ui;
use super::inspector::inspector_ui;
use super::memory::Caches;
use super::scene::Scene;
use super::timeline::{height_without_sound, timeline_ui};

const LEAST_TRANSCRIPT_HEIGHT: f32 = 110.0;
const LEAST_TIMELINE_HEIGHT: f32 = 40.0;
/// The share of the height that the transcript starts with.
const TRANSCRIPT_SHARE: f32 = 0.36;
/// Without audio the timeline gets what its rows need, up to this share.
const WORD_ROWS_SHARE: f32 = 0.45;
/// The divider can be grabbed this far from either edge of the legend.
const GRAB_RADIUS: f32 = 4.0;

pub fn workbench_ui(ui: &mut Ui, scene: &Scene, caches: &mut Caches) {
    if scene.settings.text_only {
        CentralPanel::no_frame()
            .frame(scene.palette.paper_frame())
            .show(ui, |ui| transcript_ui(ui, scene, caches));
        return;
    }
    if scene.settings.inspector {
        Panel::right("inspector")
            .frame(scene.palette.bar_frame())
            .default_size(300.0)
            .size_range(300.0..=520.0)
            .show(ui, |ui| inspector_ui(ui, scene));
    }
    let page = ui.available_rect_before_wrap();
    let has_sound = scene.shows_sound();
    // The share is kept apart for files without sound, whose timeline needs far less room.
    let divider = Id::unique(("divider", has_sound));
    let wanted = match ui.data(|data| data.get_temp::<f32>(divider)) {
        Some(share) => share * page.height(),
        None if has_sound => TRANSCRIPT_SHARE * page.height(),
        None => {
            page.height() - height_without_sound(scene).min(WORD_ROWS_SHARE * page.height()) - 1.0
        }
    };
    let height = wanted
        .min(page.height() - LEAST_TIMELINE_HEIGHT)
        .max(LEAST_TRANSCRIPT_HEIGHT);

    let paper = scene.palette.paper_frame();
    let panel = Panel::bottom("transcript")
        .frame(paper)
        .resizable(false)
        .exact_size(height);
    let legend = panel.show(ui, |ui| transcript_ui(ui, scene, caches)).inner;
    CentralPanel::no_frame()
        .frame(paper)
        .show(ui, |ui| timeline_ui(ui, scene, &mut caches.timeline));
    if let Some(shift) = divider_ui(ui, divider, legend) {
        ui.data_mut(|data| data.insert_temp(divider, (height - shift) / page.height()));
    }
}

/// Returns how far the divider was dragged down. It is added last, so that the timeline does not take its drags.
fn divider_ui(ui: &Ui, id: Id, legend: Rect) -> Option<f32> {
    let mut shift = None;
    for (edge, y) in [("top", legend.top()), ("bottom", legend.bottom())] {
        let area = Rect::from_x_y_ranges(legend.x_range(), Rangef::point(y).expand(GRAB_RADIUS));
        let response = ui
            .interact(area, id.with(edge), Sense::DRAG)
            .on_hover_and_drag_cursor(CursorIcon::ResizeVertical);
        if response.dragged() {
            shift = response.interact_pointer_pos().map(|pointer| pointer.y - y);
        }
    }
    shift
}

/// Returns the legend's rectangle.
fn transcript_ui(ui: &mut Ui, scene: &Scene, caches: &mut Caches) -> Rect {
    let bar = scene.palette.bar_frame();
    let is_typing = scene.session.typing.is_some();
    let legend = Panel::top("legend")
        .frame(if is_typing {
            bar.fill(scene.palette.tint(scene.palette.accent, 0.16))
        } else {
            bar
        })
        .show(ui, |ui| legend_ui(ui, scene));
    if let Some(search) = &scene.session.review.search {
        Panel::top("search")
            .frame(bar)
            .show(ui, |ui| search_ui(ui, scene, search));
    }
    flow_ui(ui, scene, &mut caches.flow);
    legend.response.rect
}
