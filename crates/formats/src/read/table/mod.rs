//! Tables: Juncture's word table, and those of spreadsheets, aligners and corpora. A row is a word or an utterance.

mod cells;
mod columns;
mod content;
mod header;
mod layout;
mod speech;
mod tags;
mod tidy;

use anyhow::{Context, Result, ensure};

use self::cells::{TableRow, TableRows};
use self::columns::Columns;
use self::layout::Layout;
use self::tidy::Tidier;
use crate::choices::Role;
use crate::limits;
use crate::parsed::{Certainty, Input, Parsed, Reader};
use crate::report::Report;

pub const READER: Reader = Reader {
    name: "Table",
    extensions: &["tsv", "csv", "nlp"],
    probe,
    read,
};

fn probe(input: &Input) -> Certainty {
    Layout::find(input.text).map_or(Certainty::No, |layout| layout.certainty)
}

fn read(input: &Input, report: &mut Report) -> Result<Parsed> {
    let Some(layout) = Layout::find(input.text) else {
        return lone_column(input.text).map(Parsed::Text).context(
            "no columns of times and words were found; give the table a header row, such as speaker, start, end and word",
        );
    };
    let mut rows: Vec<TableRow> = Vec::new();
    let mut cell_count = 0;
    for row in TableRows::new(input.text, layout.dialect).skip(layout.rows_skipped) {
        cell_count += row.cells.len();
        limits::CELLS.check(cell_count)?;
        rows.push(row);
        limits::ROWS.check(rows.len())?;
    }
    ensure!(!rows.is_empty(), "the table has a header, but no words");
    if layout.rows_skipped > 1 {
        report.left_out(format!(
            "the {} rows above the header",
            layout.rows_skipped - 1
        ));
    }
    tidy::straighten(&mut rows, &layout);

    let columns = Columns::find(&layout.names, &rows, input.choices);
    columns.check(report)?;
    let tidier = Tidier::new(&columns, &layout);
    let recording_column = columns.with(Role::Recording);
    let reading = speech::Reading::new(&columns, report);

    let mut recording = String::new();
    if let Some(column) = recording_column {
        let names = rows
            .iter()
            .map(|row| row.cell(column))
            .filter(|name| !name.is_empty());
        input.choices.recording(names)?.clone_into(&mut recording);
        rows.retain(|row| row.cell(column) == recording || row.cell(column).is_empty());
    }
    let last_place = rows.last().map(|row| row.place);
    rows.retain_mut(|row| tidier.mend(row, Some(row.place) == last_place, report));
    tidier.ungroup_thousands(&mut rows, report);
    limits::WORDS.check_count(reading.texts(&rows))?;
    Ok(reading.read(&rows, input.choices, report))
}

/// The cells of a table that has only a column of speech, a line each.
fn lone_column(text: &str) -> Option<String> {
    let (name, body) = text.trim_start().split_once('\n')?;
    header::meaning(name).filter(|meaning| meaning.role == Role::Speech)?;
    let mut cells = String::from("\n");
    for line in body.lines() {
        let cell = line.trim_end_matches([',', ';', '\t']);
        let unquoted = cell
            .strip_prefix('"')
            .and_then(|rest| rest.strip_suffix('"'));
        cells += &unquoted.map_or(cell.to_owned(), |inside| inside.replace("\"\"", "\""));
        cells.push('\n');
    }
    Some(cells)
}
