//! The review, at the inspector's top.

use eframe::egui::{Align, Frame, Label, Layout, ProgressBar, RichText, Role, Ui, WidgetInfo};
use juncture_editor::command::{Command, View};
use juncture_editor::state::{Edit, Offer, Tally};

use super::proposal::{choices_ui, proposal_ui};
use crate::window::views::buttons::keyed_button;
use crate::window::views::scene::Scene;
use crate::window::views::theme::bold;
use crate::window::views::wording::{counted, habit_text};

pub fn review_ui(ui: &mut Ui, scene: &Scene) {
    let editor = &scene.session.editor;
    let tally = editor.tally();
    if tally.words == 0 {
        ui.weak("There are no words to review yet.");
        return;
    }
    let (title, progress) = match (
        scene.settings.queue,
        editor.leg().and_then(|leg| leg.speaker),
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
    let is_under_way = scene.settings.queue || editor.leg().is_some();
    let choices = [
        (if is_under_way { "Next" } else { "Begin" }, Edit::Doubt(1)),
        ("Accept", Edit::Accept),
        ("Change", Edit::Change),
    ];
    choices_ui(ui, scene, choices);
    if let Some(offer) = editor.offer() {
        offer_ui(ui, scene, offer);
    }
    if scene.cursor.is_some() && editor.leg().is_some_and(|leg| !leg.has_arrived) {
        ui.horizontal(|ui| {
            ui.set_min_height(20.0);
            ui.weak("A tag's key goes to the word just heard.");
        });
        return;
    }
    proposal_ui(ui, scene, Edit::Change, editor.runner_up());
    for (place, extent) in editor.extents().into_iter().enumerate() {
        proposal_ui(ui, scene, Edit::Extent(place), Some(extent));
    }
}

fn offer_ui(ui: &mut Ui, scene: &Scene, offer: &Offer) {
    let frame = Frame::new()
        .fill(scene.palette.note)
        .inner_margin(6)
        .corner_radius(4);
    frame.show(ui, |ui| {
        ui.set_width(ui.available_width());
        ui.label(RichText::new(habit_text(&offer.habit)).size(12.5));
        let label = format!("See {}", counted(offer.places.len(), "other place"));
        keyed_button(ui, &label, Command::View(View::Offer), scene.out);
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
