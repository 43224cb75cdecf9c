//! Stacks the timeline's rows: the ruler, each group's sound and words, and the user's tiers.

use std::collections::HashMap;

use eframe::egui::{Role, ScrollArea, Sense, Stroke, Ui, Vec2, WidgetInfo, vec2};

use super::axis::Axis;
use super::group::{SpeakerGroup, groups};
use super::lanes::{LaneCache, lanes_ui};
use super::navigation::respond_to_wheel;
use super::phone_row::{PHONE_ROW_HEIGHT, phone_row_ui, shows_phones};
use super::phrasing_row::{PHRASING_ROW_HEIGHT, phrasing_row_ui, shows_phrasing};
use super::ruler::{self, ruler_ui};
use super::tier_row::{TIER_ROW_HEIGHT, tier_row_ui};
use super::word_row::{Drag, WORD_ROW_HEIGHT, word_row_ui};
use crate::window::views::names::names_width;
use crate::window::views::scene::Scene;

/// The limits on the height of one group's waveform and F0 together.
const LEAST_SOUND_HEIGHT: f32 = 104.0;
const GREATEST_SOUND_HEIGHT: f32 = 900.0;

#[derive(Default)]
pub struct TimelineState {
    /// The caches of the lanes, by channel.
    lanes: HashMap<Option<usize>, LaneCache>,
    drag: Option<Drag>,
}

pub fn timeline_ui(ui: &mut Ui, scene: &Scene, state: &mut TimelineState) {
    let transcript = scene.session.editor.transcript();
    let area = ui.available_rect_before_wrap();
    let axis = Axis::new(
        scene.session.view.clone(),
        area,
        names_width(ui, transcript) + 12.0,
    );
    ui.spacing_mut().item_spacing.y = 0.0;
    ruler_ui(ui, scene, &axis);

    let groups = groups(scene);
    let rows_height = rows_height(scene);
    let sound_height = sound_height(scene, ui.available_height() - rows_height, groups.len());
    let overflows = rows_height + sound_height * groups.len() as f32 > ui.available_height();
    respond_to_wheel(ui, scene, &axis, area, overflows);

    ScrollArea::vertical()
        .auto_shrink(false)
        .animated(false)
        .show(ui, |ui| {
            let sound_size = vec2(area.width(), sound_height);
            for group in &groups {
                group_ui(ui, scene, &axis, group, sound_size, state);
            }
            for (place, tier) in transcript
                .tiers
                .iter()
                .enumerate()
                .filter(|_| scene.settings.tiers)
            {
                tier_row_ui(ui, scene, &axis, place, tier);
            }
        });

    if let Some(time) = scene.cursor
        && axis.time.contains(&time)
    {
        let stroke = Stroke::new(1.5, scene.palette.cursor);
        ui.painter()
            .vline(axis.screen_from_time(time), area.y_range(), stroke);
    }
}

/// The height of the rows of words and of tiers.
fn rows_height(scene: &Scene) -> f32 {
    let transcript = scene.session.editor.transcript();
    let (speakers, settings) = (transcript.speakers.len(), scene.settings);
    let rows = [
        (shows_phrasing(scene), speakers, PHRASING_ROW_HEIGHT),
        (shows_phones(scene), speakers, PHONE_ROW_HEIGHT),
        (settings.word_rows, speakers, WORD_ROW_HEIGHT),
        (settings.tiers, transcript.tiers.len(), TIER_ROW_HEIGHT),
    ];
    let shown = rows.into_iter().filter(|(is_shown, ..)| *is_shown);
    shown.map(|(_, count, height)| count as f32 * height).sum()
}

pub fn height_without_sound(scene: &Scene) -> f32 {
    ruler::HEIGHT + rows_height(scene)
}

/// Each group's share of the height that the rows of words and tiers leave free.
fn sound_height(scene: &Scene, free_height: f32, group_count: usize) -> f32 {
    if !scene.shows_sound() {
        return 0.0;
    }
    (free_height / group_count as f32)
        .floor()
        .clamp(LEAST_SOUND_HEIGHT, GREATEST_SOUND_HEIGHT)
}

fn group_ui(
    ui: &mut Ui,
    scene: &Scene,
    axis: &Axis,
    group: &SpeakerGroup,
    sound_size: Vec2,
    state: &mut TimelineState,
) {
    let (sound, response) = ui.allocate_exact_size(sound_size, Sense::CLICK | Sense::DRAG);
    if sound_size.y > 0.0 && ui.is_rect_visible(sound) {
        response.widget_info(|| WidgetInfo::labeled(Role::Image, true, "Waveform, F0 and energy"));
        let cache = state.lanes.entry(group.channel).or_default();
        lanes_ui(ui, &response, scene, axis, group, cache);
    }
    for &speaker in &group.speakers {
        if shows_phrasing(scene) {
            phrasing_row_ui(ui, scene, axis, speaker);
        }
        if shows_phones(scene) {
            phone_row_ui(ui, scene, axis, speaker);
        }
        if !scene.settings.word_rows {
            continue;
        }
        let row = word_row_ui(ui, scene, axis, speaker, &mut state.drag);
        if scene.reveal && scene.has_focus(speaker) {
            let is_alone = group.speakers.len() == 1;
            let revealed = if is_alone { row.union(sound) } else { row };
            ui.scroll_to_rect(revealed, None);
        }
    }
}
