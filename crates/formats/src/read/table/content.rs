//! What a column's cells say about its role, where no name does.

use std::collections::HashSet;

use super::cells::TableRow;
use crate::clock::time;
use crate::names::is_numbered_speaker;
use crate::text::{median, share, word_count};

/// So many rows are enough to tell a column by.
const ROWS_LOOKED_AT: usize = 2000;

#[derive(Clone, Copy, PartialEq)]
enum Spelling {
    Clock,
    Fraction,
    Whole,
}

/// The first cells of a column.
pub struct Content<'a> {
    cells: Vec<&'a str>,
    /// Without the empty one.
    distinct: HashSet<&'a str>,
}

impl<'a> Content<'a> {
    pub fn of(rows: &'a [TableRow], column: usize) -> Self {
        let cells: Vec<&str> = rows
            .iter()
            .take(ROWS_LOOKED_AT)
            .map(|row| row.cell(column))
            .collect();
        let distinct = cells
            .iter()
            .copied()
            .filter(|cell| !cell.is_empty())
            .collect();
        Self { cells, distinct }
    }

    pub fn filled(&self) -> impl Iterator<Item = &'a str> {
        self.cells.iter().copied().filter(|cell| !cell.is_empty())
    }

    pub fn is_empty(&self) -> bool {
        self.distinct.is_empty()
    }

    pub fn has_gaps(&self) -> bool {
        let gaps = self.cells.len() - self.filled().count();
        gaps >= 2 && 10 * gaps > self.cells.len()
    }

    pub fn is_times(&self) -> bool {
        share(&self.cells, |cell| time(cell).is_some()) >= 0.7
    }

    pub fn is_clocks(&self) -> bool {
        self.is_times() && self.spelling() == Spelling::Clock
    }

    pub fn is_whole_numbers(&self) -> bool {
        self.is_times() && self.spelling() == Spelling::Whole
    }

    fn spelling(&self) -> Spelling {
        if share(self.filled(), |cell| cell.contains(':')) > 0.5 {
            Spelling::Clock
        } else if self.filled().any(|cell| cell.contains(['.', ','])) {
            Spelling::Fraction
        } else {
            Spelling::Whole
        }
    }

    pub fn is_text(&self) -> bool {
        share(self.filled(), |cell| {
            cell.contains(char::is_alphabetic) && time(cell).is_none()
        }) >= 0.5
    }

    /// Whether it holds only such as "A", "AB" or "SPEAKER_00", as a diarizer's labels are.
    pub fn is_codes(&self) -> bool {
        let is_code = |cell: &str| {
            is_numbered_speaker(cell)
                || (cell.len() <= 2 && cell.bytes().all(|byte| byte.is_ascii_uppercase()))
        };
        self.filled().all(is_code)
    }

    /// Whether a few short values recur, as names do.
    pub fn is_names(&self) -> bool {
        let most = (self.cells.len() / 2).clamp(2, 50);
        !self.is_empty()
            && self.distinct.len() <= most
            && self.filled().all(|cell| word_count(cell) <= 4)
    }

    /// Whether it holds running text, and not names, codes or single words.
    pub fn is_sentences(&self) -> bool {
        !self.recurs() && share(self.filled(), |cell| word_count(cell) > 4) >= 0.3
    }

    pub fn recurs(&self) -> bool {
        3 * self.distinct.len() <= self.filled().count()
    }

    /// How much different text it has. Speech has the most.
    pub fn richness(&self) -> usize {
        let worth = |cell: &&str| match cell.contains(['_', '/', '\\']) && word_count(cell) == 1 {
            true => 0,
            false => word_count(cell),
        };
        self.distinct.iter().map(worth).sum()
    }

    /// If this column can be the starts and the other the ends, how long the rows then are, beside their times.
    fn looseness(&self, ends: &Self) -> Option<f64> {
        let mut lengths = Vec::new();
        for (start, end) in self.cells.iter().zip(&ends.cells) {
            if let (Some(start), Some(end)) = (time(start), time(end)) {
                lengths.push((end - start) / end.max(f64::MIN_POSITIVE));
            }
        }
        let is_ordered = share(&lengths, |&length| length >= 0.0) >= 0.75;
        let typical = median(lengths)?;
        (is_ordered && typical > 0.0 && self.spelling() == ends.spelling()).then_some(typical)
    }
}

/// The columns of starts and of ends.
pub fn time_pair(columns: &[Content]) -> Option<[usize; 2]> {
    let varies = |column: &Content| 2 * column.distinct.len() > column.cells.len().min(20) / 2;
    let is_candidate = |&index: &usize| columns[index].is_times() && varies(&columns[index]);
    let candidates: Vec<usize> = (0..columns.len()).filter(is_candidate).take(12).collect();
    let mut best = None;
    let mut tightest = f64::INFINITY;
    for (place, &start) in candidates.iter().enumerate() {
        for &end in &candidates[place + 1..] {
            if let Some(looseness) = columns[start].looseness(&columns[end])
                && looseness < 0.999 * tightest
            {
                best = Some([start, end]);
                tightest = looseness;
            }
        }
    }
    best
}
