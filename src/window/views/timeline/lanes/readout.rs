//! The values under the pointer.

use eframe::egui::{FontId, Pos2, Rect, Stroke, pos2, vec2};
use juncture_audio::spectrogram::TOP_HZ;
use juncture_prosody::{FRAME_SECONDS, Prosody, Suspect, Voice, decibels, semitones};

use super::lane::Lane;
use crate::window::views::wording::{length, moment, signed};

pub fn draw_readout(upper: &Lane, lower: &Lane, prosody: &Prosody, pointer: Pos2) {
    let time = lower.axis.time_from_screen(pointer.x);
    let Some(mut text) = describe_moment(lower, prosody, time) else {
        return;
    };
    if upper.scene.settings.shows_spectrogram() && upper.rect.contains(pointer) {
        let hz = (upper.rect.bottom() - pointer.y) / upper.rect.height() * TOP_HZ as f32;
        text += &format!(" · {hz:.0} Hz");
    }
    let stroke = Stroke::new(1.0, lower.scene.palette.faint);
    for lane in [lower, upper] {
        lane.painter.vline(pointer.x, lane.rect.y_range(), stroke);
    }
    draw_caption(lower, pointer.x, text);
}

/// Describes the sound at `time`. The F0 is compared with the voice of whoever speaks then, or else of the lane's first
/// speaker.
fn describe_moment(lane: &Lane, prosody: &Prosody, time: f64) -> Option<String> {
    let speaker = match lane.group.word_at(lane.scene, time) {
        Some(id) => id.speaker,
        None => lane.group.speakers[0],
    };
    let (track, voice) = prosody.track_of(speaker)?;
    let frame = (time / FRAME_SECONDS).round() as usize;
    let f0 = *track.f0.get(frame)?;
    let mut pitch = if f0 > 0.0 {
        describe_pitch(f0, track.suspect[frame], voice)
    } else {
        "no F0".to_owned()
    };
    if track.overlap[frame] {
        pitch += " · two voices";
    } else if track.creak[frame] {
        pitch += " · creak";
    }
    let energy = signed(decibels(track.raw.energy[frame]), 0);
    Some(format!("{} · {pitch} · {energy} dB", moment(time)))
}

/// Writes the length of the selected stretch on the lane, where it can be read during the drag.
pub fn draw_stretch_caption(lane: &Lane) {
    if let Some(stretch) = lane.stretch()
        && stretch.time.end > lane.axis.time.start
        && stretch.time.start < lane.axis.time.end
    {
        let x = lane
            .axis
            .screen_from_time(stretch.time.start)
            .max(lane.rect.left());
        draw_caption(lane, x, length(stretch.time.end - stretch.time.start));
    }
}

fn describe_pitch(f0: f32, suspect: Suspect, voice: Voice) -> String {
    let interval = signed(semitones(f0, voice.centre), 1);
    let doubt = match suspect {
        Suspect::No => "",
        Suspect::Halved => ", halved?",
        Suspect::Doubled => ", doubled?",
    };
    format!("F0 {f0:.0} Hz ({interval} st from the voice's centre{doubt})")
}

/// Writes along the lane's top, right of `x` as far as there is room.
fn draw_caption(lane: &Lane, x: f32, text: String) {
    let palette = lane.scene.palette;
    let painter = &lane.painter;
    let galley = painter.layout_no_wrap(text, FontId::proportional(11.5), palette.ink);
    let left = (x + 8.0).min(lane.rect.right() - galley.size().x - 6.0);
    let rect = Rect::from_min_size(pos2(left, lane.rect.top() + 3.0), galley.size());
    painter.rect_filled(rect.expand2(vec2(4.0, 1.0)), 3.0, palette.panel);
    painter.galley(rect.min, galley, palette.ink);
}
