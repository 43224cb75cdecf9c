//! Mends or leaves out the rows that spreadsheets and scripts add to a table, or break.

use super::cells::TableRow;
use super::columns::Columns;
use super::header::{key, unit_named};
use super::layout::Layout;
use crate::choices::Role;
use crate::clock::{number, time};
use crate::report::Report;
use crate::rows::is_word_list;
use crate::text::{is_among, quoted, share};

const TOTALS: &str =
    "total totals sum subtotal grandtotal mean average count summe gesamt somme totaal";

/// What can be done before the columns' roles are known.
pub fn straighten(rows: &mut Vec<TableRow>, layout: &Layout) {
    let names = &layout.names;
    let repeats_the_header = |row: &TableRow| {
        row.cells.len() == names.len()
            && row
                .cells
                .iter()
                .zip(names)
                .all(|(cell, name)| cell.eq_ignore_ascii_case(name))
    };
    rows.retain(|row| !repeats_the_header(row));

    // R's `write.table` numbers the rows in a column without a header.
    let has_a_number =
        |row: &TableRow| row.cells.len() == names.len() + 1 && row.cell(0).parse::<u32>().is_ok();
    let is_numbered =
        rows.iter().all(has_a_number) && rows.iter().any(|row| !row.cell(names.len()).is_empty());
    for row in rows {
        if is_numbered && layout.dialect.has_quoting {
            row.cells.remove(0);
        }
        while row.cells.len() > names.len() && row.cells.last().is_some_and(|cell| cell.is_empty())
        {
            row.cells.pop();
        }
    }
}

/// The roles of the columns that tidying needs.
pub struct Tidier {
    width: usize,
    delimiter: char,
    speech: usize,
    times: Vec<usize>,
    /// The table was typed: it has commas, and its rows stop where their speech does.
    is_typed: bool,
}

impl Tidier {
    pub fn new(columns: &Columns, layout: &Layout, rows: &[TableRow]) -> Self {
        let width = layout.names.len();
        let speech = columns.with(Role::Speech).unwrap_or(0);
        let is_typed = layout.dialect.delimiter == ','
            && columns.parts[speech + 1..]
                .iter()
                .all(|part| part.role == Role::Other)
            && share(rows, |row| row.cells.len() < width) > 0.5
            && !is_word_list(columns.contents[speech].filled());
        Self {
            is_typed,
            width,
            delimiter: layout.dialect.delimiter,
            speech,
            times: [Role::Start, Role::End]
                .into_iter()
                .filter_map(|role| columns.with(role))
                .collect(),
        }
    }

    /// A spreadsheet may write 1800 milliseconds as `1,800`. It shows where times under 1000 have no decimals.
    pub fn ungroup_thousands(&self, rows: &mut [TableRow], report: &mut Report) {
        const MARKS: [char; 3] = [',', '.', ' '];
        let is_grouped = |cell: &str| {
            let mut groups = cell.split(MARKS);
            let first = groups.next().unwrap_or_default();
            (1..=3).contains(&first.len())
                && (cell == "0" || !first.starts_with('0'))
                && groups.all(|group| group.len() == 3)
        };
        let cells = || {
            rows.iter()
                .flat_map(|row| self.times.iter().map(|&column| row.cell(column)))
                .filter(|cell| !cell.is_empty())
        };
        let is_no_fraction = |cell: &str| cell.len() == 3 || cell.matches(MARKS).count() >= 2;
        if !(cells().all(is_grouped)
            && cells().any(|cell| cell.contains(MARKS))
            && cells().any(is_no_fraction))
        {
            return;
        }
        report.guess("the marks in the times were taken to group thousands, as in 1,800");
        for row in rows {
            for &column in &self.times {
                if let Some(cell) = row.cells.get_mut(column) {
                    *cell = cell.replace(MARKS, "").into();
                }
            }
        }
    }

    /// Returns whether the row is one of speech.
    pub fn mend(&self, row: &mut TableRow, is_last: bool, report: &mut Report) -> bool {
        let fault = if self.gives_units(row) {
            "this row gives units".to_owned()
        } else if self.gives_totals(row, is_last) {
            "this row gives totals".to_owned()
        } else if self.lacks_its_text(row)
            || (row.cells.len() > self.width && !self.join_surplus(row, report))
        {
            format!(
                "the row has {} cells, but the table has {} columns",
                row.cells.len(),
                self.width
            )
        } else {
            if self.is_typed {
                self.join_spilled_speech(row, report);
            }
            return true;
        };
        let excerpt = row.excerpt();
        report.problem(
            row.place,
            format_args!("{fault}, so it is left out: {excerpt}"),
        );
        false
    }

    /// A comma that nobody quoted sends the rest of a sentence into the unused columns after it.
    fn join_spilled_speech(&self, row: &mut TableRow, report: &mut Report) {
        let next = self.speech + 1;
        while !row.cell(next).is_empty() && !row.cell(self.speech).ends_with(['.', '?', '!']) {
            let spilled = row.cells.remove(next);
            let message = format_args!(
                "{} stands in an unused column, and was taken for more of the speech",
                quoted(&spilled)
            );
            report.problem(row.place, message);
            *row.cells[self.speech].to_mut() += &format!(", {spilled}");
        }
    }

    fn gives_units(&self, row: &TableRow) -> bool {
        !self.times.is_empty()
            && self
                .times
                .iter()
                .all(|&column| unit_named(row.cell(column)).is_some())
    }

    fn gives_totals(&self, row: &TableRow, is_last: bool) -> bool {
        let lacks_a_time = self
            .times
            .iter()
            .any(|&column| time(row.cell(column)).is_none());
        if !is_last && !lacks_a_time {
            return false;
        }
        // Someone may well say "total", but then at some time.
        let says_so = |column: usize| {
            is_among(TOTALS, &key(row.cell(column))) && (column != self.speech || lacks_a_time)
        };
        (0..=self.speech.min(1)).chain([self.speech]).any(says_so)
    }

    /// A row that ends before its text, and is no empty interval.
    fn lacks_its_text(&self, row: &TableRow) -> bool {
        let has_its_times = !self.times.is_empty()
            && self
                .times
                .iter()
                .all(|&column| time(row.cell(column)).is_some());
        row.cells.len() <= self.speech && !has_its_times
    }

    /// Takes the cells too many for a text with the delimiter in it. Numbers there show another fault.
    fn join_surplus(&self, row: &mut TableRow, report: &mut Report) -> bool {
        let pieces = self.speech..=self.speech + row.cells.len() - self.width;
        if self.delimiter != ' ' && number(row.cell(self.speech)).is_some() {
            return false;
        }
        let joint = match self.delimiter {
            '\t' | ' ' => " ".to_owned(),
            mark => format!("{mark} "),
        };
        let pieces: Vec<_> = row.cells.drain(pieces).collect();
        row.cells
            .insert(self.speech, pieces.join(&joint).trim().to_owned().into());
        if self.delimiter != ' ' {
            report.problem(
                row.place,
                "the row has too many cells; they were taken for one text",
            );
        }
        true
    }
}
