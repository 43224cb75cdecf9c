//! One cue's values at one kind of boundary. A click lists the examples nearest to the value under the pointer.

use eframe::egui::{
    Align2, Color32, CursorIcon, FontId, Painter, Rect, Role, Sense, Stroke, StrokeKind, Ui,
    WidgetInfo, pos2,
};
use juncture_core::study::distributions::{Distribution, KINDS};
use juncture_editor::command::{Command, View};
use juncture_prosody::features::Feature;
use juncture_transcript::Layer;

use super::scale::{HIGH_WHISKER, LOW_WHISKER, Scale, allocate_plot};
use crate::window::views::scene::Scene;
use crate::window::views::theme::Palette;
use crate::window::views::wording::{count, sentence};

const ROW_HEIGHT: f32 = 24.0;
const HALF_BOX_HEIGHT: f32 = 7.0;
const LOWER_QUARTILE: f32 = 0.25;
const MEDIAN: f32 = 0.5;
const UPPER_QUARTILE: f32 = 0.75;

pub struct BoxPlot<'a> {
    pub feature: Feature,
    /// The kind of boundary, as an index in [`KINDS`].
    pub kind: usize,
    pub values: &'a Distribution,
    pub scale: Scale,
}

impl BoxPlot<'_> {
    pub fn show(&self, ui: &mut Ui, scene: &Scene) {
        let (plot, response) = allocate_plot(ui, ROW_HEIGHT, Sense::CLICK);
        let painter = ui.painter();
        let colour = self.colour(scene.palette);
        let name = format!(
            "{} ({})",
            KINDS[self.kind],
            count(self.values.observations.len())
        );
        painter.text(
            response.rect.left_center(),
            Align2::LEFT_CENTER,
            &name,
            FontId::proportional(12.0),
            colour,
        );
        let summary = format!(
            "{} at {name}: median {:.2} {}",
            sentence(self.feature.label()),
            self.values.quantile(MEDIAN),
            self.feature.unit()
        );
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, &summary));
        if self.values.observations.is_empty() {
            return;
        }

        let strength = if response.hovered() { 0.4 } else { 0.18 };
        self.draw_box(painter, plot, colour, scene.palette.tint(colour, strength));
        self.draw_arrows(painter, plot, colour);

        let response = response
            .on_hover_cursor(CursorIcon::PointingHand)
            .on_hover_text(&summary);
        if response.clicked() {
            // A click on the name, or by the keyboard, stands for the median.
            let x = match response.interact_pointer_pos() {
                Some(pointer) if pointer.x >= plot.left() => pointer.x,
                _ => self.x_of_quantile(plot, MEDIAN),
            };
            let value = self.scale.low + (x - plot.left()) / plot.width() * self.scale.span();
            scene.out.send(Command::View(self.examples_near(value)));
        }
    }

    fn colour(&self, palette: &Palette) -> Color32 {
        let by_kind = [
            palette.tag(Layer::Su),
            palette.tag(Layer::Ip),
            palette.faint,
        ];
        by_kind[self.kind]
    }

    /// Where a quantile is drawn. One beyond the scale is put at its end.
    fn x_of_quantile(&self, plot: Rect, quantile: f32) -> f32 {
        let share = self.scale.share(self.values.quantile(quantile));
        plot.left() + share.clamp(0.0, 1.0) * plot.width()
    }

    fn draw_box(&self, painter: &Painter, plot: Rect, colour: Color32, fill: Color32) {
        let x_of = |quantile: f32| self.x_of_quantile(plot, quantile);
        let middle = plot.center().y;
        let stroke = Stroke::new(1.0, colour);
        painter.hline(x_of(LOW_WHISKER)..=x_of(HIGH_WHISKER), middle, stroke);
        let body = Rect::from_x_y_ranges(
            x_of(LOWER_QUARTILE)..=x_of(UPPER_QUARTILE),
            middle - HALF_BOX_HEIGHT..=middle + HALF_BOX_HEIGHT,
        );
        painter.rect(body, 2.0, fill, stroke, StrokeKind::Middle);
        if (self.scale.low..=self.scale.high).contains(&self.values.quantile(MEDIAN)) {
            painter.vline(x_of(MEDIAN), body.y_range(), Stroke::new(2.5, colour));
        }
    }

    /// Marks each end of the scale that a whisker goes beyond.
    fn draw_arrows(&self, painter: &Painter, plot: Rect, colour: Color32) {
        let middle = plot.center().y;
        let font = FontId::proportional(13.0);
        if self.values.quantile(LOW_WHISKER) < self.scale.low {
            let anchor = pos2(plot.left() - 2.0, middle);
            painter.text(anchor, Align2::RIGHT_CENTER, "◂", font.clone(), colour);
        }
        if self.values.quantile(HIGH_WHISKER) > self.scale.high {
            let anchor = pos2(plot.right() + 2.0, middle);
            painter.text(anchor, Align2::LEFT_CENTER, "▸", font, colour);
        }
    }

    fn examples_near(&self, wanted: f32) -> View {
        let distance = |value: f32| (value - wanted).abs();
        let mut examples = self.values.observations.clone();
        examples.sort_by(|a, b| distance(a.value).total_cmp(&distance(b.value)));
        let description = format!(
            "{} boundaries, {} nearest to {wanted:.2} {} first",
            sentence(KINDS[self.kind]),
            self.feature.label(),
            self.feature.unit()
        );
        let words = examples.into_iter().map(|example| example.word).collect();
        View::Examples { description, words }
    }
}
