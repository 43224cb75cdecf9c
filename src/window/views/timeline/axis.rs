//! The time axis that all of the timeline's rows share.

use std::ops::{Range, RangeInclusive};

use eframe::egui::{Rangef, Rect};

pub struct Axis {
    /// The stretch in view.
    pub time: Range<f64>,
    /// Where that stretch lies on the screen.
    pub x: Rangef,
}

impl Axis {
    /// Lays a stretch of time over the part of `area` that is right of the `gutter`, which is for names and scales.
    pub fn new(time: Range<f64>, area: Rect, gutter: f32) -> Self {
        let left = area.left() + gutter;
        let right = area.right().max(area.left() + 2.0 * gutter);
        Self {
            time,
            x: Rangef::new(left, right),
        }
    }

    pub fn seconds_per_point(&self) -> f64 {
        (self.time.end - self.time.start) / f64::from(self.x.span())
    }

    /// A time far out of view is put at a bounded distance from the screen.
    pub fn screen_from_time(&self, time: f64) -> f32 {
        let points = (time - self.time.start) / self.seconds_per_point();
        self.x.min + points.clamp(-1e4, 1e5) as f32
    }

    pub fn screen_from_stretch(&self, time: &Range<f64>) -> RangeInclusive<f32> {
        self.screen_from_time(time.start)..=self.screen_from_time(time.end)
    }

    pub fn time_from_screen(&self, x: f32) -> f64 {
        self.time.start + f64::from(x - self.x.min) * self.seconds_per_point()
    }
}
