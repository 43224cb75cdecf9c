//! How prominent each of a speaker's words is, and how surely a phrase ends after it.

use eframe::egui::{Rect, Role, Stroke, Ui, WidgetInfo};
use juncture_prosody::features::Feature;

use super::axis::Axis;
use super::label_row::LabelRow;
use crate::window::views::scene::Scene;
use crate::window::views::wording::cue_text;

pub const PHRASING_ROW_HEIGHT: f32 = 34.0;
/// A word that is narrower than this many points is not drawn.
const LEAST_WIDTH: f32 = 2.0;

pub fn shows_phrasing(scene: &Scene) -> bool {
    scene.settings.phrasing && scene.session.audio_found
}

/// A bar over the word is its prominence, and a line at its end the break. Each fills the row at 100%.
pub fn phrasing_row_ui(ui: &mut Ui, scene: &Scene, axis: &Axis, speaker: usize) {
    let Some(row) = LabelRow::allocate(ui, scene, axis, "phrasing", PHRASING_ROW_HEIGHT) else {
        return;
    };
    row.response
        .widget_info(|| WidgetInfo::labeled(Role::Image, true, "Prominence and phrase breaks"));
    let Some(cues) = scene.session.cues() else {
        return;
    };
    let room = row.rect.y_range().shrink(3.0);
    let height = |share: f32| room.max - share * room.span()..=room.max;
    let words = scene
        .session
        .editor
        .words(speaker)
        .iter()
        .zip(&cues.rows[speaker]);
    for (word, features) in
        words.filter(|(word, _)| word.end > axis.time.start && word.start < axis.time.end)
    {
        let (left, right) = (
            axis.screen_from_time(word.start),
            axis.screen_from_time(word.end),
        );
        if right - left < LEAST_WIDTH {
            continue;
        }
        if let Ok(prominence) = features.get(Feature::Prominence) {
            let bar = Rect::from_x_y_ranges(left + 0.5..=right - 0.5, height(prominence));
            row.painter.rect_filled(
                bar,
                1.0,
                scene.palette.tint(scene.palette.speaker(speaker), 0.4),
            );
        }
        if let Ok(boundary) = features.get(Feature::Boundary) {
            row.painter.vline(
                right - 1.0,
                height(boundary),
                Stroke::new(2.5, scene.palette.ink),
            );
        }
        if row
            .pointed_time()
            .is_some_and(|time| (word.start..word.end).contains(&time))
        {
            let [prominence, boundary] = [Feature::Prominence, Feature::Boundary].map(|feature| {
                features.get(feature).map_or_else(
                    |why| why.label().to_owned(),
                    |value| cue_text(feature, value),
                )
            });
            let hint = format!(
                "Prominence (bar): {prominence}\nPhrase break (line): {boundary}\nEstimated by a model that learned from French"
            );
            row.response.clone().on_hover_text_at_pointer(hint);
        }
    }
}
