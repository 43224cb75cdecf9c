//! The whole window: its bars, the page between them, and the dialog on top.

use std::time::Duration;

use eframe::egui::{CentralPanel, Context, Panel, Ui, ViewportCommand};
use juncture_editor::command::Command;
use juncture_editor::state::{Page, State};

use super::bars::{notes_ui, status_ui, toolbar_ui, tour_ui};
use super::dialogs::dialog_ui;
use super::folder::folder_ui;
use super::key_names::share_keys;
use super::live::live_ui;
use super::memory::{Caches, Views};
use super::outbox::Outbox;
use super::overview::overview_ui;
use super::presentation::presentation_ui;
use super::scene::Scene;
use super::study::{search_ui, statistics_ui};
use super::theme::{apply_theme, palette};
use super::welcome::welcome_ui;
use super::work_list::work_list_ui;
use super::workbench::workbench_ui;

/// How often a job's progress is drawn again.
const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);

/// For this many seconds after a key, frames are drawn so that the models can begin.
const AFTER_TYPING: f64 = 2.0;

/// Draws one frame, and returns the commands that the user gave in it.
pub fn window_ui(ui: &mut Ui, state: &State, views: &mut Views) -> Vec<Command> {
    let out = Outbox::default();
    let palette = palette(ui);
    let cursor = state.playback.own_cursor();
    follow_title_and_theme(ui.ctx(), state, views);
    let reveal = views.reveal_requests.changes_to(state.reveal_requests);
    let find = views.find_requests.changes_to(state.find_requests);

    share_keys(ui.ctx(), state);

    bars_ui(ui, state, &out);
    if let Some(live) = &state.live {
        CentralPanel::no_frame()
            .frame(palette.paper_frame())
            .show(ui, |ui| live_ui(ui, live, &out));
    } else if state.page == Page::Folder {
        CentralPanel::no_frame()
            .frame(palette.paper_frame())
            .show(ui, |ui| folder_ui(ui, state, &out));
    } else if let Some(session) = &state.session {
        let scene = Scene {
            session,
            settings: &state.settings,
            palette,
            cursor,
            reveal,
            find,
            has_folder: state.work_list.folder.is_some(),
            out: &out,
        };
        let caches = views.caches.get_mut(state.audio_changes, Caches::default);
        page_ui(ui, &scene, state, caches);
    } else {
        CentralPanel::no_frame()
            .frame(palette.paper_frame())
            .show(ui, |ui| welcome_ui(ui, &state.settings, &out));
    }
    dialog_ui(ui.ctx(), state, &out);

    if state.playback.cursor.is_some() {
        ui.ctx().request_repaint();
    } else if state.jobs.progress().is_some()
        || state
            .typing()
            .is_some_and(|typing| state.clock.now - typing.changed_at < AFTER_TYPING)
    {
        ui.ctx().request_repaint_after(PROGRESS_INTERVAL);
    }
    out.into_commands()
}

fn follow_title_and_theme(ctx: &Context, state: &State, views: &mut Views) {
    if views.title.changes_to(state.title()) {
        ctx.send_viewport_cmd(ViewportCommand::Title(state.title()));
    }
    let theme_changed = views.dark.changes_to(state.settings.dark);
    let zoom_changed = views.zoom.changes_to(state.settings.zoom());
    if theme_changed || zoom_changed {
        apply_theme(ctx, &state.settings);
        ctx.request_repaint();
    }
}

/// The panels around the page.
fn bars_ui(ui: &mut Ui, state: &State, out: &Outbox) {
    let palette = palette(ui);
    let bar = palette.bar_frame();
    Panel::top("toolbar")
        .frame(bar)
        .show(ui, |ui| toolbar_ui(ui, state, out));
    Panel::bottom("status")
        .frame(bar)
        .show(ui, |ui| status_ui(ui, state, out));
    if let Some(step) = state.tour.filter(|_| state.session.is_some()) {
        Panel::top("tour")
            .frame(bar.fill(palette.tint(palette.accent, 0.16)))
            .show(ui, |ui| tour_ui(ui, step, state.typing().is_some(), out));
    }
    if !state.notes.is_empty() {
        Panel::top("notes")
            .frame(bar.fill(palette.note))
            .show(ui, |ui| notes_ui(ui, &state.notes, out));
    }
    // In an adjudication, the list would lead to one annotator's own files.
    let has_list = !state.work_list.items.is_empty() && state.place_in_adjudication().is_none();
    if has_list
        && !state.settings.text_only
        && state.page == Page::Workbench
        && state.live.is_none()
    {
        Panel::left("work list")
            .frame(bar)
            .default_size(180.0)
            .show(ui, |ui| work_list_ui(ui, state, out));
    }
}

fn page_ui(ui: &mut Ui, scene: &Scene, state: &State, caches: &mut Caches) {
    if state.page == Page::Presentation
        || (state.page == Page::Workbench && !state.settings.text_only)
    {
        Panel::top("overview")
            .frame(scene.palette.bar_frame())
            .show(ui, |ui| overview_ui(ui, scene, &mut caches.overview));
    }
    let centre = CentralPanel::no_frame().frame(scene.palette.paper_frame());
    match state.page {
        Page::Workbench => workbench_ui(ui, scene, caches),
        Page::Statistics => {
            centre.show(ui, |ui| {
                statistics_ui(ui, scene, state, &mut caches.statistics)
            });
        }
        Page::Search => {
            centre.show(ui, |ui| search_ui(ui, scene, state));
        }
        // The Folder page needs no open recording, so `window_ui` draws it.
        Page::Folder => {}
        Page::Presentation => {
            centre.show(ui, |ui| presentation_ui(ui, scene));
        }
    }
}
