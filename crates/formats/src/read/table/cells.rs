//! Cuts a table's text into cells. A quotation mark that is never closed spoils no other row.

use std::borrow::Cow;

use crate::clock::time;
use crate::parsed::Place;
use crate::text::needs_guard;

/// A quoted cell may run over so many lines.
const MOST_LINES_IN_A_CELL: usize = 20;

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
}

/// The rows that are not blank.
pub struct TableRows<'a> {
    rest: &'a str,
    number: usize,
    dialect: Dialect,
    /// The number of cells in the row before.
    width: usize,
}

impl<'a> Iterator for TableRows<'a> {
    type Item = TableRow<'a>;

    fn next(&mut self) -> Option<TableRow<'a>> {
        while !self.rest.is_empty() {
            let line = self.line();
            if line.cells.iter().any(|cell| !cell.is_empty()) {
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
        }
    }

    fn line(&mut self) -> TableRow<'a> {
        let place = Place::Line(self.number);
        let mut cells = Vec::with_capacity(self.width);
        loop {
            self.skip_padding();
            let cell = self.quoted_cell().unwrap_or_else(|| self.plain_cell());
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
        let cell = cell.trim();

        // Even in a table without other quoting, pandas quotes a word that has a quotation mark.
        match cell
            .strip_prefix('"')
            .and_then(|rest| rest.strip_suffix('"'))
        {
            Some(inside) if inside.contains("\"\"") => inside.replace("\"\"", "\"").into(),
            _ => cell.into(),
        }
    }

    /// A quotation mark in the cell may be doubled, or have a backslash before it.
    fn quoted_cell(&mut self) -> Option<Cow<'a, str>> {
        let mut rest = self
            .rest
            .strip_prefix('"')
            .filter(|_| self.dialect.has_quoting)?;
        let mut cell = String::new();
        let mut breaks = 0;
        loop {
            let at = rest.find(['"', '\n'])?;
            cell += &rest[..at];
            if let Some(next_line) = rest[at..].strip_prefix('\n') {
                breaks += 1;
                if breaks > MOST_LINES_IN_A_CELL || self.is_a_row(next_line) {
                    return None;
                }
                cell.push(' ');
                rest = next_line;
                continue;
            }

            let after = rest[at..].trim_start_matches('"');
            let marks = rest.len() - at - after.len();
            let end = self.at_the_end_of_a_cell(after);
            let is_escaped = cell.ends_with('\\') && marks == 1 + usize::from(end.is_some());
            if is_escaped {
                cell.pop();
            }
            cell += &"\"".repeat(marks / 2);
            rest = after;
            match end {
                Some(end) if marks % 2 == 1 || is_escaped => {
                    self.rest = end;
                    self.number += breaks;
                    return Some(cell.trim().to_owned().into());
                }
                _ if marks % 2 == 0 => {}
                // whisper.cpp leaves the inner marks as they are. Between tabs, they show that nothing is quoted.
                _ if is_escaped || self.dialect.delimiter != '\t' => cell.push('"'),
                _ => return None,
            }
        }
    }

    /// The text from the delimiter or the line end on, if only spaces come before it.
    fn at_the_end_of_a_cell(&self, text: &'a str) -> Option<&'a str> {
        let delimiter = self.dialect.delimiter;
        let text = if delimiter == ' ' {
            text
        } else {
            text.trim_start_matches(' ')
        };
        (text.is_empty() || text.starts_with([delimiter, '\n'])).then_some(text)
    }

    /// Whether the first line is a whole row, and so cannot be the rest of a cell.
    fn is_a_row(&self, text: &str) -> bool {
        let line = text.lines().next().unwrap_or_default();
        let delimiter = self.dialect.delimiter;
        let is_wide = line.split(delimiter).count() >= self.width.max(2);
        let Some((before_the_mark, _)) = line.split_once('"') else {
            return is_wide;
        };
        let opens_a_cell = before_the_mark.is_empty() || before_the_mark.ends_with(delimiter);
        let follows_a_time = before_the_mark
            .split(delimiter)
            .any(|cell| time(cell).is_some());
        is_wide && (opens_a_cell || follows_a_time)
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
