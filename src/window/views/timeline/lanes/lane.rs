//! A strip that something about the sound is drawn on.

use eframe::egui::{Align2, Color32, FontId, Painter, Rect, pos2};
use juncture_editor::state::Stretch;
use juncture_prosody::FRAME_SECONDS;

use crate::window::views::scene::Scene;
use crate::window::views::timeline::axis::Axis;
use crate::window::views::timeline::group::SpeakerGroup;

pub struct Lane<'a> {
    pub scene: &'a Scene<'a>,
    pub axis: &'a Axis,
    pub group: &'a SpeakerGroup,
    /// For each point of the width, the colour of whoever speaks there.
    pub colours: &'a [Color32],
    /// The lane without its gutter.
    pub rect: Rect,
    /// A painter that is clipped to the lane.
    pub painter: Painter,
    /// A painter that is clipped to the gutter beside the lane.
    pub gutter_painter: Painter,
}

impl Lane<'_> {
    /// Writes in the gutter.
    pub fn label(&self, y: f32, align: Align2, text: &str) {
        self.gutter_painter.text(
            pos2(self.rect.left() - 6.0, y),
            align,
            text,
            FontId::proportional(10.5),
            self.scene.palette.faint,
        );
    }

    pub fn x_of_frame(&self, frame: usize) -> f32 {
        self.axis.screen_from_time(frame as f64 * FRAME_SECONDS)
    }

    /// The selected stretch, if it lies on this lane.
    pub fn stretch(&self) -> Option<&Stretch> {
        let stretch = self.scene.session.stretch.as_ref();
        stretch.filter(|stretch| self.group.speakers.contains(&stretch.speaker))
    }

    /// The colour of whoever speaks at `x`.
    pub fn colour_at(&self, x: f32) -> Color32 {
        let point = (x - self.axis.x.min) as usize;
        self.colours[point.min(self.colours.len() - 1)]
    }
}
