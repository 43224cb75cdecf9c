//! The scale that all box plots of one cue share.

use eframe::egui::{Align2, FontId, Rect, Response, Sense, Stroke, Ui, pos2, vec2};
use juncture_core::study::distributions::Distributions;

use crate::window::views::theme::Palette;
use crate::window::views::ticks::ticks;

/// The quantiles at which a box plot's line starts and ends.
pub const LOW_WHISKER: f32 = 0.1;
pub const HIGH_WHISKER: f32 = 0.9;
/// A distribution with fewer values than this does not set the scale, unless those of the SUs and IPs are all as small.
const ENOUGH_VALUES: usize = 12;
/// The room on the left for a row's name.
const NAME_WIDTH: f32 = 86.0;
const RIGHT_MARGIN: f32 = 26.0;
/// The scale is divided into at most this many steps.
const MOST_STEPS: f32 = 4.5;

#[derive(Clone, Copy)]
pub struct Scale {
    pub low: f32,
    pub high: f32,
}

/// Takes a row of the column, and returns the part of it that the scale spans.
pub fn allocate_plot(ui: &mut Ui, height: f32, sense: Sense) -> (Rect, Response) {
    let (row, response) = ui.allocate_exact_size(vec2(ui.available_width(), height), sense);
    let plot = row
        .with_min_x(row.left() + NAME_WIDTH)
        .with_max_x(row.right() - RIGHT_MARGIN);
    (plot, response)
}

impl Scale {
    /// A scale that holds zero, and every speaker's whiskers for one cue.
    pub fn fitting(speakers: &[Distributions], cue: usize) -> Self {
        let mut most_values = 0;
        for of_speaker in speakers {
            let [at_su, at_ip, _fluent] = &of_speaker[cue];
            most_values = most_values
                .max(at_su.observations.len())
                .max(at_ip.observations.len());
        }
        let enough_values = most_values.min(ENOUGH_VALUES);

        let mut scale = Self {
            low: 0.0,
            high: 0.1,
        };
        for of_speaker in speakers {
            for values in &of_speaker[cue] {
                if values.observations.len() >= enough_values {
                    scale.low = scale.low.min(values.quantile(LOW_WHISKER));
                    scale.high = scale.high.max(values.quantile(HIGH_WHISKER));
                }
            }
        }
        scale
    }

    pub fn span(self) -> f32 {
        self.high - self.low
    }

    /// How far along the scale a value lies, from 0 to 1.
    pub fn share(self, value: f32) -> f32 {
        (value - self.low) / self.span()
    }

    pub fn show(self, ui: &mut Ui, palette: &Palette) {
        let (plot, _) = allocate_plot(ui, 18.0, Sense::hover());
        let painter = ui.painter();
        painter.hline(plot.x_range(), plot.top(), Stroke::new(1.0, palette.line));
        let tick_end = plot.top() + 3.0;
        for value in ticks(self.low, self.high, self.step()) {
            let x = plot.left() + self.share(value) * plot.width();
            let rounded = (value * 1000.0).round() / 1000.0;
            painter.vline(x, plot.top()..=tick_end, Stroke::new(1.0, palette.faint));
            painter.text(
                pos2(x, tick_end),
                Align2::CENTER_TOP,
                rounded.to_string().replace('-', "−"),
                FontId::proportional(10.5),
                palette.faint,
            );
        }
    }

    /// The distance between ticks, which is 1, 2 or 5 times a power of ten.
    pub fn step(self) -> f32 {
        let decade = 10_f32.powf((self.span() / 4.0).log10().floor());
        [decade, 2.0 * decade, 5.0 * decade]
            .into_iter()
            .find(|step| self.span() / step <= MOST_STEPS)
            .unwrap_or(10.0 * decade)
    }
}
