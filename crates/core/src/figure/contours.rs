//! The contours of one or two groups of hits, side by side on one scale.

use std::ops::Range;
use std::path::Path;

use anyhow::{Result, ensure};
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::canvas::{self, Drawing};
use super::lane::{Backend, FONT, GREY, INK, shortened};
use crate::study::Overlay;

const PANEL_WIDTH: u32 = 500;
const HEIGHT: u32 = 460;
const TITLE_HEIGHT: u32 = 52;
const KEY_HEIGHT: u32 = 26;
/// Okabe and Ito's blue and vermilion.
const COLOURS: [RGBColor; 2] = [RGBColor(0, 114, 178), RGBColor(213, 94, 0)];
/// A longer title is cut, so that it stays over its panel.
const TITLE_LETTERS: usize = 44;
const KEY: &str = "Median, middle half, and a sample of the contours";

/// The bytes of an SVG or a PNG file, as the name says.
pub fn render_contours(overlays: &[Overlay], name: &Path) -> Result<Vec<u8>> {
    ensure!(
        overlays.iter().any(|overlay| overlay.contours > 0),
        "no hit has an F0 to draw; that takes audio and word times"
    );
    canvas::render(&Contours(overlays), name)
}

struct Contours<'a>(&'a [Overlay]);

impl Drawing for Contours<'_> {
    fn size(&self) -> (u32, u32) {
        (PANEL_WIDTH * self.0.len() as u32, HEIGHT)
    }

    fn draw<B: Backend>(&self, page: &DrawingArea<B, Shift>, scale: u32) -> Result<()> {
        let (panels, key) = page.split_vertically((HEIGHT - KEY_HEIGHT) * scale);
        let range = Overlay::common_range(self.0);
        let areas = panels.split_evenly((1, self.0.len()));
        for ((area, overlay), colour) in areas.iter().zip(self.0).zip(COLOURS) {
            let panel = Panel {
                overlay,
                colour,
                range: range.clone(),
                scale,
            };
            panel.draw(area)?;
        }
        write_centred(&key, KEY, 13 * scale, GREY, 4 * scale)
    }
}

fn write_centred<B: Backend>(
    area: &DrawingArea<B, Shift>,
    text: &str,
    size: u32,
    colour: RGBColor,
    top: u32,
) -> Result<()> {
    let style = (FONT, size).into_font().color(&colour);
    let style = style.pos(Pos::new(HPos::Center, VPos::Top));
    let (width, _) = area.dim_in_pixel();
    Ok(area.draw_text(text, &style, (width as i32 / 2, top as i32))?)
}

struct Panel<'a> {
    overlay: &'a Overlay,
    colour: RGBColor,
    /// The range of the vertical axis, in semitones.
    range: Range<f32>,
    scale: u32,
}

impl Panel<'_> {
    fn draw<B: Backend>(&self, area: &DrawingArea<B, Shift>) -> Result<()> {
        let scale = self.scale;
        let (heading, plot) = area.split_vertically(TITLE_HEIGHT * scale);
        let over_the_plot = heading.margin(0, 0, 40 * scale, 0);
        write_centred(
            &over_the_plot,
            &shortened(&self.overlay.title, TITLE_LETTERS),
            20 * scale,
            self.colour,
            8 * scale,
        )?;
        write_centred(
            &over_the_plot,
            &self.overlay.caption(),
            14 * scale,
            INK,
            32 * scale,
        )?;

        let mut chart = ChartBuilder::on(&plot)
            .margin(6 * scale)
            .margin_right(20 * scale)
            .x_label_area_size(46 * scale)
            .y_label_area_size(56 * scale)
            .build_cartesian_2d(Overlay::TIME, self.range.clone())?;
        chart
            .configure_mesh()
            .disable_x_mesh()
            .max_light_lines(0)
            .bold_line_style(GREY.mix(0.15))
            .axis_style(INK.stroke_width(scale))
            .set_all_tick_mark_size(4 * scale)
            .x_labels(6)
            .y_labels(9)
            .x_label_formatter(&|time| signed(*time, 1))
            .y_label_formatter(&|height| signed(*height, 0))
            .x_desc("Time from the word's end (s)")
            .y_desc("F0 (semitones from the speaker's centre)")
            .label_style((FONT, 15 * scale).into_font().color(&INK))
            .draw()?;

        let thin = GREY.mix(0.22).stroke_width(scale);
        chart.draw_series(
            self.example_lines()
                .into_iter()
                .map(|line| PathElement::new(line, thin)),
        )?;
        let boundary = vec![(0.0, self.range.start), (0.0, self.range.end)];
        chart.draw_series([PathElement::new(boundary, INK.stroke_width(scale))])?;
        for band in self.overlay.bands() {
            let mut outline: Vec<(f32, f32)> = band.iter().map(|at| (at.time, at.upper)).collect();
            outline.extend(band.iter().rev().map(|at| (at.time, at.lower)));
            chart.draw_series([Polygon::new(outline, self.colour.mix(0.25))])?;
            let median: Vec<(f32, f32)> = band.iter().map(|at| (at.time, at.median)).collect();
            chart.draw_series([PathElement::new(
                median,
                self.colour.stroke_width(3 * scale),
            )])?;
        }
        Ok(())
    }

    /// The examples, as far as they lie on the scale.
    fn example_lines(&self) -> Vec<Vec<(f32, f32)>> {
        let mut lines = Vec::new();
        for line in self.overlay.example_lines() {
            for part in line.split(|point| !self.range.contains(&point.semitones)) {
                if part.len() > 1 {
                    lines.push(
                        part.iter()
                            .map(|point| (point.time, point.semitones))
                            .collect(),
                    );
                }
            }
        }
        lines
    }
}

/// Formats a number with its sign, using a typographic minus. Zero gets no sign.
fn signed(value: f32, decimals: usize) -> String {
    let digits = format!("{:.decimals$}", value.abs());
    let is_zero = digits.chars().all(|digit| matches!(digit, '0' | '.'));
    if value < 0.0 && !is_zero {
        format!("−{digits}")
    } else {
        digits
    }
}
