//! The table with a row for each speaker.

use eframe::egui::{Align, FontId, Role, ScrollArea, Sense, Ui, WidgetInfo, vec2};
use juncture_core::study::Tag;
use juncture_core::study::speakers::SpeakerRow;
use juncture_editor::state::{SpeakerTable, State};
use juncture_transcript::{FillerType, Layer, SuType};

use crate::window::views::cells::{Cells, FONT_SIZE, ROW_HEIGHT, Text};
use crate::window::views::scene::Scene;
use crate::window::views::theme::bold_font;
use crate::window::views::wording::{count, value_or_dash};

const NAME_WIDTH: f32 = 120.0;
const LEAST_COLUMN_WIDTH: f32 = 66.0;
const HEADING_HEIGHT: f32 = 34.0;
/// The room for the letters that say whose tags a figure counts.
const MAKERS_WIDTH: f32 = 16.0;
const KEY: &str = "P counts a person's tags, M a model's, and PM both. \
    A dash is a figure that needs tags, audio or word times that are not there.";

struct FigureColumn {
    heading: &'static str,
    unit: &'static str,
    /// The layer whose tags the column counts, if any.
    layer: Option<Layer>,
    text: fn(&SpeakerRow) -> String,
}

const fn measured(
    heading: &'static str,
    unit: &'static str,
    text: fn(&SpeakerRow) -> String,
) -> FigureColumn {
    FigureColumn {
        heading,
        unit,
        layer: None,
        text,
    }
}

const fn tagged(
    heading: &'static str,
    layer: Layer,
    text: fn(&SpeakerRow) -> String,
) -> FigureColumn {
    FigureColumn {
        heading,
        unit: "/100 words",
        layer: Some(layer),
        text,
    }
}

fn decimal(value: f64) -> String {
    value_or_dash(value, 1, "")
}

fn rate(row: &SpeakerRow, tag: Tag) -> String {
    decimal(row.per_100_words(tag))
}

const COLUMNS: [FigureColumn; 14] = [
    measured("Words", "", |row| count(row.words)),
    tagged("SUs", Layer::Su, |row| rate(row, Tag::Any(Layer::Su))),
    tagged("Questions", Layer::Su, |row| {
        rate(row, Tag::Su(SuType::Question))
    }),
    tagged("IPs", Layer::Ip, |row| rate(row, Tag::Any(Layer::Ip))),
    tagged("Uh, um", Layer::Filler, |row| {
        rate(row, Tag::Filler(FillerType::FilledPause))
    }),
    tagged("Markers", Layer::Filler, |row| {
        rate(row, Tag::Filler(FillerType::DiscourseMarker))
    }),
    FigureColumn {
        unit: "/minute",
        ..tagged("Fillers", Layer::Filler, |row| {
            decimal(row.fillers_per_minute())
        })
    },
    measured("Pauses", "/minute", |row| {
        decimal(row.fluency.pauses_per_minute())
    }),
    measured("Words", "/minute", |row| {
        value_or_dash(row.fluency.words_per_minute(), 0, "")
    }),
    measured("Speech", "syllables/s", |row| {
        decimal(row.fluency.speech_rate())
    }),
    measured("Articulation", "syllables/s", |row| {
        decimal(row.fluency.articulation_rate())
    }),
    measured("Mean run", "words", |row| {
        decimal(row.fluency.words_per_run())
    }),
    measured("F0 median", "Hz", |row| {
        value_or_dash(row.f0_median(), 0, "")
    }),
    measured("F0 range", "semitones", |row| decimal(row.f0_span())),
];

/// Draws the table, whose rows scroll if they need more than `height`.
pub fn speaker_table_ui(
    ui: &mut Ui,
    scene: &Scene,
    state: &State,
    table: &SpeakerTable,
    height: f32,
) {
    let has_files = state.studied_folder().is_some();
    let names_width = if has_files {
        2.0 * NAME_WIDTH
    } else {
        NAME_WIDTH
    };
    let free_width = ui.available_width() - names_width - 14.0;
    let layout = TableLayout {
        has_files,
        column_width: (free_width / COLUMNS.len() as f32)
            .floor()
            .max(LEAST_COLUMN_WIDTH),
    };
    let width = names_width + layout.column_width * COLUMNS.len() as f32;

    ui.add_space(6.0);
    ScrollArea::horizontal()
        .id_salt("speaker columns")
        .show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            let (heading, _) = ui.allocate_exact_size(vec2(width, HEADING_HEIGHT), Sense::hover());
            layout.paint_headings(ui, scene, Cells(heading));
            let rows = ScrollArea::vertical()
                .id_salt("speaker rows")
                .max_height(height)
                .min_scrolled_height(height);
            rows.show_rows(ui, ROW_HEIGHT, table.rows.len(), |ui, in_view| {
                for index in in_view {
                    let (path, row) = &table.rows[index];
                    let (rect, response) =
                        ui.allocate_exact_size(vec2(width, ROW_HEIGHT), Sense::hover());
                    if index % 2 == 0 {
                        ui.painter().rect_filled(rect, 2.0, scene.palette.panel);
                    }
                    let file = state.work_list.name_of(path);
                    layout.paint_row(ui, scene, Cells(rect), &file, row);
                    response.widget_info(|| {
                        WidgetInfo::labeled(Role::Label, true, summary(&file, row))
                    });
                    response.on_hover_text_at_pointer(format!("{} in {file}", row.name));
                }
            });
        });
    ui.weak(KEY);
}

/// A row as text, for a screen reader.
fn summary(file: &str, row: &SpeakerRow) -> String {
    let mut text = format!("{} in {file}", row.name);
    for column in &COLUMNS {
        text += &format!(", {} {}{}", column.heading, (column.text)(row), column.unit);
    }
    text
}

struct TableLayout {
    has_files: bool,
    column_width: f32,
}

impl TableLayout {
    fn paint_headings(&self, ui: &Ui, scene: &Scene, mut cells: Cells) {
        let small = |text| Text::small(text, scene.palette.faint);
        if self.has_files {
            small("File").paint(ui, cells.take(NAME_WIDTH), Align::Min);
        }
        small("Speaker").paint(ui, cells.take(NAME_WIDTH), Align::Min);
        for column in &COLUMNS {
            // A heading may reach into its neighbours' padding.
            let cell = cells.take(self.column_width);
            let (upper, lower) = cell
                .with_min_x(cell.left() - 10.0)
                .split_top_bottom_at_fraction(0.5);
            Text::small(column.heading, scene.palette.ink).paint(ui, upper, Align::Max);
            small(column.unit).paint(ui, lower, Align::Max);
        }
    }

    fn paint_row(&self, ui: &Ui, scene: &Scene, mut cells: Cells, file: &str, row: &SpeakerRow) {
        let palette = scene.palette;
        if self.has_files {
            Text::plain(file, palette.faint).paint(ui, cells.take(NAME_WIDTH), Align::Min);
        }
        let name = Text {
            font: bold_font(FONT_SIZE),
            ..Text::plain(&row.name, palette.ink)
        };
        name.paint(ui, cells.take(NAME_WIDTH), Align::Min);
        for column in &COLUMNS {
            let mut cell = cells.take(self.column_width);
            if let Some(layer) = column.layer {
                let letters = Text {
                    font: FontId::proportional(9.0),
                    ..Text::plain(row.makers(layer).letters(), palette.faint)
                };
                cell.max.x -= MAKERS_WIDTH;
                // The letters follow the figure closely, in its padding.
                let beside = cell
                    .with_min_x(cell.right() - 8.0)
                    .with_max_x(cell.right() + 2.0 * MAKERS_WIDTH);
                letters.paint(ui, beside, Align::Min);
            }
            Text::plain(&(column.text)(row), palette.ink).paint(ui, cell, Align::Max);
        }
    }
}
