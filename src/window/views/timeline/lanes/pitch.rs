//! The lower lane: energy as a shaded area, F0 as dots, and the stylized F0 as lines.

use std::ops::Range;

use eframe::egui::{Color32, Mesh, Pos2, Rect, Shape, Stroke, pos2, vec2};
use juncture_prosody::{FRAME_SECONDS, Prosody, Suspect, Track, Voice, decibels};

use super::lane::Lane;
use super::pitch_scale::PitchScale;
use crate::window::views::strip::extend_strip;

/// The energy curve starts at this many decibels from the voice's mean.
const ENERGY_FLOOR_DB: f32 = -33.0;
/// The top of the energy curve is this many decibels above the voice's mean, or more if a frame in view is louder.
const ENERGY_HEADROOM_DB: f32 = 12.0;
/// The top of the energy curve is at this share of the lane's height.
const ENERGY_HEIGHT: f32 = 0.6;
/// The stylized F0 is left out when the frames that are drawn lie further apart than this.
const GREATEST_STYLIZED_STRIDE: usize = 4;
/// How far below its middle an arrowhead's tip lies.
const TIP_UP: f32 = -3.0;
const TIP_DOWN: f32 = 3.0;

pub fn draw_pitch_and_energy(lane: &Lane, prosody: &Prosody, scale: &PitchScale) {
    let Some((track, voice)) = prosody.track_of(lane.group.speakers[0]) else {
        return;
    };
    let frames = Frames::in_view(lane, track);
    lane.painter.add(energy_mesh(lane, track, voice, &frames));
    scale.draw_grid(lane);
    if frames.stride <= GREATEST_STYLIZED_STRIDE {
        draw_stylized(lane, track, scale, &frames);
    }
    lane.painter.add(f0_mesh(lane, track, scale, &frames));
}

/// The frames to draw, thinned to about one for each point of the width.
struct Frames {
    range: Range<usize>,
    stride: usize,
}

impl Frames {
    fn in_view(lane: &Lane, track: &Track) -> Self {
        let time = &lane.axis.time;
        let range = track.frames(time.start - FRAME_SECONDS, time.end + FRAME_SECONDS);
        let stride = range.len().div_ceil(lane.rect.width() as usize).max(1);
        Self { range, stride }
    }

    /// The frames to draw. They are multiples of the stride, so they stay the same while the view scrolls.
    fn iter(&self) -> impl Iterator<Item = usize> {
        let first = self.range.start.next_multiple_of(self.stride);
        (first..self.range.end).step_by(self.stride)
    }
}

/// Where a frame's F0 is drawn. One beyond the scale stays at the lane's edge.
fn pitch_point(lane: &Lane, scale: &PitchScale, frame: usize, hz: f32) -> Pos2 {
    let y = scale
        .y_from_hz(hz)
        .clamp(lane.rect.top() + 2.0, lane.rect.bottom() - 3.0);
    pos2(lane.x_of_frame(frame), y)
}

fn energy_mesh(lane: &Lane, track: &Track, voice: Voice, frames: &Frames) -> Mesh {
    let colour = lane.scene.palette.faint.gamma_multiply(0.14);
    let floor = lane.rect.bottom() - 1.0;
    let above_mean = |frame: usize| decibels(track.raw.energy[frame] / voice.energy);
    let top = frames
        .iter()
        .map(above_mean)
        .fold(ENERGY_HEADROOM_DB, f32::max);
    let mut mesh = Mesh::default();
    for frame in frames.iter() {
        let level = (above_mean(frame) - ENERGY_FLOOR_DB).max(0.0) / (top - ENERGY_FLOOR_DB);
        let height = level * ENERGY_HEIGHT * lane.rect.height();
        let x = lane.x_of_frame(frame);
        extend_strip(&mut mesh, [pos2(x, floor), pos2(x, floor - height)], colour);
    }
    mesh
}

/// A dot for each voiced frame. A halved frame points up to where it belongs, and a doubled one down.
fn f0_mesh(lane: &Lane, track: &Track, scale: &PitchScale, frames: &Frames) -> Mesh {
    let warning = lane.scene.palette.cursor;
    let mut mesh = Mesh::default();
    for frame in frames.iter().filter(|&frame| track.f0[frame] > 0.0) {
        let point = pitch_point(lane, scale, frame, track.f0[frame]);
        let dot = Rect::from_center_size(point, vec2(2.0, 2.0));
        match track.suspect[frame] {
            _ if track.overlap[frame] => {
                mesh.add_colored_rect(dot, lane.scene.palette.faint.gamma_multiply(0.5))
            }
            _ if track.creak[frame] => mesh.add_colored_rect(dot, lane.scene.palette.doubt),
            Suspect::No => mesh.add_colored_rect(dot, lane.colour_at(point.x).gamma_multiply(0.7)),
            Suspect::Halved => add_arrowhead(&mut mesh, point, TIP_UP, warning),
            Suspect::Doubled => add_arrowhead(&mut mesh, point, TIP_DOWN, warning),
        }
    }
    mesh
}

fn add_arrowhead(mesh: &mut Mesh, middle: Pos2, tip: f32, colour: Color32) {
    let first = mesh.vertices.len() as u32;
    for corner in [vec2(0.0, tip), vec2(-2.5, -tip), vec2(2.5, -tip)] {
        mesh.colored_vertex(middle + corner, colour);
    }
    mesh.add_triangle(first, first + 1, first + 2);
}

/// Draws a line for each run of frames that have a stylized F0.
fn draw_stylized(lane: &Lane, track: &Track, scale: &PitchScale, frames: &Frames) {
    let mut run = Vec::new();
    for frame in frames.iter() {
        let hz = track.stylized[frame];
        if hz > 0.0 {
            run.push(pitch_point(lane, scale, frame, hz));
        } else {
            draw_run(lane, &run);
            run.clear();
        }
    }
    draw_run(lane, &run);
}

/// Joins points in the colour of whoever speaks halfway along them.
fn draw_run(lane: &Lane, points: &[Pos2]) {
    if let [first, .., last] = points {
        let stroke = Stroke::new(2.0, lane.colour_at((first.x + last.x) / 2.0));
        lane.painter.add(Shape::line(points.to_vec(), stroke));
    }
}
