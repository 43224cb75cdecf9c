//! Excel's `.xlsx` and OpenDocument's `.ods`. One sheet becomes text with tabs, which is read like any other table.

mod grid;
mod size;
mod workbook;

use std::io::{Cursor, Read};

use anyhow::{Context, Result, ensure};
use zip::ZipArchive;

use self::workbook::{CellError, Kind, Sheet};
use super::table;
use crate::choices::{Choices, listed};
use crate::parsed::{Certainty, Input, Parsed, Reader};
use crate::report::Report;
use crate::text::quoted;

pub const READER: Reader = Reader {
    name: "Spreadsheet",
    extensions: &["xlsx", "ods"],
    probe,
    read,
};

fn probe(input: &Input) -> Certainty {
    // An archive with one of these names is ours even if it is damaged, so that the error speaks of a spreadsheet.
    let is_ours = || READER.extensions.contains(&input.extension) || kind_of(input.bytes).is_some();
    Certainty::Sure.when(input.bytes.starts_with(b"PK\x03\x04") && is_ours())
}

fn kind_of(bytes: &[u8]) -> Option<Kind> {
    const ODS_TYPE: &[u8] = b"application/vnd.oasis.opendocument.spreadsheet";
    let mut archive = ZipArchive::new(Cursor::new(bytes)).ok()?;
    if archive.index_for_name("xl/workbook.xml").is_some() {
        return Some(Kind::Xlsx);
    }
    let mut stated = [0; ODS_TYPE.len()];
    archive
        .by_name("mimetype")
        .ok()?
        .read_exact(&mut stated)
        .ok()?;
    (stated == ODS_TYPE).then_some(Kind::Ods)
}

fn read(input: &Input, report: &mut Report) -> Result<Parsed> {
    let kind = kind_of(input.bytes).context("the spreadsheet is damaged or cut short")?;
    size::check(input.bytes)?;
    let mut sheets = workbook::sheets(input.bytes, kind)?;
    ensure!(!sheets.is_empty(), "the spreadsheet is empty");

    let mut choices = input.choices.clone();
    let sheet = sheets.remove(choose(&sheets, &mut choices)?);
    if !sheets.is_empty() {
        let others = Vec::from_iter(sheets.into_iter().map(|other| other.name));
        let note = format!(
            "the sheet {} was read, and not {}",
            quoted(&sheet.name),
            listed(&others)
        );
        if choices.recording == input.choices.recording {
            report.guess(format!("{note}, where no columns of speech were found"));
        } else {
            report.left_out(note);
        }
    }
    for CellError { place, error } in sheet.errors {
        let message =
            format_args!("a cell shows {error} and is left out; if it is speech, type ' before it");
        report.problem(place, message);
    }

    table::read_sheet(&sheet.text, &choices, report)
}

/// The index of the sheet to read. A sheet counts as a recording, so a person is asked if several may hold speech.
///
/// A choice that names a sheet is used up here. Any other is left for the table's column of recordings.
fn choose(sheets: &[Sheet], choices: &mut Choices) -> Result<usize> {
    let index_of = |name: &str| sheets.iter().position(|sheet| sheet.name == name);
    if let Some(index) = choices.recording.as_deref().and_then(index_of) {
        choices.recording = None;
        return Ok(index);
    }
    let is_a_table = |sheet: &&Sheet| table::certainty(&sheet.text) >= Certainty::Likely;
    let mut candidates = Vec::from_iter(sheets.iter().filter(is_a_table));
    if candidates.is_empty() {
        candidates = sheets.iter().collect();
    }
    let name = match candidates[..] {
        [only] => &only.name,
        _ => choices.recording(candidates.iter().map(|sheet| sheet.name.as_str()))?,
    };
    index_of(name).context("the sheet has no name")
}
