//! The lane that shows F0: a dot for each measured value, and lines for the stylized ones.

use std::ops::Range;

use anyhow::Result;
use juncture_prosody::{FRAME_SECONDS, Track, semitones};
use juncture_transcript::Word;
use plotters::prelude::*;

use super::lane::{Backend, GREY, INK, Lane};

/// The axis starts at this multiple of the lowest stylized F0.
const ROOM_BELOW: f32 = 0.85;
/// The axis ends at this multiple of the highest stylized F0.
const ROOM_ABOVE: f32 = 1.12;

/// The vertical axis.
#[derive(Clone, Copy)]
pub struct Axis {
    /// The centre of the speaker's F0, in Hz.
    pub centre: f32,
    pub in_semitones: bool,
}

impl Axis {
    fn title(self) -> String {
        if self.in_semitones {
            format!("F0 (st re {:.0} Hz)", self.centre)
        } else {
            "F0 (Hz)".to_owned()
        }
    }

    fn position(self, hz: f32) -> f32 {
        if self.in_semitones {
            semitones(hz, self.centre)
        } else {
            hz
        }
    }

    /// A range with room for the speaker's centre, and for the stylized F0 of these frames.
    fn range(self, track: &Track, frames: &[usize]) -> Range<f32> {
        let mut lowest = self.centre;
        let mut highest = self.centre;
        for &frame in frames {
            let hz = track.stylized[frame];
            if hz > 0.0 {
                lowest = lowest.min(hz);
                highest = highest.max(hz);
            }
        }
        self.position(lowest * ROOM_BELOW)..self.position(highest * ROOM_ABOVE)
    }
}

/// Draws the track where one of the speaker's `words` sounds, and no other voice.
pub fn draw<B: Backend>(lane: &Lane<B>, track: &Track, words: &[Word], axis: Axis) -> Result<()> {
    let frames: Vec<usize> = track
        .frames(lane.time.start, lane.time.end)
        .filter(|&frame| is_in_a_word(words, time_of(frame)) && !track.overlap[frame])
        .collect();
    let range = axis.range(track, &frames);

    let mut chart = lane
        .chart()
        .build_cartesian_2d(lane.time.clone(), range.clone())?;
    chart
        .configure_mesh()
        .disable_x_mesh()
        .max_light_lines(0)
        .bold_line_style(GREY.mix(0.2))
        .y_labels(5)
        .y_label_formatter(&|value| format!("{value:.0} "))
        .y_desc(axis.title())
        .label_style(lane.axis_font())
        .draw()?;

    let mut dots = Vec::new();
    for &frame in &frames {
        let hz = track.f0[frame];
        if hz > 0.0 && range.contains(&axis.position(hz)) {
            let point = (time_of(frame), axis.position(hz));
            dots.push(Circle::new(point, lane.pixels(2), GREY.mix(0.7).filled()));
        }
    }
    chart.draw_series(dots)?;

    let mut lines = Vec::new();
    for run in stylized_runs(track, &frames) {
        let points: Vec<_> = run
            .iter()
            .map(|&frame| (time_of(frame), axis.position(track.stylized[frame])))
            .collect();
        lines.push(PathElement::new(points, INK.stroke_width(lane.pixels(2))));
    }
    chart.draw_series(lines)?;
    Ok(())
}

fn time_of(frame: usize) -> f64 {
    frame as f64 * FRAME_SECONDS
}

fn is_in_a_word(words: &[Word], time: f64) -> bool {
    let ended = words.partition_point(|word| word.end < time);
    words.get(ended).is_some_and(|word| word.start <= time)
}

/// The runs of two or more frames in a row that all have a stylized F0.
fn stylized_runs<'a>(track: &Track, frames: &'a [usize]) -> Vec<&'a [usize]> {
    let is_stylized = |frame: usize| track.stylized[frame] > 0.0;
    frames
        .chunk_by(|&frame, &next| frame + 1 == next && is_stylized(frame) && is_stylized(next))
        .filter(|run| run.len() > 1)
        .collect()
}
