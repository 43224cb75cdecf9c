//! The hits' contours, with a panel for each group.

use std::ops::Range;

use eframe::egui::{
    Align2, Color32, FontId, Mesh, Painter, Pos2, Rect, Role, Sense, Shape, Stroke, Ui, WidgetInfo,
    pos2, vec2,
};
use juncture_core::study::{Overlay, Spread};
use juncture_transcript::Layer;

use crate::window::views::strip::extend_strip;
use crate::window::views::theme::{Palette, bold_font};
use crate::window::views::ticks::ticks;
use crate::window::views::wording::signed;

const GREATEST_WIDTH: f32 = 720.0;
/// The room around a plot for its title and its scales.
const TOP: f32 = 20.0;
const LEFT: f32 = 46.0;
const RIGHT: f32 = 20.0;
const BOTTOM: f32 = 16.0;
const TIME_STEP: f32 = 0.2;
/// The grid takes the first of these steps, in semitones, whose lines are this many points apart.
const STEPS: [f32; 4] = [1.0, 2.0, 3.0, 6.0];
const LEAST_GRID_SPACING: f32 = 22.0;

pub fn group_colour(palette: &Palette, group: usize) -> Color32 {
    let layers = [Layer::Su, Layer::Edit, Layer::Filler, Layer::Ip];
    palette.tag(layers[group % layers.len()])
}

pub fn contours_ui(ui: &mut Ui, palette: &Palette, overlays: &[Overlay], height: f32) {
    let width = (ui.available_width() / overlays.len() as f32).min(GREATEST_WIDTH);
    let range = Overlay::common_range(overlays);
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        for (group, overlay) in overlays.iter().enumerate() {
            let (rect, response) = ui.allocate_exact_size(vec2(width, height), Sense::hover());
            let label = format!("Contours of {}: {}", overlay.title, overlay.caption());
            response.widget_info(|| WidgetInfo::labeled(Role::Image, true, &label));
            response.on_hover_text("F0 in semitones from each speaker's centre: the median, the middle half, and a sample");
            let plot = Plot {
                rect: Rect::from_min_max(rect.min + vec2(LEFT, TOP), rect.max - vec2(RIGHT, BOTTOM)),
                range: range.clone(),
                colour: group_colour(palette, group),
                palette,
            };
            plot.draw_frame(&ui.painter_at(rect), overlay);
            plot.draw_contours(&ui.painter_at(plot.rect), overlay);
        }
    });
}

struct Plot<'a> {
    rect: Rect,
    /// The range of the vertical axis, in semitones.
    range: Range<f32>,
    colour: Color32,
    palette: &'a Palette,
}

impl Plot<'_> {
    fn point(&self, time: f32, semitones: f32) -> Pos2 {
        let share =
            |value: f32, range: &Range<f32>| (value - range.start) / (range.end - range.start);
        self.rect.lerp_inside([
            share(time, &Overlay::TIME),
            1.0 - share(semitones, &self.range),
        ])
    }

    fn draw_frame(&self, painter: &Painter, overlay: &Overlay) {
        let faint = self.palette.faint;
        let font = FontId::proportional(10.5);
        let corner = self.rect.left_top() - vec2(0.0, 3.0);
        let title = painter.text(
            corner,
            Align2::LEFT_BOTTOM,
            &overlay.title,
            bold_font(13.0),
            self.colour,
        );
        let beside = title.right_bottom() + vec2(10.0, -1.0);
        painter.text(
            beside,
            Align2::LEFT_BOTTOM,
            overlay.caption(),
            FontId::proportional(11.5),
            faint,
        );

        let per_semitone = self.rect.height() / (self.range.end - self.range.start);
        let step = STEPS
            .into_iter()
            .find(|step| step * per_semitone >= LEAST_GRID_SPACING);
        let grid = Stroke::new(1.0, self.palette.line.gamma_multiply(0.6));
        for semitones in ticks(self.range.start, self.range.end, step.unwrap_or(12.0)) {
            let left = self.point(Overlay::TIME.start, semitones);
            painter.hline(self.rect.x_range(), left.y, grid);
            let label = format!("{} st", signed(semitones, 0));
            painter.text(
                left - vec2(5.0, 0.0),
                Align2::RIGHT_CENTER,
                label,
                font.clone(),
                faint,
            );
        }
        for time in ticks(Overlay::TIME.start, Overlay::TIME.end, TIME_STEP) {
            let x = self.point(time, 0.0).x;
            let mut label = format!("{} ms", signed(1000.0 * time, 0));
            if time == 0.0 {
                painter.vline(x, self.rect.y_range(), Stroke::new(1.0, faint));
                label = "word's end".to_owned();
            }
            painter.text(
                pos2(x, self.rect.bottom() + 2.0),
                Align2::CENTER_TOP,
                label,
                font.clone(),
                faint,
            );
        }
    }

    fn draw_contours(&self, painter: &Painter, overlay: &Overlay) {
        let thin = Stroke::new(1.0, self.palette.faint.gamma_multiply(0.2));
        for line in overlay.example_lines() {
            let points = line
                .iter()
                .map(|point| self.point(point.time, point.semitones));
            painter.add(Shape::line(points.collect(), thin));
        }
        for band in overlay.bands() {
            painter.add(self.band_mesh(&band));
            let median = band.iter().map(|at| self.point(at.time, at.median));
            painter.add(Shape::line(median.collect(), Stroke::new(2.5, self.colour)));
        }
    }

    fn band_mesh(&self, band: &[Spread]) -> Mesh {
        let mut mesh = Mesh::default();
        for at in band {
            let edge = [self.point(at.time, at.lower), self.point(at.time, at.upper)];
            extend_strip(&mut mesh, edge, self.colour.gamma_multiply(0.22));
        }
        mesh
    }
}
