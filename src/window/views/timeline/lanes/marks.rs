//! What is marked on the sound: overlap, creak, corrected pitch, syllable nuclei and the SUs' final contours.

use std::ops::Range;

use eframe::egui::{Align2, Color32, FontId, Rangef, Rect, Stroke, pos2};
use juncture_prosody::{FRAME_SECONDS, Prosody, Track, final_contour, nuclei};
use juncture_transcript::Layer;

use super::lane::Lane;
use crate::window::views::wording::contour_text;

/// In a view of more seconds than this, the marks would only be clutter.
const WIDEST_VIEW: f64 = 60.0;
/// In a view of more seconds than this, nuclei and the labels of contours are left out.
const WIDEST_DETAILED_VIEW: f64 = 20.0;
const BAR_HEIGHT: f32 = 3.0;
const HATCH_SPACING: f32 = 7.0;
/// The names of marks stand this far below the lane's top, under those of the contours.
const SECOND_LINE: f32 = 16.0;
const FONT_SIZE: f32 = 10.0;

/// Overlap is hatched. Creak has a bar along the lane's bottom, and a corrected pitch one along its top.
pub fn draw_voice_marks(lane: &Lane, track: &Track) {
    let session = lane.scene.session;
    let palette = lane.scene.palette;
    for edit in session
        .editor
        .transcript()
        .pitch
        .of_channel(lane.group.channel)
    {
        let x = x_range(lane, &edit.frames());
        let bar = Rect::from_x_y_ranges(x, lane.rect.top()..=lane.rect.top() + BAR_HEIGHT);
        lane.painter.rect_filled(bar, 1.0, palette.accent);
    }
    if session.width() > WIDEST_VIEW {
        return;
    }

    let frames = track.frames(session.view.start, session.view.end);
    let foot = lane.rect.bottom() - 1.0;
    for run in runs(&track.overlap, &frames) {
        let x = x_range(lane, &run);
        hatch(lane, x);
        write_if_it_fits(lane, x, "overlap", palette.faint);
    }
    for run in runs(&track.creak, &frames) {
        let x = x_range(lane, &run);
        let bar = Rect::from_x_y_ranges(x, foot - BAR_HEIGHT..=foot);
        lane.painter.rect_filled(bar, 1.0, palette.doubt);
        write_if_it_fits(lane, x.expand(4.0), "creak", palette.doubt);
    }
}

/// The stretches of `frames` in which a flag is set.
fn runs(flags: &[bool], frames: &Range<usize>) -> Vec<Range<usize>> {
    let mut runs = Vec::new();
    let mut start = frames.start;
    for run in flags[frames.clone()].chunk_by(|a, b| a == b) {
        if run[0] {
            runs.push(start..start + run.len());
        }
        start += run.len();
    }
    runs
}

fn x_range(lane: &Lane, frames: &Range<usize>) -> Rangef {
    let edge = |frame: usize| {
        lane.axis
            .screen_from_time((frame as f64 - 0.5) * FRAME_SECONDS)
    };
    Rangef::new(edge(frames.start), edge(frames.end))
}

fn hatch(lane: &Lane, x: Rangef) {
    let area = Rect::from_x_y_ranges(x, lane.rect.y_range());
    let painter = lane.painter.with_clip_rect(area);
    let stroke = Stroke::new(1.0, lane.scene.palette.faint.gamma_multiply(0.25));
    let mut foot = area.left() - area.height();
    while foot < area.right() {
        let ends = [
            pos2(foot, area.bottom()),
            pos2(foot + area.height(), area.top()),
        ];
        painter.line_segment(ends, stroke);
        foot += HATCH_SPACING;
    }
}

fn write_if_it_fits(lane: &Lane, x: Rangef, text: &str, colour: Color32) {
    let font = FontId::proportional(FONT_SIZE);
    let galley = lane.painter.layout_no_wrap(text.to_owned(), font, colour);
    if galley.size().x <= x.span() {
        let head = pos2(x.center(), lane.rect.top() + SECOND_LINE);
        let corner = Align2::CENTER_TOP.anchor_size(head, galley.size()).min;
        lane.painter.galley(corner, galley, colour);
    }
}

/// A dot along the lane's bottom for each syllable.
pub fn draw_nuclei(lane: &Lane, prosody: &Prosody) {
    let session = lane.scene.session;
    let Some((track, voice)) = prosody.track_of(lane.group.speakers[0]) else {
        return;
    };
    if session.width() > WIDEST_DETAILED_VIEW {
        return;
    }
    for frame in nuclei(
        track,
        voice,
        track.frames(session.view.start, session.view.end),
    ) {
        let centre = pos2(lane.x_of_frame(frame), lane.rect.bottom() - 4.0);
        lane.painter
            .circle_filled(centre, 1.6, lane.colour_at(centre.x));
    }
}

/// Each SU's final contour, written along the lane's top and ending where the SU does.
pub fn draw_contour_labels(lane: &Lane, prosody: &Prosody) {
    let session = lane.scene.session;
    if session.width() > WIDEST_DETAILED_VIEW {
        return;
    }
    let colour = lane.scene.palette.tag(Layer::Su);
    let mut taken: Vec<Rect> = Vec::new();
    for &speaker in &lane.group.speakers {
        let Some((track, voice)) = prosody.of(speaker) else {
            continue;
        };
        let side = &session.editor.transcript().speakers[speaker];
        for index in side.between(&session.view) {
            let word = &side.words[index];
            if word.tags.su.is_none() {
                continue;
            }
            let Ok(contour) = final_contour(&side.words[..=index], track, voice) else {
                continue;
            };
            let font = FontId::proportional(FONT_SIZE + 0.5);
            let galley = lane
                .painter
                .layout_no_wrap(contour_text(contour), font, colour);
            let corner = pos2(
                lane.axis.screen_from_time(word.end),
                lane.rect.top() + BAR_HEIGHT + 1.0,
            );
            let rect = Align2::RIGHT_TOP.anchor_size(corner, galley.size());
            if lane.rect.contains_rect(rect) && !taken.iter().any(|other| other.intersects(rect)) {
                lane.painter.galley(rect.min, galley, colour);
                taken.push(rect.expand(3.0));
            }
        }
    }
}
