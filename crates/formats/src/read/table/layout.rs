//! Finds a table in a text: its delimiter, its header if it has one, and its rows.

use super::cells::{Dialect, TableRow, TableRows};
use super::columns::Columns;
use super::header::{is_header, key, meaning, without_type};
use super::quoting;
use crate::choices::{Choices, Role};
use crate::clock::time;
use crate::parsed::Certainty;
use crate::text::{median, share};

/// How far down the header may stand, below titles.
const TITLE_ROWS: usize = 20;
const ROWS_PROBED: usize = 40;
const PROBED_BYTES: usize = 64 << 10;
const MOST_COLUMNS: usize = 2000;

pub struct Layout {
    pub dialect: Dialect,
    /// The columns' names, which are empty if the table has no header.
    pub names: Vec<String>,
    /// The rows up to and with the header.
    pub rows_skipped: usize,
    pub has_header: bool,
    pub certainty: Certainty,
}

impl Layout {
    pub fn find(text: &str) -> Option<Self> {
        let head = &text[..text.floor_char_boundary(PROBED_BYTES)];
        if head.trim_start().starts_with(['{', '<']) {
            return None;
        }
        let named = ['\t', ',', ';', '|', ' ']
            .into_iter()
            .filter_map(|delimiter| Self::with_header(head, delimiter));
        let found = named.min_by_key(|layout| layout.rows_skipped);
        let found = found.or_else(|| {
            ['\t', ';', ',', '|']
                .into_iter()
                .find_map(|delimiter| Self::by_shape(head, delimiter))
        });
        let mut layout = found.filter(|layout| layout.names.len() <= MOST_COLUMNS)?;
        if layout.is_word_table() && !head.contains("\"word\"\t\"") {
            layout.dialect.has_quoting = quoting::was_added(text);
        }
        Some(layout)
    }

    /// Whether it has the form that Juncture writes.
    fn is_word_table(&self) -> bool {
        let has = |wanted: &str| self.names.iter().any(|name| key(name) == wanted);
        self.dialect.delimiter == '\t' && has("word") && has("su")
    }

    fn with_header(head: &str, delimiter: char) -> Option<Self> {
        let dialect = Dialect {
            delimiter,
            has_quoting: true,
        };
        let rows: Vec<TableRow> = TableRows::new(head, dialect).take(ROWS_PROBED).collect();
        let index = rows
            .iter()
            .take(TITLE_ROWS)
            .position(|row| is_header(&row.cells, delimiter))?;
        let names: Vec<String> = rows[index]
            .cells
            .iter()
            .map(|cell| without_type(cell).to_owned())
            .collect();

        // A sentence with commas may name two columns by chance, but no rows follow it. A row may stop after
        // its speech, though.
        let is_speech =
            |name: &String| meaning(name).is_some_and(|meaning| meaning.role == Role::Speech);
        let speech = names.iter().position(is_speech).unwrap_or(names.len());
        let body = &rows[index + 1..];
        let is_wide = |row: &TableRow| row.cells.len() > (names.len() / 2).min(speech.max(1));
        if !body.is_empty() && share(body, is_wide) < 0.5 {
            return None;
        }
        Some(Self {
            dialect,
            names,
            rows_skipped: index + 1,
            has_header: true,
            certainty: Certainty::Sure,
        })
    }

    fn by_shape(head: &str, delimiter: char) -> Option<Self> {
        let dialect = Dialect {
            delimiter,
            has_quoting: true,
        };
        let rows: Vec<TableRow> = TableRows::new(head, dialect).take(ROWS_PROBED).collect();
        // Titles and a header in words that are not known stand above the first row with a time.
        let has_a_time = |row: &TableRow| {
            row.cells.len() > 2 && row.cells.iter().any(|cell| time(cell).is_some())
        };
        let first_timed = rows.iter().take(TITLE_ROWS).position(has_a_time);
        let rows_skipped = first_timed.map_or(0, |first| {
            let is_untimed = |row: &&TableRow| only_lacks_the_times(row, &rows[first]);
            first - rows[..first].iter().rev().take_while(is_untimed).count()
        });
        let body = &rows[rows_skipped..];
        let width = median(body.iter().map(|row| row.cells.len() as f64).collect())? as usize;
        let is_regular =
            share(body, |row| row.cells.len() == width) >= 0.7 && 2 * body.len() >= rows.len();
        if !(2..=MOST_COLUMNS).contains(&width) || !is_regular {
            return None;
        }
        let is_header = |row: &&TableRow| row.cells.len() == width && filled_cells(row) > 1;
        let header = rows[..rows_skipped].last().filter(is_header);
        let names = match header {
            Some(header) => header.cells.iter().map(|cell| cell.to_string()).collect(),
            None => vec![String::new(); width],
        };
        let columns = Columns::find(&names, body, &Choices::default());
        columns.with(Role::Speech)?;
        let speakers = columns
            .with(Role::Speaker)
            .map(|index| &columns.contents[index]);
        let certainty = if columns.with(Role::End).is_some() {
            // Two times and a text between tabs are Audacity's labels.
            let is_audacitys = width == 3 && delimiter == '\t' && rows_skipped == 0;
            if is_audacitys {
                Certainty::Possible
            } else {
                Certainty::Likely
            }
        } else if columns.with(Role::Start).is_some() {
            Certainty::Likely.when(speakers.is_some() && delimiter != ',')
        } else {
            let has_bare_names =
                speakers.is_some_and(|names| names.filled().all(|name| !name.ends_with(':')));
            Certainty::Possible
                .when(has_bare_names && delimiter == '\t' && width <= 3 && rows.len() >= 2)
        };
        (certainty > Certainty::No).then_some(Self {
            dialect,
            names,
            rows_skipped,
            has_header: header.is_some(),
            certainty,
        })
    }
}

fn filled_cells(row: &TableRow) -> usize {
    row.cells.iter().filter(|cell| !cell.is_empty()).count()
}

/// Whether a row is like one of speech, but has nothing where that has its times. A header would name them.
fn only_lacks_the_times(row: &TableRow, timed: &TableRow) -> bool {
    let mut pairs = row.cells.iter().zip(&timed.cells);
    row.cells.len() == timed.cells.len()
        && filled_cells(row) > 1
        && pairs.all(|(own, other)| own.is_empty() || time(other).is_none())
}
