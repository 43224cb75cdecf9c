//! Lays the filled cells of a sheet out as lines with tabs.

use std::collections::BTreeSet;

use anyhow::Result;

use super::size::Totals;

#[derive(Default)]
pub struct Grid {
    cells: Vec<Cell>,
}

struct Cell {
    row: usize,
    column: usize,
    text: String,
}

impl Grid {
    pub fn add(&mut self, row: usize, column: usize, text: String) {
        self.cells.push(Cell { row, column, text });
    }

    /// All rows are equally wide. Empty columns are left out, so that a stray cell far to the right costs nothing.
    pub fn into_text(mut self, totals: &mut Totals) -> Result<String> {
        self.cells.sort_by_key(|cell| (cell.row, cell.column));
        let columns = BTreeSet::from_iter(self.cells.iter().map(|cell| cell.column));
        let mut text = String::new();
        let mut previous_row = 0;
        for row in self.cells.chunk_by(|a, b| a.row == b.row) {
            let line_ends = row[0].row - previous_row;
            previous_row = row[0].row;
            totals.add(columns.len().saturating_sub(row.len()), line_ends)?;
            text.extend(std::iter::repeat_n('\n', line_ends));

            let mut filled = row.iter().peekable();
            for &column in &columns {
                while let Some(cell) = filled.next_if(|cell| cell.column == column) {
                    text += &cell.text;
                }
                text.push('\t');
            }
            text.pop();
        }
        Ok(text)
    }
}
