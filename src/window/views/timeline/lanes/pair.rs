//! Divides a group's room into its two lanes, and chooses what each shows.

use eframe::egui::{Color32, Rect, Response, Stroke, Ui};

use super::candidates::draw_candidates;
use super::formants::draw_formants;
use super::lane::Lane;
use super::marks::{draw_contour_labels, draw_nuclei, draw_voice_marks};
use super::pitch::draw_pitch_and_energy;
use super::pitch_scale::PitchScale;
use super::pointer::respond_to_pointer;
use super::readout::{draw_readout, draw_stretch_caption};
use super::spectrogram::{TextureCache, draw_spectrogram};
use super::waveform::{WaveCache, draw_waveform};
use crate::window::views::scene::Scene;
use crate::window::views::timeline::axis::Axis;
use crate::window::views::timeline::divider::draw_divider;
use crate::window::views::timeline::group::SpeakerGroup;

/// The upper lane's share of the height.
const SPECTROGRAM_SHARE: f32 = 0.5;
const WAVEFORM_SHARE: f32 = 0.36;

/// What the lanes of one channel keep from frame to frame.
#[derive(Default)]
pub struct LaneCache {
    wave: WaveCache,
    texture: TextureCache,
    /// The time at which a drag began to select.
    anchor: Option<f64>,
}

pub fn lanes_ui(
    ui: &Ui,
    response: &Response,
    scene: &Scene,
    axis: &Axis,
    group: &SpeakerGroup,
    cache: &mut LaneCache,
) {
    let area = response.rect;
    let settings = scene.settings;
    let upper_share = match (settings.waveform, settings.pitch) {
        (false, _) => 0.0,
        (true, false) => 1.0,
        _ if settings.shows_spectrogram() => SPECTROGRAM_SHARE,
        _ => WAVEFORM_SHARE,
    };
    let (upper_area, lower_area) = area.split_top_bottom_at_fraction(upper_share);
    draw_divider(ui.painter(), upper_area, scene.palette);
    draw_divider(ui.painter(), lower_area, scene.palette);
    let without_gutter = area.with_min_x(axis.x.min);
    draw_selection(ui, scene, axis, without_gutter, group);

    let colours = speakers_colours(scene, axis, group);
    let lane_in = |area: Rect| {
        let (gutter, rect) = area.split_left_right_at_x(axis.x.min);
        Lane {
            scene,
            axis,
            group,
            colours: &colours,
            rect,
            painter: ui.painter_at(rect),
            gutter_painter: ui.painter_at(gutter),
        }
    };
    let upper = lane_in(upper_area);
    let lower = lane_in(lower_area);

    let mut shows_spectrogram = false;
    if settings.waveform && settings.shows_spectrogram() {
        shows_spectrogram = draw_spectrogram(&upper, &mut cache.texture);
    }
    if shows_spectrogram && settings.formants {
        draw_formants(&upper);
    }
    if settings.waveform && !shows_spectrogram {
        draw_waveform(&upper, &mut cache.wave, ui.pixels_per_point());
    }
    let mut scale = None;
    if let Some(prosody) = scene.session.prosody().filter(|_| settings.pitch)
        && let Some((track, _)) = prosody.track_of(group.speakers[0])
    {
        let scale = scale.insert(PitchScale::new(&lower, prosody));
        draw_pitch_and_energy(&lower, prosody, scale);
        draw_voice_marks(&lower, track);
        draw_candidates(&lower, scale);
        draw_contour_labels(&lower, prosody);
        draw_nuclei(&upper, prosody);
        if let Some(pointer) = ui.ctx().pointer_hover_pos()
            && ui.rect_contains_pointer(without_gutter)
        {
            draw_readout(&upper, &lower, prosody, pointer);
        }
    }
    draw_stretch_caption(if settings.waveform { &upper } else { &lower });
    respond_to_pointer(ui, response, &lower, scale.as_ref(), &mut cache.anchor);
}

/// Shades the selected time, if it is this group's. A stretch that was dragged over has edges.
fn draw_selection(ui: &Ui, scene: &Scene, axis: &Axis, area: Rect, group: &SpeakerGroup) {
    let selection = scene.session.selection();
    let Some(stretch) = selection.filter(|stretch| group.speakers.contains(&stretch.speaker))
    else {
        return;
    };
    let painter = ui.painter_at(area);
    let band = Rect::from_x_y_ranges(axis.screen_from_stretch(&stretch.time), area.y_range());
    painter.rect_filled(band, 0.0, scene.palette.accent.gamma_multiply(0.1));
    if scene.session.stretch.is_some() {
        for x in [band.left(), band.right()] {
            painter.vline(x, area.y_range(), Stroke::new(1.0, scene.palette.accent));
        }
    }
}

/// For each point of the width, the colour of whoever speaks there. In an overlap, it is the first speaker's.
fn speakers_colours(scene: &Scene, axis: &Axis, group: &SpeakerGroup) -> Vec<Color32> {
    let palette = scene.palette;
    let speakers = &scene.session.editor.transcript().speakers;
    let nobody = if scene.session.editor.tally().words == 0 {
        palette.speaker(group.speakers[0])
    } else {
        palette.tint(palette.faint, 0.45)
    };
    let mut colours = vec![nobody; axis.x.span() as usize + 1];
    for &speaker in group.speakers.iter().rev() {
        let mut sweep = speakers[speaker].sweep();
        for (point, colour) in colours.iter_mut().enumerate() {
            let time = axis.time_from_screen(axis.x.min + point as f32 + 0.5);
            if sweep.at(time).is_some() {
                *colour = palette.speaker(speaker);
            }
        }
    }
    colours
}
