//! One cue across groups of hits: the points, their quartiles, and each speaker's median.

use std::path::Path;

use anyhow::{Context, Result};
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::canvas::{self, Drawing};
use super::lane::{Backend, FONT, GREY, INK, shortened};
use crate::study::{ComparisonPlot, CueComparison};

const GROUP_WIDTH: u32 = 150;
const LEAST_WIDTH: u32 = 640;
const HEIGHT: u32 = 500;
/// The room under the plot, for the groups' names and the key.
const FOOT_HEIGHT: u32 = 96;
const HALF_BOX: f32 = 0.32;
const TITLE_LETTERS: usize = 18;
/// Okabe and Ito's colours, but for the yellow.
const COLOURS: [RGBColor; 6] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
];

/// The bytes of an SVG or a PNG file, as the name says.
pub fn render_comparison(comparison: &CueComparison, name: &Path) -> Result<Vec<u8>> {
    let plot = comparison.plot();
    let why = || {
        format!(
            "no hit has the cue {}; the table's column why_missing says why",
            comparison.cue.name()
        )
    };
    canvas::render(&plot.with_context(why)?, name)
}

impl Drawing for ComparisonPlot {
    fn size(&self) -> (u32, u32) {
        (
            LEAST_WIDTH.max(100 + GROUP_WIDTH * self.groups.len() as u32),
            HEIGHT,
        )
    }

    fn draw<B: Backend>(&self, page: &DrawingArea<B, Shift>, scale: u32) -> Result<()> {
        let categories = self.cue.categories();
        let mut chart = ChartBuilder::on(page)
            .margin(14 * scale)
            .margin_bottom(FOOT_HEIGHT * scale)
            .y_label_area_size(if categories.is_empty() { 66 } else { 96 } * scale)
            .build_cartesian_2d(-0.5..self.groups.len() as f32 - 0.5, self.range.clone())?;
        let label = |value: &f32| match categories.get(value.round() as usize) {
            Some(name) => (*name).to_owned(),
            None => ((value * 1000.0).round() / 1000.0 + 0.0)
                .to_string()
                .replace('-', "−"),
        };
        chart
            .configure_mesh()
            .disable_x_mesh()
            .max_light_lines(0)
            .bold_line_style(GREY.mix(0.15))
            .axis_style(INK.stroke_width(scale))
            .set_all_tick_mark_size(4 * scale)
            .y_labels(if categories.is_empty() {
                9
            } else {
                categories.len() + 1
            })
            .y_label_formatter(&label)
            .y_desc(self.axis_title())
            .label_style((FONT, 15 * scale).into_font().color(&INK))
            .draw()?;

        let write = |text: &str, size: u32, colour: RGBColor, x: i32, below: u32| {
            let style = (FONT, size * scale)
                .into_font()
                .color(&colour)
                .pos(Pos::new(HPos::Center, VPos::Top));
            page.draw_text(
                text,
                &style,
                (x, ((HEIGHT - FOOT_HEIGHT + below) * scale) as i32),
            )
        };
        for ((group, colour), place) in self
            .groups
            .iter()
            .zip(COLOURS.into_iter().cycle())
            .zip(0_u8..)
        {
            let middle = f32::from(place);
            chart.draw_series(
                group
                    .points
                    .iter()
                    .map(|&[x, y]| Circle::new((x, y), 2 * scale, colour.mix(0.35).filled())),
            )?;
            if let Some([lower, median, upper]) = group.quartiles {
                let (left, right) = (middle - HALF_BOX, middle + HALF_BOX);
                chart.draw_series([Rectangle::new(
                    [(left, lower), (right, upper)],
                    colour.stroke_width(scale),
                )])?;
                chart.draw_series([PathElement::new(
                    [(left, median), (right, median)],
                    colour.stroke_width(3 * scale),
                )])?;
            }
            let (x, _) = chart.backend_coord(&(middle, self.range.start));
            write(&shortened(&group.title, TITLE_LETTERS), 17, colour, x, 6)?;
            write(&group.count, 14, INK, x, 28)?;
        }
        for (_, medians) in &self.speakers {
            let points = Vec::from_iter(medians.iter().map(|&[x, y]| (x, y)));
            chart.draw_series([PathElement::new(
                points.clone(),
                INK.mix(0.45).stroke_width(scale),
            )])?;
            chart.draw_series(
                points
                    .into_iter()
                    .map(|point| Circle::new(point, 4 * scale, INK.stroke_width(scale))),
            )?;
        }
        let middle = page.dim_in_pixel().0 as i32 / 2;
        if categories.is_empty() {
            write(Self::KEY, 13, GREY, middle, 56)?;
        }
        Ok(write(&self.caption, 13, GREY, middle, 74)?)
    }
}
