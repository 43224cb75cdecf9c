//! A long table whose rows can be clicked. Only those in view are drawn.

use eframe::egui::{Align, Color32, Rect, Response, Role, ScrollArea, Sense, Ui, WidgetInfo, vec2};

use crate::window::views::cells::{Cells, Text};
use crate::window::views::theme::palette;

const ROW_HEIGHT: f32 = 24.0;
/// A column of this width takes what the others leave.
pub const REST: f32 = 0.0;
const LEAST_REST: f32 = 90.0;
const SCROLL_BAR: f32 = 12.0;

#[derive(Clone)]
pub struct Heading {
    pub text: String,
    pub width: f32,
    pub align: Align,
}

impl Heading {
    pub fn left(text: &str, width: f32) -> Self {
        Self {
            text: text.to_owned(),
            width,
            align: Align::Min,
        }
    }

    pub fn right(text: &str, width: f32) -> Self {
        Self {
            align: Align::Max,
            ..Self::left(text, width)
        }
    }
}

#[derive(Default)]
pub struct TableRow {
    pub cells: Vec<String>,
    pub is_open: bool,
    /// The colour of the row's text, or `None` for that of ordinary text.
    pub colour: Option<Color32>,
}

pub enum Click {
    Heading(usize),
    Row(usize),
}

pub fn table_ui(
    ui: &mut Ui,
    headings: &[Heading],
    count: usize,
    row_at: impl Fn(usize) -> TableRow,
) -> Option<Click> {
    let palette = palette(ui);
    let size = vec2(ui.available_width() - SCROLL_BAR, ROW_HEIGHT);
    let mut click = None;
    ui.spacing_mut().item_spacing.y = 0.0;

    let (top, _) = ui.allocate_exact_size(size, Sense::hover());
    for (place, (heading, cell)) in headings.iter().zip(cells_of(top, headings)).enumerate() {
        let response = ui.interact(
            cell,
            ui.make_persistent_id(("heading", place)),
            Sense::click(),
        );
        if respond(ui, &response, &heading.text, false) {
            click = Some(Click::Heading(place));
        }
        Text::small(&heading.text, palette.faint).paint(ui, cell, heading.align);
    }
    ui.painter()
        .hline(top.x_range(), top.bottom(), (1.0, palette.line));

    let area = ScrollArea::vertical()
        .id_salt(&headings[1].text)
        .auto_shrink(false);
    area.show_rows(ui, ROW_HEIGHT, count, |ui, in_view| {
        for place in in_view {
            let row = row_at(place);
            let (rect, response) = ui.allocate_exact_size(size, Sense::click());
            if respond(ui, &response, &row.cells.join(", "), row.is_open) {
                click = Some(Click::Row(place));
            }
            for ((text, heading), cell) in
                row.cells.iter().zip(headings).zip(cells_of(rect, headings))
            {
                Text::plain(text, row.colour.unwrap_or(palette.ink)).paint(ui, cell, heading.align);
            }
        }
    });
    click
}

fn cells_of(row: Rect, headings: &[Heading]) -> Vec<Rect> {
    let fixed: f32 = headings.iter().map(|heading| heading.width).sum();
    let rest = (row.width() - fixed).max(LEAST_REST);
    let mut cells = Cells(row);
    let widths = headings.iter().map(|heading| {
        if heading.width == REST {
            rest
        } else {
            heading.width
        }
    });
    widths.map(|width| cells.take(width)).collect()
}

/// Shades what is pointed at or has the focus. Returns whether it was clicked.
fn respond(ui: &Ui, response: &Response, label: &str, is_open: bool) -> bool {
    let palette = palette(ui);
    if response.hovered() || response.has_focus() || is_open {
        let strength = if is_open { 0.16 } else { 0.09 };
        ui.painter()
            .rect_filled(response.rect, 3.0, palette.tint(palette.accent, strength));
    }
    if response.gained_focus() {
        response.scroll_to_me(None);
    }
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, label));
    response.clicked()
}
