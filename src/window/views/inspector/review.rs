//! The review, at the inspector's top.

use eframe::egui::{Align, Frame, Label, Layout, ProgressBar, RichText, Role, Ui, WidgetInfo};
use juncture_editor::command::{Command, View};
use juncture_editor::state::{Edit, Suggestion, Tally};
use juncture_transcript::Proposal;

use super::proposal::{choices_ui, proposal_ui};
use crate::window::views::buttons::keyed_button;
use crate::window::views::scene::Scene;
use crate::window::views::theme::bold;
use crate::window::views::wording::{counted, repeated_correction_text};

/// There is a key for each of this many other extents of a repair.
const EXTENTS_SHOWN: usize = 3;

pub fn review_ui(ui: &mut Ui, scene: &Scene) {
    let editor = &scene.session.editor;
    let tally = editor.tally();
    if tally.words == 0 {
        ui.weak("There are no words to review yet.");
        return;
    }
    let (title, progress) = match (
        scene.settings.queue,
        scene.session.segment().and_then(|segment| segment.speaker),
    ) {
        (true, _) => ("Queue", tally.progress()),
        (false, Some(speaker)) => (
            editor.transcript().speakers[speaker].name.as_str(),
            tally.share_reviewed(),
        ),
        (false, None) => ("Review", tally.share_reviewed()),
    };
    heading_ui(ui, title, tally);
    let bar = ProgressBar::new(progress)
        .desired_height(4.0)
        .fill(scene.palette.accent);
    ui.add(bar)
        .widget_info(|| WidgetInfo::labeled(Role::ProgressIndicator, true, "Review progress"));
    let is_under_way = scene.settings.queue || scene.session.segment().is_some();
    let choices = [
        (if is_under_way { "Next" } else { "Begin" }, Edit::Doubt(1)),
        ("Accept", Edit::Accept),
        ("Change", Edit::RunnerUp),
    ];
    choices_ui(ui, scene, choices);
    if let Some(suggestion) = scene.session.review.suggestions.current() {
        suggestion_ui(ui, scene, suggestion);
    }
    if scene.cursor.is_some()
        && scene
            .session
            .segment()
            .is_some_and(|segment| !segment.has_reached_doubt)
    {
        ui.horizontal(|ui| {
            ui.set_min_height(20.0);
            ui.weak("A tag's key goes to the word just heard.");
        });
        return;
    }
    let Some(focus) = editor.focus() else {
        return;
    };
    proposal_ui(
        ui,
        scene,
        Edit::RunnerUp,
        Proposal::runner_up(editor.transcript(), focus),
    );
    let extents = Proposal::repair_extents(editor.transcript(), focus);
    for (place, extent) in extents.into_iter().take(EXTENTS_SHOWN).enumerate() {
        proposal_ui(ui, scene, Edit::Extent(place), Some(extent));
    }
}

fn suggestion_ui(ui: &mut Ui, scene: &Scene, suggestion: &Suggestion) {
    let frame = Frame::new()
        .fill(scene.palette.note)
        .inner_margin(6)
        .corner_radius(4);
    frame.show(ui, |ui| {
        ui.set_width(ui.available_width());
        ui.label(RichText::new(repeated_correction_text(&suggestion.repeated)).size(12.5));
        let label = format!("See {}", counted(suggestion.places.len(), "other place"));
        keyed_button(ui, &label, Command::View(View::Suggestion), scene.out);
    });
}

fn heading_ui(ui: &mut Ui, title: &str, tally: &Tally) {
    let doubts = counted(tally.doubts, "doubt");
    let errors = counted(tally.expected_errors.round() as usize, "error");
    ui.horizontal(|ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.weak(format!("{doubts} · about {errors} left"));
            let title = Label::new(bold(title, 13.5)).truncate();
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| ui.add(title));
        });
    });
}
