//! The cells of a row, which are painted from left to right. Long tables draw only the rows in view.

use eframe::egui::text::{LayoutJob, TextWrapping};
use eframe::egui::{Align, Align2, Color32, FontId, Rect, Ui, vec2};

pub const ROW_HEIGHT: f32 = 22.0;
pub const FONT_SIZE: f32 = 13.0;
const PADDING: f32 = 5.0;

/// The part of a row that no cell has taken yet.
pub struct Cells(pub Rect);

impl Cells {
    pub fn take(&mut self, width: f32) -> Rect {
        let (cell, rest) = self.0.split_left_right_at_x(self.0.left() + width);
        self.0 = rest;
        cell
    }
}

pub struct Text<'a> {
    pub text: &'a str,
    pub font: FontId,
    pub colour: Color32,
}

impl<'a> Text<'a> {
    pub fn plain(text: &'a str, colour: Color32) -> Self {
        Self {
            text,
            font: FontId::proportional(FONT_SIZE),
            colour,
        }
    }

    pub fn small(text: &'a str, colour: Color32) -> Self {
        Self {
            text,
            font: FontId::proportional(11.0),
            colour,
        }
    }

    /// Paints the text in a cell, and returns where it lies. What does not fit is replaced by an ellipsis, on the side
    /// away from `align`.
    pub fn paint(self, ui: &Ui, cell: Rect, align: Align) -> Rect {
        let inner = cell.shrink2(vec2(PADDING, 0.0));
        let painter = ui.painter_at(inner);
        let layout = |text: String| painter.layout_no_wrap(text, self.font.clone(), self.colour);
        let mut galley = layout(self.text.to_owned());
        if galley.size().x > inner.width() && align != Align::Max {
            let mut job =
                LayoutJob::simple_singleline(self.text.to_owned(), self.font.clone(), self.colour);
            job.wrap = TextWrapping::truncate_at_width(inner.width().max(0.0));
            galley = painter.layout_job(job);
        }
        let mut rest = self.text;
        while galley.size().x > inner.width()
            && align == Align::Max
            && let Some((_, later)) = rest.split_once(' ')
        {
            rest = later;
            galley = layout(format!("… {rest}"));
        }
        let rect = Align2([align, Align::Center]).align_size_within_rect(galley.size(), inner);
        painter.galley(rect.min, galley, self.colour);
        rect
    }
}
