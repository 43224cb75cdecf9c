//! The mouse on the sound.
//!
//! A drag selects time, or with Shift or another button scrolls it. A click selects the word there, or
//! takes a pitch candidate. A double click plays from there.

use eframe::egui::{CursorIcon, PointerButton, Response, Ui};
use juncture_editor::command::{Command, Sound, View};
use juncture_editor::state::{Edit, Stretch};
use juncture_transcript::to_millisecond;

use super::candidates::candidate_at;
use super::lane::Lane;
use super::pitch_scale::PitchScale;
use crate::window::views::timeline::navigation::pan;

/// How near to an edge of the stretch a drag must start to take hold of it.
const GRIP: f32 = 4.0;

/// Handles the mouse on both lanes, of which `lane` is the lower. `anchor` is the end of the stretch that stays while a
/// drag selects.
pub fn respond_to_pointer(
    ui: &Ui,
    response: &Response,
    lane: &Lane,
    scale: Option<&PitchScale>,
    anchor: &mut Option<f64>,
) {
    let out = lane.scene.out;
    if response.drag_started() {
        let selects = response.drag_started_by(PointerButton::Primary)
            && !ui.input(|input| input.modifiers.shift);
        let origin = ui.input(|input| input.pointer.press_origin());
        *anchor = origin
            .filter(|_| selects)
            .map(|origin| anchor_at(lane, origin.x));
    }
    let Some(pointer) = response.interact_pointer_pos().or(response.hover_pos()) else {
        return;
    };
    let time = time_at(lane, pointer.x);
    if response.dragged() {
        match *anchor {
            Some(anchor) => select(lane, anchor, time),
            None => pan(response, lane.scene, lane.axis),
        }
        return;
    }

    let choice = scale.and_then(|scale| candidate_at(lane, scale, pointer));
    if let Some(choice) = choice {
        ui.ctx().set_cursor_icon(CursorIcon::PointingHand);
        if response.clicked() {
            out.send(Command::SoundEdit(choice));
        }
    } else if response.double_clicked() {
        out.send(Command::Sound(Sound::From(time)));
    } else if response.clicked() {
        out.send(match lane.group.word_at(lane.scene, time) {
            Some(id) => Command::Edit(Edit::Select(id)),
            None => Command::View(View::Stretch(None)),
        });
    } else if opposite_edge(lane, pointer.x).is_some() {
        ui.ctx().set_cursor_icon(CursorIcon::ResizeHorizontal);
    }
}

fn time_at(lane: &Lane, x: f32) -> f64 {
    to_millisecond(lane.axis.time_from_screen(lane.axis.x.clamp(x)))
}

fn anchor_at(lane: &Lane, x: f32) -> f64 {
    opposite_edge(lane, x).unwrap_or_else(|| time_at(lane, x))
}

/// If `x` is at one edge of the stretch, the time of the other.
fn opposite_edge(lane: &Lane, x: f32) -> Option<f64> {
    let time = &lane.stretch()?.time;
    let is_at = |edge: f64| (lane.axis.screen_from_time(edge) - x).abs() < GRIP;
    if is_at(time.end) {
        Some(time.start)
    } else if is_at(time.start) {
        Some(time.end)
    } else {
        None
    }
}

fn select(lane: &Lane, anchor: f64, time: f64) {
    let word = lane.group.word_at(lane.scene, anchor.midpoint(time));
    let stretch = Stretch {
        speaker: word.map_or(lane.group.speakers[0], |id| id.speaker),
        time: anchor.min(time)..anchor.max(time),
    };
    if lane.scene.session.stretch.as_ref() != Some(&stretch) {
        lane.scene
            .out
            .send(Command::View(View::Stretch(Some(stretch))));
    }
}
