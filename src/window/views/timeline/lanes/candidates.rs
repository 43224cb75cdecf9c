//! The pitch candidates, as rings that a click chooses.

use eframe::egui::{Align2, FontId, Pos2, Stroke, pos2, vec2};
use juncture_editor::command::SoundEdit;
use juncture_editor::state::CANDIDATE_SECONDS;
use juncture_prosody::{Choice, FRAME_SECONDS};

use super::lane::Lane;
use super::pitch_scale::PitchScale;

/// A click this many points from a candidate takes it.
const REACH: f32 = 6.0;
const RADIUS: f32 = 2.2;

struct Ring {
    frame: usize,
    choice: Choice,
    centre: Pos2,
}

/// The candidates in view, if they are to be shown.
fn rings(lane: &Lane, scale: &PitchScale) -> Vec<Ring> {
    let session = lane.scene.session;
    let is_shown = lane.scene.settings.candidates && session.width() <= CANDIDATE_SECONDS;
    let Some(choices) = session.choices(lane.group.channel).filter(|_| is_shown) else {
        return Vec::new();
    };
    let first = (session.view.start / FRAME_SECONDS).ceil() as usize;
    let last = (session.view.end / FRAME_SECONDS) as usize;
    let mut rings = Vec::new();
    for frame in first..=last {
        for choice in choices.at(frame) {
            let centre = pos2(lane.x_of_frame(frame), scale.y_from_hz(choice.hz));
            if lane.rect.contains(centre) {
                rings.push(Ring {
                    frame,
                    choice,
                    centre,
                });
            }
        }
    }
    rings
}

pub fn draw_candidates(lane: &Lane, scale: &PitchScale) {
    let palette = lane.scene.palette;
    if lane.scene.settings.candidates && lane.scene.session.width() > CANDIDATE_SECONDS {
        lane.painter.text(
            lane.rect.left_top() + vec2(4.0, 2.0),
            Align2::LEFT_TOP,
            format!("Zoom in to {CANDIDATE_SECONDS} s for the pitch candidates"),
            FontId::proportional(11.0),
            palette.faint,
        );
    }
    for ring in rings(lane, scale) {
        let colour = palette
            .faint
            .gamma_multiply(ring.choice.strength.clamp(0.2, 1.0));
        lane.painter
            .circle_stroke(ring.centre, RADIUS, Stroke::new(1.0, colour));
    }
}

/// The command that takes the candidate under the pointer.
pub fn candidate_at(lane: &Lane, scale: &PitchScale, pointer: Pos2) -> Option<SoundEdit> {
    let distance = |ring: &Ring| ring.centre.distance(pointer);
    let near = rings(lane, scale)
        .into_iter()
        .filter(|ring| distance(ring) <= REACH);
    let ring = near.min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
    Some(SoundEdit::Choose {
        speaker: lane.group.speakers[0],
        frame: ring.frame,
        hz: ring.choice.hz,
    })
}
