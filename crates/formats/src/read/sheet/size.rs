//! Refuses a spreadsheet that would fill the memory, before calamine is given it.
//!
//! A few kilobytes can ask for gigabytes in three ways: they unpack to that much, they list styles that are each
//! copied whole, or they say that a cell is repeated. Calamine spells out every cell of an `.ods` file as it opens it.

use std::io::{Cursor, Read};

use anyhow::{Context, Result, ensure};
use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use crate::limits;

/// The cells and the bytes of text in all sheets so far.
#[derive(Default)]
pub struct Totals {
    cells: usize,
    bytes: usize,
}

impl Totals {
    pub fn add(&mut self, cells: usize, bytes: usize) -> Result<()> {
        self.cells = self.cells.saturating_add(cells);
        self.bytes = self.bytes.saturating_add(bytes);
        limits::SHEET_CELLS.check(self.cells)?;
        limits::SHEET_MEGABYTES.check(self.bytes.div_ceil(1_000_000))
    }
}

pub fn check(bytes: &[u8]) -> Result<()> {
    let mut archive = ZipArchive::new(Cursor::new(bytes))?;
    let mut unpacked = Totals::default();
    for index in 0..archive.len() {
        let entry = archive
            .by_index(index)
            .context("the spreadsheet cannot be unpacked")?;
        let name = entry.name()?.to_lowercase();
        let part = || format!("the spreadsheet's part {name}");
        let stated = entry.size();
        unpacked.add(0, usize::try_from(stated)?)?;
        // The stated size may be a lie, so no more is unpacked than shows that.
        let mut content = Vec::new();
        entry
            .take(stated + 1)
            .read_to_end(&mut content)
            .with_context(|| part() + " is damaged")?;
        ensure!(
            content.len() as u64 <= stated,
            part() + " is longer than it says"
        );

        if name.ends_with("styles.xml") {
            check_styles(&content).with_context(part)?;
        } else if name.ends_with("content.xml") {
            check_repeats(&content).with_context(part)?;
        }
        let tags = memchr::memchr_iter(b'<', &content);
        limits::XML_ELEMENTS.check_count(tags.filter(|&at| content.get(at + 1) != Some(&b'/')))?;
    }
    Ok(())
}

fn reader(xml: &[u8]) -> Reader<&[u8]> {
    let mut reader = Reader::from_reader(xml);
    reader.config_mut().expand_empty_elements = true;
    reader
}

/// Each element may become a style, which holds a copy of its font's name and of its number format.
fn check_styles(xml: &[u8]) -> Result<()> {
    const BYTES_IN_A_STYLE: usize = 1000;
    const MOST_BYTES: usize = 300_000_000;
    let mut reader = reader(xml);
    let (mut elements, mut longest) = (0_usize, 0);
    loop {
        match reader.read_event()? {
            Event::Start(tag) => {
                elements += 1;
                longest = longest.max(tag.len());
                let bytes = elements.saturating_mul(BYTES_IN_A_STYLE + 2 * longest);
                ensure!(
                    bytes <= MOST_BYTES,
                    "there are too many styles; clear the formatting, or save the sheet as CSV"
                );
            }
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}

/// Counts the cells of each `.ods` sheet up to its last filled row and column, and their text with its repeats.
fn check_repeats(xml: &[u8]) -> Result<()> {
    let mut reader = reader(xml);
    let mut totals = Totals::default();
    let mut extent = Extent::default();
    loop {
        match reader.read_event()? {
            Event::Start(tag) => match tag.name().0 {
                "table:table" => extent = Extent::default(),
                "table:table-row" => extent.begin_row(count(&tag, "table:number-rows-repeated")),
                "table:table-cell" | "table:covered-table-cell" => {
                    let repeats = count(&tag, "table:number-columns-repeated");
                    let bytes = tag.len() + bytes_in_cell(&mut reader)?;
                    extent.column = extent.column.saturating_add(repeats);
                    if tag.contains("value") || tag.contains("formula") {
                        let copies = repeats.saturating_mul(extent.row_repeats);
                        totals.add(extent.grow(), bytes.saturating_mul(copies))?;
                    }
                }
                _ => {}
            },
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}

/// Reads to the end of the cell that has just begun.
fn bytes_in_cell(reader: &mut Reader<&[u8]>) -> Result<usize> {
    let mut bytes = 0_usize;
    let mut depth = 1;
    while depth > 0 {
        let event = reader.read_event()?;
        match &event {
            Event::Start(tag) => {
                depth += 1;
                // This attribute stands for so many spaces.
                bytes = bytes.saturating_add(count(tag, "text:c"));
            }
            Event::End(_) => depth -= 1,
            Event::Eof => break,
            _ => bytes = bytes.saturating_add(event.len()),
        }
    }
    Ok(bytes.min(usize::MAX / 2))
}

/// An attribute that says how often something is repeated. Without it, the thing is there once.
fn count(tag: &BytesStart, name: &str) -> usize {
    match tag.try_get_attribute(name) {
        Ok(None) => 1,
        Ok(Some(stated)) => stated
            .value
            .parse()
            .map_or(usize::MAX, |count: usize| count.max(1)),
        Err(_) => usize::MAX,
    }
}

/// How far a sheet has been read, and how much of that is in use.
#[derive(Default)]
struct Extent {
    row: usize,
    row_repeats: usize,
    column: usize,
    width: usize,
    area: usize,
}

impl Extent {
    fn begin_row(&mut self, repeats: usize) {
        self.row = self.row.saturating_add(repeats);
        self.row_repeats = repeats;
        self.column = 0;
    }

    /// Takes in the latest cell, which is filled, and returns the number of cells that this adds.
    fn grow(&mut self) -> usize {
        self.width = self.width.max(self.column);
        let area = self.row.saturating_mul(self.width);
        area - std::mem::replace(&mut self.area, area)
    }
}
