//! Tables: Juncture's word table, and those of spreadsheets, aligners and corpora. A row is a word or an utterance.

mod cells;
mod columns;
mod content;
mod header;
mod layout;
mod quoting;
mod speech;
mod tags;
mod tidy;

use anyhow::{Context, Result, ensure};

use self::cells::{Dialect, TableRow, TableRows};
use self::columns::Columns;
use self::layout::Layout;
use self::tidy::Tidier;
use crate::choices::{Choices, Role};
use crate::limits;
use crate::parsed::{Certainty, Input, Parsed, Reader};
use crate::report::Report;

pub const READER: Reader = Reader {
    name: "Table",
    extensions: &["tsv", "csv", "nlp", "tdf"],
    probe,
    read,
};

const NO_COLUMNS: &str = "no columns of times and words were found; give the table a header row, such as speaker, start, end and word";

fn probe(input: &Input) -> Certainty {
    certainty(input.text)
}

/// How sure it is that a text is a table of speech.
pub fn certainty(text: &str) -> Certainty {
    Layout::find(text).map_or(Certainty::No, |layout| layout.certainty)
}

fn read(input: &Input, report: &mut Report) -> Result<Parsed> {
    match Layout::find(input.text) {
        Some(layout) => read_rows(input.text, &layout, input.choices, report),
        None => lone_column(input.text)
            .map(Parsed::Text)
            .context(NO_COLUMNS),
    }
}

/// Reads the cells of a spreadsheet, which have tabs between them. Any quotation marks in them were typed.
pub fn read_sheet(text: &str, choices: &Choices, report: &mut Report) -> Result<Parsed> {
    let Some(mut layout) = Layout::find(text) else {
        return Ok(Parsed::Text(
            lone_column(text).unwrap_or_else(|| text.to_owned()),
        ));
    };
    layout.dialect.has_quoting = layout.dialect.delimiter != '\t';
    read_rows(text, &layout, choices, report)
}

fn read_rows(
    text: &str,
    layout: &Layout,
    choices: &Choices,
    report: &mut Report,
) -> Result<Parsed> {
    let mut all_rows = TableRows::new(text, layout.dialect);
    let titles = layout.rows_skipped - usize::from(layout.has_header);
    for title in all_rows.by_ref().take(titles) {
        report.left_out(format!(
            "{}: {} stands above the table",
            title.place,
            title.excerpt()
        ));
    }
    let mut rows: Vec<TableRow> = Vec::new();
    let mut cell_count = 0;
    for row in all_rows.skip(usize::from(layout.has_header)) {
        cell_count += row.cells.len();
        limits::CELLS.check(cell_count)?;
        rows.push(row);
        limits::ROWS.check(rows.len())?;
    }
    ensure!(!rows.is_empty(), "the table has a header, but no words");
    tidy::straighten(&mut rows, layout);

    let columns = Columns::find(&layout.names, &rows, choices);
    columns.check(report)?;
    let tidier = Tidier::new(&columns, layout, &rows);
    let recording_column = columns.with(Role::Recording);
    let reading = speech::Reading::new(&columns, report);

    let mut recording = String::new();
    if let Some(column) = recording_column {
        let names = rows
            .iter()
            .map(|row| row.cell(column))
            .filter(|name| !name.is_empty());
        choices.recording(names)?.clone_into(&mut recording);
        rows.retain(|row| row.cell(column) == recording || row.cell(column).is_empty());
    }
    let last_place = rows.last().map(|row| row.place);
    rows.retain_mut(|row| tidier.mend(row, Some(row.place) == last_place, report));
    tidier.ungroup_thousands(&mut rows, report);
    limits::WORDS.check_count(reading.texts(&rows))?;
    Ok(reading.read(&rows, choices, report))
}

/// The cells of a table that has only a column of speech, a line each.
fn lone_column(text: &str) -> Option<String> {
    let (name, body) = text.trim_start().split_once('\n')?;
    header::meaning(name).filter(|meaning| meaning.role == Role::Speech)?;
    let lines = body
        .lines()
        .map(|line| line.trim_end_matches([',', ';', '\t']));
    let body = Vec::from_iter(lines).join("\n");
    let dialect = Dialect {
        delimiter: '\t',
        has_quoting: true,
    };
    let cells = TableRows::new(&body, dialect).map(|row| format!("\n{}", row.cells.join("\t")));
    Some(cells.collect())
}
