//! The help sheet, which is made from the table of bindings.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use eframe::egui::{Context, Grid, Key, RichText, ScrollArea, Ui, vec2};

use super::key_names::first_key;
use super::keys::{Binding, BindingGroup, GROUPS};
use super::theme::bold;

const LEAST_COLUMN_WIDTH: f32 = 270.0;
/// The part of the window's height that the list leaves free.
const FREE_HEIGHT: f32 = 170.0;
const FONT_SIZE: f32 = 12.0;
const SCROLL_STEP: f32 = 60.0;
/// A group's heading counts as this many rows when the columns are balanced.
const HEADING_ROWS: usize = 2;

pub fn help_ui(ui: &mut Ui) {
    let column_count = (ui.available_width() / LEAST_COLUMN_WIDTH).max(1.0) as usize;
    let height = ui.ctx().content_rect().height() - FREE_HEIGHT;
    ScrollArea::vertical()
        .min_scrolled_height(height)
        .max_height(height)
        .show(ui, |ui| {
            for (key, points) in [(Key::ArrowDown, -SCROLL_STEP), (Key::ArrowUp, SCROLL_STEP)] {
                if ui.input(|input| input.key_pressed(key)) {
                    ui.scroll_with_delta(vec2(0.0, points));
                }
            }
            ui.spacing_mut().item_spacing.y = 0.0;
            ui.columns(column_count, fill_columns);
        });
}

/// Puts each group, the longest first, in the column that is shortest so far. A column keeps the table's order.
fn fill_columns(columns: &mut [Ui]) {
    let ctx = columns[0].ctx().clone();
    let rows_of = |place: usize| bindings_with_keys(&ctx, &GROUPS[place]).len();
    let mut places = Vec::from_iter((0..GROUPS.len()).filter(|&place| rows_of(place) > 0));
    places.sort_by_key(|&place| Reverse(rows_of(place)));

    let mut row_counts = vec![0; columns.len()];
    let mut columns_by_place = BTreeMap::new();
    for place in places {
        let shortest = (0..columns.len())
            .min_by_key(|&column| row_counts[column])
            .unwrap_or(0);
        row_counts[shortest] += rows_of(place) + HEADING_ROWS;
        columns_by_place.insert(place, shortest);
    }
    for (place, column) in columns_by_place {
        group_ui(&mut columns[column], &GROUPS[place]);
    }
}

fn group_ui(ui: &mut Ui, group: &BindingGroup) {
    ui.add_space(8.0);
    ui.label(bold(group.name, 13.5));
    Grid::new(group.name)
        .min_col_width(102.0)
        .min_row_height(16.0)
        .show(ui, |ui| {
            for binding in bindings_with_keys(ui.ctx(), group) {
                let key = RichText::new(first_key(ui.ctx(), binding)).size(FONT_SIZE);
                ui.colored_label(ui.visuals().hyperlink_color, key);
                ui.label(RichText::new(binding.label.trim_end_matches('…')).size(FONT_SIZE));
                ui.end_row();
            }
        });
}

fn bindings_with_keys(ctx: &Context, group: &BindingGroup) -> Vec<&'static Binding> {
    let bindings = group.bindings.iter();
    bindings
        .filter(|binding| !first_key(ctx, binding).is_empty())
        .collect()
}
