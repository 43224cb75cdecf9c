//! Finds a table in a text: its delimiter, its header if it has one, and its rows.

use super::cells::{Dialect, TableRow, TableRows};
use super::columns::Columns;
use super::header::{is_header, key};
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
        found.filter(|layout| layout.names.len() <= MOST_COLUMNS)
    }

    fn with_header(head: &str, delimiter: char) -> Option<Self> {
        let mut dialect = Dialect {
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
            .map(|cell| cell.to_string())
            .collect();

        // A sentence with commas may name two columns by chance, but no rows follow it.
        let body = &rows[index + 1..];
        let is_wide = |row: &TableRow| 2 * row.cells.len() > names.len();
        if !body.is_empty() && share(body, is_wide) < 0.5 {
            return None;
        }
        if delimiter == '\t' && names.iter().any(|name| key(name) == "word") {
            let is_quoted = |line: &str| line.to_lowercase().contains("\"word\"");
            dialect.has_quoting = head.lines().take(2 * TITLE_ROWS).any(is_quoted);
        }
        Some(Self {
            dialect,
            names,
            rows_skipped: index + 1,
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
        let rows_skipped = rows
            .iter()
            .take(TITLE_ROWS)
            .position(has_a_time)
            .unwrap_or(0);
        let body = &rows[rows_skipped..];
        let width = median(body.iter().map(|row| row.cells.len() as f64).collect())? as usize;
        let is_regular =
            share(body, |row| row.cells.len() == width) >= 0.7 && 2 * body.len() >= rows.len();
        if !(2..=MOST_COLUMNS).contains(&width) || !is_regular {
            return None;
        }
        let names = match rows[..rows_skipped].last() {
            Some(header) if header.cells.len() == width => {
                header.cells.iter().map(|cell| cell.to_string()).collect()
            }
            _ => vec![String::new(); width],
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
            certainty,
        })
    }
}
