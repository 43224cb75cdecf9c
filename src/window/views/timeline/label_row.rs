//! What the thin rows of the timeline share: a name in the gutter, and edges that can be dragged.

use eframe::egui::{CursorIcon, Label, Painter, Rect, Response, RichText, Sense, Stroke, Ui, vec2};
use juncture_transcript::to_millisecond;

use super::axis::Axis;
use super::divider::draw_divider;
use crate::window::views::scene::Scene;

/// How near to an edge the pointer must be to take hold of it.
pub const GRIP: f32 = 5.0;

pub struct LabelRow<'a> {
    scene: &'a Scene<'a>,
    axis: &'a Axis,
    /// The row without its gutter, and a painter that is clipped to that.
    pub rect: Rect,
    pub painter: Painter,
    pub response: Response,
}

impl<'a> LabelRow<'a> {
    /// Takes the row's room. There is nothing to draw if it is out of view.
    pub fn allocate(
        ui: &mut Ui,
        scene: &'a Scene,
        axis: &'a Axis,
        name: &str,
        height: f32,
    ) -> Option<Self> {
        let (whole, response) = ui.allocate_exact_size(
            vec2(ui.available_width(), height),
            Sense::CLICK | Sense::DRAG,
        );
        if !ui.is_rect_visible(whole) {
            return None;
        }
        let (gutter, rect) = whole.split_left_right_at_x(axis.x.min);
        ui.place(
            gutter.shrink2(vec2(3.0, 0.0)),
            Label::new(RichText::new(name).small().weak())
                .truncate()
                .selectable(false),
        );
        draw_divider(ui.painter(), whole, scene.palette);
        Some(Self {
            scene,
            axis,
            rect,
            painter: ui.painter_at(rect),
            response,
        })
    }

    pub fn pointed_time(&self) -> Option<f64> {
        let pointer = self
            .response
            .interact_pointer_pos()
            .or(self.response.hover_pos())?;
        (pointer.x >= self.rect.left())
            .then(|| to_millisecond(self.axis.time_from_screen(pointer.x).max(0.0)))
    }

    /// Lets the pointer drag one of the edges, each of which has a time. When it lets go, returns that edge and its new time.
    pub fn dragged_edge<T>(
        &self,
        ui: &Ui,
        edges: impl IntoIterator<Item = (f64, T)>,
    ) -> Option<(T, f64)> {
        let (response, id) = (&self.response, self.response.id);
        if response.drag_started() {
            let origin = ui.input(|input| input.pointer.press_origin())?;
            ui.data_mut(|data| data.insert_temp(id, self.axis.time_from_screen(origin.x)));
        }
        let is_dragging = response.dragged() || response.drag_stopped();
        let held = if is_dragging {
            ui.data(|data| data.get_temp(id))
        } else {
            self.pointed_time()
        }?;
        let distance = |(time, _): &(f64, T)| (time - held).abs() / self.axis.seconds_per_point();
        let in_reach = edges
            .into_iter()
            .filter(|edge| distance(edge) < f64::from(GRIP));
        let (_, edge) = in_reach.min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
        ui.ctx().set_cursor_icon(CursorIcon::ResizeHorizontal);
        let time = self.pointed_time().filter(|_| is_dragging)?;
        let stroke = Stroke::new(1.5, self.scene.palette.accent);
        ui.painter().vline(
            self.axis.screen_from_time(time),
            ui.clip_rect().y_range(),
            stroke,
        );
        response.drag_stopped().then_some((edge, time))
    }
}
