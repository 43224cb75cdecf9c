//! How large a transcript may be. Each limit is checked before the memory is spent, so that a file which is too
//! large is refused quickly, and within 1 GB.

use anyhow::{Result, ensure};

pub struct Limit {
    pub most: usize,
    unit: &'static str,
}

const fn limit(most: usize, unit: &'static str) -> Limit {
    Limit { most, unit }
}

pub const MEGABYTES: Limit = limit(2000, "MB");
pub const WORDS: Limit = limit(2_000_000, "words");
pub const SPEAKERS: Limit = limit(1000, "speakers");
pub const TIERS: Limit = limit(2000, "tiers");
/// The lines that are not blank, in a format that is read line by line.
pub const LINES: Limit = limit(2_500_000, "lines");
/// The rows of a table, a CTM or an STM file. Each usually holds a word or more.
pub const ROWS: Limit = limit(WORDS.most, "rows");
pub const CELLS: Limit = limit(40_000_000, "cells");
/// These three hold for all sheets of a spreadsheet together. The empty cells between the filled ones count too.
pub const SHEETS: Limit = limit(1000, "sheets");
pub const SHEET_CELLS: Limit = limit(2_000_000, "cells in a spreadsheet");
pub const SHEET_MEGABYTES: Limit = limit(100, "MB in an unpacked spreadsheet");
/// The intervals and points of a TextGrid, with the empty ones.
pub const LABELS: Limit = limit(8_000_000, "labels");
pub const XML_ELEMENTS: Limit = limit(6_000_000, "XML elements");
/// A recognizer's JSON is held as a tree, in which an object takes some 800 bytes.
pub const JSON_OBJECTS: Limit = limit(WORDS.most, "JSON objects");
pub const JSON_VALUES: Limit = limit(16_000_000, "JSON values");

impl Limit {
    pub fn check(&self, count: usize) -> Result<()> {
        ensure!(
            count <= self.most,
            "the transcript is over the limit of {} {}",
            self.most,
            self.unit
        );
        Ok(())
    }

    /// Counts the items only as far as the limit.
    pub fn check_count(&self, items: impl Iterator) -> Result<()> {
        self.check(items.take(self.most + 1).count())
    }
}

pub fn check_size(bytes: u64) -> Result<()> {
    MEGABYTES.check(usize::try_from(bytes.div_ceil(1_000_000)).unwrap_or(usize::MAX))
}

/// Refuses a text that cannot be within the limit on words, before it is cut into them. Marks stand between spaces
/// too, so the exact count has to follow.
pub fn check_text(text: &str) -> Result<()> {
    if text.len() <= WORDS.most {
        return Ok(());
    }
    WORDS.check(text.split_whitespace().take(2 * WORDS.most + 2).count() / 2)
}

pub fn check_json(text: &str) -> Result<()> {
    let (mut objects, mut values) = (0, 0);
    let mut is_in_a_string = false;
    let mut bytes = text.bytes();
    while let Some(byte) = bytes.next() {
        match byte {
            b'\\' => {
                bytes.next();
            }
            b'"' => is_in_a_string = !is_in_a_string,
            // A damaged line must not hide those after it.
            b'\n' => is_in_a_string = false,
            b'{' if !is_in_a_string => objects += 1,
            b',' | b'[' if !is_in_a_string => values += 1,
            _ => {}
        }
    }
    JSON_OBJECTS.check(objects)?;
    JSON_VALUES.check(values)
}
