//! Cuts a table's text into cells. A quotation mark that is never closed spoils no other row.

use std::borrow::Cow;

use super::quoting::Unquoter;
use crate::parsed::Place;
use crate::report::sample;
use crate::text::needs_guard;

/// XTrans keeps its own settings in rows that start so.
const SETTING: &str = ";;MM ";

#[derive(Clone, Copy)]
pub struct Dialect {
    /// A space stands for any run of white space.
    pub delimiter: char,
    /// Without it, a quotation mark is text, as in the word tables that Juncture writes.
    pub has_quoting: bool,
}

pub struct TableRow<'a> {
    pub place: Place,
    pub cells: Vec<Cow<'a, str>>,
}

impl TableRow<'_> {
    /// A cell that the row lacks is empty.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell)
    }

    /// The start of the row, for a note.
    pub fn excerpt(&self) -> String {
        format!("\"{}\"", sample(self.cells.iter().map(AsRef::as_ref)))
    }
}

/// The rows that are not blank.
pub struct TableRows<'a> {
    rest: &'a str,
    number: usize,
    dialect: Dialect,
    /// The number of cells in the row before.
    width: usize,
    /// It is made for the first cell that starts with a quotation mark, since that takes longer than probing a file.
    unquoter: Option<Unquoter>,
}

impl<'a> Iterator for TableRows<'a> {
    type Item = TableRow<'a>;

    fn next(&mut self) -> Option<TableRow<'a>> {
        while !self.rest.is_empty() {
            let line = self.line();
            if line.cells.iter().any(|cell| !cell.is_empty()) && !line.cell(0).starts_with(SETTING)
            {
                self.width = line.cells.len();
                return Some(line);
            }
        }
        None
    }
}

impl<'a> TableRows<'a> {
    pub fn new(text: &'a str, dialect: Dialect) -> Self {
        Self {
            rest: text,
            number: 1,
            dialect,
            width: 0,
            unquoter: None,
        }
    }

    fn line(&mut self) -> TableRow<'a> {
        let place = Place::Line(self.number);
        let mut cells = Vec::with_capacity(self.width);
        loop {
            self.skip_padding();
            let cell = self
                .quoted_cell(cells.len())
                .unwrap_or_else(|| self.plain_cell());
            cells.push(self.unguarded(cell));
            let mut letters = self.rest.chars();
            let ends_the_row = matches!(letters.next(), None | Some('\n'));
            self.rest = letters.as_str();
            if ends_the_row {
                self.number += 1;
                return TableRow { place, cells };
            }
        }
    }

    fn skip_padding(&mut self) {
        self.rest = self.rest.trim_start_matches(' ');
    }

    fn plain_cell(&mut self) -> Cow<'a, str> {
        let delimiter = self.dialect.delimiter as u8;
        let end = self
            .rest
            .bytes()
            .position(|byte| byte == delimiter || byte == b'\n');
        let (cell, rest) = self.rest.split_at(end.unwrap_or(self.rest.len()));
        self.rest = rest;
        cell.trim().into()
    }

    fn quoted_cell(&mut self, column: usize) -> Option<Cow<'a, str>> {
        if !self.dialect.has_quoting || !self.rest.starts_with('"') {
            return None;
        }
        let delimiter = self.dialect.delimiter;
        let unquoter = self
            .unquoter
            .get_or_insert_with(|| Unquoter::new(delimiter));
        let cell = unquoter.cell(self.rest)?;
        let rest = &self.rest[cell.length..];
        if self.swallows_cells(&cell.text, column, rest) {
            return None;
        }
        self.rest = rest;
        self.number += cell.text.matches('\n').count();
        Some(cell.text.trim().replace(['\n', '\t'], " ").into())
    }

    /// Whether the marks around this text are those of speech, where a quotation begins in one cell and ends in a
    /// later one. `rest` is what follows the closing mark.
    fn swallows_cells(&self, text: &str, column: usize, rest: &str) -> bool {
        match (self.dialect.delimiter, text.contains('\n')) {
            ('\t', true) => text.contains('\t'),
            ('\t', false) => {
                let missing = self.width.saturating_sub(column + 1);
                let later_tabs = rest
                    .bytes()
                    .take_while(|&byte| byte != b'\n')
                    .filter(|&byte| byte == b'\t');
                text.contains('\t') && later_tabs.take(missing).count() < missing
            }
            (delimiter, true) => {
                // From a cell to the one below it, each of a row's delimiters is passed once.
                let followers = text.split(delimiter).skip(1);
                let between_cells = followers.filter(|after| !goes_on_as_prose(after));
                between_cells.count() + 1 >= self.width.max(2)
            }
            (_, false) => false,
        }
    }

    fn unguarded(&self, cell: Cow<'a, str>) -> Cow<'a, str> {
        match cell.strip_prefix('\'') {
            Some(rest) if self.dialect.delimiter != '\t' && needs_guard(rest) => {
                rest.to_owned().into()
            }
            _ => cell,
        }
    }
}

/// In prose, a comma has a space after it, or the three digits of a thousand.
fn goes_on_as_prose(after_a_comma: &str) -> bool {
    after_a_comma.starts_with([' ', '\n'])
        || after_a_comma.bytes().take_while(u8::is_ascii_digit).count() == 3
}
