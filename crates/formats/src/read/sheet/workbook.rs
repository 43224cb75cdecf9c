//! Reads the cells of every sheet with calamine, and spells each value as a table would.

use std::io::Cursor;

use anyhow::{Context, Result};
use calamine::{Data, Ods, Reader, SheetType, Xlsx};

use super::grid::Grid;
use super::size::Totals;
use crate::clock::{MAX_SECONDS, time};
use crate::limits;
use crate::parsed::Place;
use crate::text::{cell, clock_with_decimals};
use crate::units::DAYS;

const DAMAGED: &str = "the spreadsheet is damaged";

#[derive(Clone, Copy)]
pub enum Kind {
    Xlsx,
    Ods,
}

pub struct Sheet {
    pub name: String,
    /// The cells with tabs between them. A row has the same number here as in the sheet.
    pub text: String,
    pub errors: Vec<CellError>,
}

/// A cell that shows an error such as `#NAME?`.
pub struct CellError {
    pub place: Place,
    pub error: String,
}

/// The sheets that are not empty.
pub fn sheets(bytes: &[u8], kind: Kind) -> Result<Vec<Sheet>> {
    let mut sheets = Sheets::default();
    match kind {
        Kind::Xlsx => read_xlsx(bytes, &mut sheets)?,
        Kind::Ods => read_ods(bytes, &mut sheets)?,
    }
    Ok(sheets.finished)
}

/// The cells are taken one by one, since a whole range would also hold all the empty ones between them.
fn read_xlsx(bytes: &[u8], sheets: &mut Sheets) -> Result<()> {
    let mut workbook = Xlsx::new(Cursor::new(bytes)).context(DAMAGED)?;
    let listed = workbook.sheets_metadata().to_vec();
    limits::SHEETS.check(listed.len())?;
    for sheet in listed
        .into_iter()
        .filter(|sheet| sheet.typ == SheetType::WorkSheet)
    {
        let damaged = || format!("the sheet \"{}\" is damaged", sheet.name);
        let mut cells = workbook
            .worksheet_cells_reader(&sheet.name)
            .with_context(damaged)?;
        while let Some(cell) = cells.next_cell().with_context(damaged)? {
            let (row, column) = cell.get_position();
            sheets.add(
                row as usize,
                column as usize,
                &cell.get_value().clone().into(),
            )?;
        }
        sheets.finish(sheet.name)?;
    }
    Ok(())
}

fn read_ods(bytes: &[u8], sheets: &mut Sheets) -> Result<()> {
    let mut workbook = Ods::new(Cursor::new(bytes)).context(DAMAGED)?;
    let names = workbook.sheet_names();
    limits::SHEETS.check(names.len())?;
    for name in names {
        let range = workbook.worksheet_range(&name).context(DAMAGED)?;
        let (first_row, _) = range.start().unwrap_or_default();
        for (row, column, value) in range.used_cells() {
            sheets.add(first_row as usize + row, column, value)?;
        }
        sheets.finish(name)?;
    }
    Ok(())
}

#[derive(Default)]
struct Sheets {
    finished: Vec<Sheet>,
    totals: Totals,
    /// These two belong to the sheet that is being read.
    grid: Grid,
    errors: Vec<CellError>,
}

impl Sheets {
    fn add(&mut self, row: usize, column: usize, value: &Data) -> Result<()> {
        let text = spelled(value);
        if text.is_empty() {
            return Ok(());
        }
        self.totals.add(1, text.len())?;
        if matches!(value, Data::Error(_)) {
            let place = Place::Line(row + 1);
            self.errors.push(CellError { place, error: text });
        } else {
            self.grid.add(row, column, text);
        }
        Ok(())
    }

    fn finish(&mut self, name: String) -> Result<()> {
        let text = std::mem::take(&mut self.grid).into_text(&mut self.totals)?;
        let errors = std::mem::take(&mut self.errors);
        if !text.is_empty() {
            self.finished.push(Sheet { name, text, errors });
        }
        Ok(())
    }
}

fn spelled(value: &Data) -> String {
    match value {
        // Excel stores a time as a fraction of a day, and a date as a count of days.
        Data::DateTime(days) if days.as_f64() / DAYS <= MAX_SECONDS => clock(days.as_f64() / DAYS),
        Data::DateTime(date) => {
            let (year, month, day, hour, minute, second, _) = date.to_ymd_hms_milli();
            format!("{year}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}")
        }
        Data::DurationIso(text) => time(text).map_or_else(|| cell(text), clock),
        other => cell(other.to_string().trim()),
    }
}

fn clock(seconds: f64) -> String {
    let sign = if seconds < 0.0 { "-" } else { "" };
    let text = clock_with_decimals(seconds.abs(), 3);
    format!("{sign}{}", text.trim_end_matches(".000"))
}
