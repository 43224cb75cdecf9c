//! A row for each file. A heading sorts the work list, and a row opens its file.

use eframe::egui::{RichText, Ui};
use juncture_base::files::same_stem;
use juncture_editor::command::{Command, File, Folder, View};
use juncture_editor::state::{Column, OpenRequest, Page, Prompt, State, Summary, WorkItem};
use juncture_formats::text::clock;

use super::table::{Click, Heading, REST, TableRow, table_ui};
use crate::window::views::buttons::keyed_button;
use crate::window::views::folded_list::folded_list_ui;
use crate::window::views::outbox::Outbox;
use crate::window::views::theme::palette;
use crate::window::views::wording::{count, counted};

const COLUMNS: [Column; 6] = [
    Column::Name,
    Column::Length,
    Column::Reviewed,
    Column::Errors,
    Column::Worked,
    Column::Annotator,
];

pub fn files_ui(ui: &mut Ui, state: &State, out: &Outbox) {
    let list = &state.work_list;
    ui.horizontal(|ui| totals_ui(ui, state, out));
    let skipped = counted(list.skipped.len(), "other file") + " in the folder";
    folded_list_ui(ui, RichText::new(skipped).weak(), &list.skipped);

    let headings = COLUMNS.map(|column| {
        let mut heading = heading_of(column);
        if column == list.sorted_by {
            heading.text += if list.is_descending { " ↓" } else { " ↑" };
        }
        heading
    });
    let open = state.place_in_work_list();
    let warning = palette(ui).cursor;
    let row_at = |place: usize| {
        let item = &list.items[place];
        let mut row = TableRow {
            cells: vec![list.name_of(&item.path)],
            is_open: open == Some(place),
            colour: None,
        };
        if let Some(summary) = summary_of(state, item) {
            row.cells.extend(cells_of(&summary));
        } else if let Some(Err(why)) = &item.summary {
            row.cells[0].clone_from(why);
            row.colour = Some(warning);
        }
        row
    };
    match table_ui(ui, &headings, list.items.len(), row_at) {
        Some(Click::Heading(place)) => out.send(Command::Folder(Folder::Sort(COLUMNS[place]))),
        Some(Click::Row(place)) if open == Some(place) => {
            out.send(Command::View(View::Page(Page::Workbench)))
        }
        Some(Click::Row(place)) => {
            let request = OpenRequest::new(vec![list.items[place].path.clone()]);
            out.send(Command::File(File::Open(request)));
        }
        None => {}
    }
}

fn heading_of(column: Column) -> Heading {
    match column {
        Column::Name => Heading::left("File", REST),
        Column::Length => Heading::right("Length", 90.0),
        Column::Reviewed => Heading::right("Progress", 140.0),
        Column::Errors => Heading::right("Errors expected", 130.0),
        Column::Worked => Heading::right("Time worked", 110.0),
        Column::Annotator => Heading::right("Last worked on by", 170.0),
    }
}

fn cells_of(summary: &Summary) -> [String; 5] {
    let worked = summary
        .last_annotator
        .as_ref()
        .map(|_| clock(summary.seconds_worked));
    [
        clock(summary.seconds),
        progress_text(summary),
        errors_text(summary).unwrap_or_else(|| "…".to_owned()),
        worked.unwrap_or_default(),
        summary.last_annotator.clone().unwrap_or_default(),
    ]
}

fn totals_ui(ui: &mut Ui, state: &State, out: &Outbox) {
    let items = &state.work_list.items;
    let known = || items.iter().filter_map(WorkItem::known);
    ui.weak(format!(
        "{}, {} done, {} of speech",
        counted(items.len(), "file"),
        count(known().filter(|summary| summary.is_done()).count()),
        clock(known().map(|summary| summary.seconds).sum()),
    ));
    if state.settings.annotator.is_empty() {
        keyed_button(ui, "Give your name…", Command::Ask(Prompt::Annotator), out);
    } else {
        ui.weak(format!("· you work as {}", state.settings.annotator));
    }
}

/// A file's summary. That of the open file includes its unsaved work.
pub fn summary_of(state: &State, item: &WorkItem) -> Option<Summary> {
    match &state.session {
        Some(session) if same_stem(&session.source, &item.path) => Some(session.summary()),
        _ => item.known().cloned(),
    }
}

pub fn progress_text(summary: &Summary) -> String {
    if summary.is_done() {
        return "done".to_owned();
    }
    if summary.tally.reviewed == 0 {
        let is_begun = summary.tally.corrected > 0;
        return if is_begun { "begun" } else { "not started" }.to_owned();
    }
    let percent = (100.0 * summary.tally.share_reviewed()).clamp(1.0, 99.0);
    format!("{percent:.0}% reviewed")
}

pub fn errors_text(summary: &Summary) -> Option<String> {
    let errors = count(summary.expected_errors()?.round() as usize);
    Some(if summary.is_done() {
        errors
    } else {
        format!("about {errors}")
    })
}
