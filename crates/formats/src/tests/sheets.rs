//! Excel's and OpenDocument's spreadsheets.

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use super::*;
use crate::Ambiguity;

fn archive(parts: &[(String, String)]) -> Vec<u8> {
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    let options = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    for (name, xml) in parts {
        writer.start_file(name, options).unwrap();
        writer.write_all(xml.as_bytes()).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

/// A workbook with the given sheets, each as its name and the XML of its rows. Style 1 is a time of day.
fn xlsx_with(sheets: &[(&str, String)], shared_text: &str, more_styles: &str) -> Vec<u8> {
    let relation = |id: &str, kind: &str, target: &str| {
        format!(
            r#"<Relationship Id="{id}" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}" Target="{target}"/>"#
        )
    };
    let (mut listed, mut relations, mut parts) = (String::new(), String::new(), Vec::new());
    for (name, rows) in sheets {
        listed += &format!(r#"<sheet name="{name}" r:id="{name}"/>"#);
        relations += &relation(name, "worksheet", &format!("worksheets/{name}.xml"));
        parts.push((
            format!("xl/worksheets/{name}.xml"),
            format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"),
        ));
    }
    let book = relation("book", "officeDocument", "xl/workbook.xml");
    let others = [
        (
            "_rels/.rels",
            format!("<Relationships>{book}</Relationships>"),
        ),
        (
            "xl/_rels/workbook.xml.rels",
            format!("<Relationships>{relations}</Relationships>"),
        ),
        (
            "xl/workbook.xml",
            format!("<workbook><sheets>{listed}</sheets></workbook>"),
        ),
        (
            "xl/sharedStrings.xml",
            format!("<sst><si><t>{shared_text}</t></si></sst>"),
        ),
        (
            "xl/styles.xml",
            format!(
                r#"<styleSheet><cellXfs><xf/><xf numFmtId="21"/>{more_styles}</cellXfs></styleSheet>"#
            ),
        ),
    ];
    parts.extend(others.map(|(name, xml)| (name.to_owned(), xml)));
    archive(&parts)
}

pub fn xlsx(sheets: &[(&str, String)]) -> Vec<u8> {
    xlsx_with(sheets, "", "")
}

/// The XML of rows that are given with `|` between their cells. A cell such as `1.5s` is stored as a time.
pub fn xlsx_rows(rows: &[&str]) -> String {
    let cell = |text: &str| match text.strip_suffix('s').map(str::parse::<f64>) {
        Some(Ok(seconds)) => format!(r#"<c s="1"><v>{}</v></c>"#, seconds / 86_400.0),
        _ if text.starts_with('#') => format!(r#"<c t="e"><v>{text}</v></c>"#),
        _ => format!(r#"<c t="inlineStr"><is><t>{text}</t></is></c>"#),
    };
    let row = |row: &&str| format!("<row>{}</row>", String::from_iter(row.split('|').map(cell)));
    rows.iter().map(row).collect()
}

fn ods(rows: &str) -> Vec<u8> {
    let parts = [
        (
            "mimetype",
            "application/vnd.oasis.opendocument.spreadsheet".to_owned(),
        ),
        ("META-INF/manifest.xml", "<manifest:manifest/>".to_owned()),
        (
            "content.xml",
            format!(r#"<table:table table:name="Talk">{rows}</table:table>"#),
        ),
    ];
    archive(&parts.map(|(name, xml)| (name.to_owned(), xml)))
}

fn ods_row(repeats: usize, cells: &[String]) -> String {
    format!(
        r#"<table:table-row table:number-rows-repeated="{repeats}">{}</table:table-row>"#,
        cells.concat()
    )
}

fn ods_cell(repeats: usize, text: &str) -> String {
    let start = format!(r#"<table:table-cell table:number-columns-repeated="{repeats}""#);
    match text {
        "" => format!("{start}/>"),
        _ if text.starts_with("PT") => {
            format!(r#"{start} office:value-type="time" office:time-value="{text}"/>"#)
        }
        _ => format!(
            r#"{start} office:value-type="string"><text:p>{text}</text:p></table:table-cell>"#
        ),
    }
}

const TALK: [&str; 3] = [
    "Speaker|Start|End|Text",
    "Ann|61.5s|63s|\"So we\nleft\"",
    "Bo|3723.25s|3724s|oh no",
];

#[test]
fn a_sheet_is_read_as_a_table_with_its_times() {
    let ods_rows = [
        ["Speaker", "Start", "End", "Text"],
        [
            "Ann",
            "PT00H01M01.5S",
            "PT00H01M03S",
            "\"So we</text:p><text:p>left\"",
        ],
        ["Bo", "PT01H02M03.25S", "PT01H02M04S", "oh no"],
    ]
    .map(|row| {
        ods_row(
            1,
            &[
                row.map(|text| ods_cell(1, text)).concat(),
                ods_cell(16_380, ""),
            ],
        )
    });
    let formatted_to_the_end = ods_row(1_048_000, &[ods_cell(16_384, "")]);
    for bytes in [
        xlsx(&[("Talk", xlsx_rows(&TALK)), ("Empty", String::new())]),
        ods(&(ods_rows.concat() + &formatted_to_the_end)),
    ] {
        let document = open("no-extension", bytes).unwrap();
        assert_eq!(gist(&document.transcript), "\"So we left\" | oh no @~61.5");
        assert_eq!(document.transcript.speakers[1].words[0].start, 3723.25);
        assert_eq!(document.report.diagnostics(), []);
    }
}

#[test]
fn one_column_is_read_as_text() {
    let bytes = xlsx(&[("Talk", xlsx_rows(&["Ann: So we left.", "Bo: Oh no."]))]);
    assert_eq!(names(&open("a.xlsx", bytes).unwrap()), ["Ann", "Bo"]);
}

#[test]
fn the_only_sheet_of_speech_is_read_and_among_several_a_person_chooses() {
    let mut sheets = vec![
        ("People", xlsx_rows(&["Code|Age", "P1|34"])),
        ("First", xlsx_rows(&TALK)),
    ];
    let document = open("a.xlsx", xlsx(&sheets)).unwrap();
    assert_note(
        &document,
        NoteKind::Guess,
        "\"First\" was read, and not \"People\"",
    );

    sheets.push(("Second", xlsx_rows(&["Speaker|Text", "Cy|how so"])));
    let error = open("a.xlsx", xlsx(&sheets)).unwrap_err();
    let offered = Ambiguity::Recordings(vec!["First".to_owned(), "Second".to_owned()]);
    assert_eq!(error.downcast_ref(), Some(&offered));
    let choices = Choices {
        recording: Some("Second".to_owned()),
        ..Choices::default()
    };
    let document = from_bytes(&xlsx(&sheets), Path::new("a.xlsx"), &choices).unwrap();
    assert_eq!(names(&document), ["Cy"]);
}

#[test]
fn a_problem_names_the_row_and_a_far_cell_costs_nothing() {
    let far = r#"<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>"#;
    let rows = xlsx_rows(&TALK) + "<row/>" + &xlsx_rows(&["Bo|3725s|3726s|#NAME?"]) + far;
    let document = open("a.xlsx", xlsx(&[("Talk", rows)])).unwrap();
    assert_eq!(document.transcript.word_count(), 5);
    assert_note(&document, NoteKind::Problem, "line 5: a cell shows #NAME?");
}

#[test]
fn a_small_file_that_would_fill_the_memory_is_refused() {
    let cells = "limit of 2000000 cells";
    refused(
        "a.ods",
        ods(&ods_row(1_000_000, &[ods_cell(16_000, "so")])),
        cells,
    );
    let far_apart = [
        ods_row(1_000_000, &[]),
        ods_row(1, &[ods_cell(90, ""), ods_cell(1, "so")]),
    ];
    refused("a.ods", ods(&far_apart.concat()), cells);

    let megabytes = "limit of 100 MB";
    refused(
        "a.ods",
        ods(&ods_row(
            10_000,
            &[ods_cell(1, r#"<text:s text:c="30000"/>"#)],
        )),
        megabytes,
    );
    let copies = r#"<row><c t="s"><v>0</v></c></row>"#.repeat(101);
    refused(
        "a.xlsx",
        xlsx_with(&[("Talk", copies)], &"a".repeat(1_000_000), ""),
        megabytes,
    );

    let long_name = format!(r#"<name val="{}"/>"#, "a".repeat(100_000));
    refused(
        "a.xlsx",
        xlsx_with(&[], "", &(long_name + &"<xf/>".repeat(2000))),
        "too many styles",
    );
}

#[test]
fn a_part_is_held_to_the_size_that_the_archive_states() {
    let with_stated_size = |size: u32| {
        let mut bytes = xlsx(&[("Talk", xlsx_rows(&TALK))]);
        let entry = memchr::memmem::find(&bytes, b"PK\x01\x02").unwrap();
        bytes[entry + 24..entry + 28].copy_from_slice(&size.to_le_bytes());
        bytes
    };
    refused("a.xlsx", with_stated_size(2_000_000_000), "limit of 100 MB");
    refused(
        "a.xlsx",
        with_stated_size(10),
        "part xl/worksheets/talk.xml",
    );
}

#[test]
fn a_damaged_or_empty_spreadsheet_is_refused() {
    let whole = xlsx(&[("Talk", xlsx_rows(&TALK))]);
    refused("a.xlsx", &whole[..200], "the spreadsheet is damaged");
    refused(
        "a.xlsx",
        xlsx(&[("Talk", "<row><c>".to_owned())]),
        "the sheet \"Talk\" is damaged",
    );
    refused("a.ods", ods(""), "the spreadsheet is empty");
}
