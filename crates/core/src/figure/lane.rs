//! What the strips of a figure share: their time axis, margins, font and colours.
//!
//! Lengths and font sizes are in units, which are an SVG's pixels.

use std::ops::Range;

use juncture_transcript::Word;
use plotters::coord::Shift;
use plotters::prelude::*;

pub const WIDTH: u32 = 1000;
pub const FONT: &str = "sans-serif";
pub const INK: RGBColor = RGBColor(30, 35, 45);
pub const GREY: RGBColor = RGBColor(125, 133, 145);
const AXIS_FONT_SIZE: u32 = 15;

/// Something to draw on, whose errors `?` can pass on.
pub trait Backend: DrawingBackend<ErrorType: 'static> {}

impl<B: DrawingBackend<ErrorType: 'static>> Backend for B {}

/// A strip across the figure, which shows one thing about one speaker.
pub struct Lane<B: Backend> {
    pub area: DrawingArea<B, Shift>,
    pub time: Range<f64>,
    /// The number of pixels for each unit.
    pub scale: u32,
}

impl<B: Backend> Lane<B> {
    pub fn pixels(&self, units: u32) -> u32 {
        units * self.scale
    }

    /// Every lane has the same margins, so that their time axes agree.
    pub fn chart(&self) -> ChartBuilder<'_, '_, B> {
        let mut builder = ChartBuilder::on(&self.area);
        builder
            .margin(self.pixels(3))
            .margin_left(self.pixels(10))
            .margin_right(self.pixels(22))
            .y_label_area_size(self.pixels(66));
        builder
    }

    pub fn font(&self, size: u32, colour: RGBColor) -> TextStyle<'static> {
        (FONT, self.pixels(size)).into_font().color(&colour)
    }

    pub fn axis_font(&self) -> TextStyle<'static> {
        self.font(AXIS_FONT_SIZE, INK)
    }
}

/// Whether some of the word lies in `time`.
pub fn overlaps(word: &Word, time: &Range<f64>) -> bool {
    word.end > time.start && word.start < time.end
}

/// A text on one line, with at most so many letters. An ellipsis stands for the rest.
pub fn shortened(text: &str, letters: usize) -> String {
    let text = text.replace(char::is_control, " ");
    if text.chars().count() <= letters {
        return text;
    }
    text.chars().take(letters - 1).chain(['…']).collect()
}
