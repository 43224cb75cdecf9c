//! Word, OpenDocument and RTF.

use std::io::{Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::*;

pub fn archive(name: &str, xml: &str) -> Vec<u8> {
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    writer
        .start_file(name, SimpleFileOptions::default())
        .unwrap();
    writer.write_all(xml.as_bytes()).unwrap();
    writer.finish().unwrap().into_inner()
}

fn words_in(bytes: impl AsRef<[u8]>) -> String {
    gist(&open("x", bytes).unwrap().transcript)
}

#[test]
fn deleted_text_and_comments_are_not_read() {
    let word = "<w:body><w:p><w:t>A: R&amp;</w:t><w:del><w:t>gone</w:t></w:del><w:t>D</w:t><w:br/><w:t>B: oh</w:t></w:p></w:body>";
    assert_eq!(words_in(archive("word/document.xml", word)), "R&D | oh @~0");
    let open = "<o:text><t:p>A: so<t:s/>we<o:annotation><t:p>check</t:p></o:annotation></t:p><t:p>B: oh</t:p></o:text>";
    assert_eq!(words_in(archive("content.xml", open)), "so we | oh @~0");
}

#[test]
fn a_documents_table_is_read_as_a_table() {
    let row = |cells: [&str; 3]| {
        format!(
            "<w:tr>{}</w:tr>",
            cells
                .map(|cell| format!("<w:tc><w:p><w:t>{cell}</w:t></w:p></w:tc>"))
                .concat()
        )
    };
    let rows = [
        ["Time", "Speaker", "Text"],
        ["0:03", "Ann", "How so?"],
        ["0:05", "Bo", "Oh, fine"],
    ]
    .map(row);
    assert_eq!(
        words_in(archive("word/document.xml", &rows.concat())),
        "How so? | Oh, fine @~3"
    );
}

/// The XML of a Word file that Juncture wrote. All its parts must be well formed.
fn text_part(bytes: &[u8]) -> String {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
    for index in 0..archive.len() {
        let xml = std::io::read_to_string(archive.by_index(index).unwrap()).unwrap();
        roxmltree::Document::parse(&xml).unwrap();
    }
    std::io::read_to_string(archive.by_name("word/document.xml").unwrap()).unwrap()
}

#[test]
fn each_kind_of_word_file_is_read_back() {
    let mut transcript =
        parse("Ann Lee: { well } ( i ) + i like R&D /\nAnn Lee: and you /?\nBo: yes /@");
    transcript.recording = "<talk> & more\u{1}".to_owned();
    for word in transcript.words_mut() {
        (word.start, word.end) = (word.start + 65.0, word.end + 65.0);
    }
    for (flag, expected) in [
        ("docx", "Well I I like R&D. And you? | Yes. @~65"),
        ("docx-clean", "I like R&D. And you? | Yes. @~65"),
        (
            "docx-tags",
            "{ well } ( i ) + i like R&D / and you /? | yes /@ @~65",
        ),
    ] {
        let plain = Format::named(flag).unwrap();
        for format in [plain, plain.with_line_numbers().unwrap()] {
            let bytes = written_bytes(format, &transcript);
            assert_eq!(text_part(&bytes).contains("lnNumType"), format != plain);
            assert_eq!(text_part(&bytes).matches("<w:p>").count(), 2);
            assert_eq!(names(&open("x", &bytes).unwrap()), ["Ann Lee", "Bo"]);
            assert_eq!(words_in(bytes), expected);
        }
    }
}

#[test]
fn invented_times_get_no_stamps() {
    let typed = open("a.txt", "A: we left /").unwrap().transcript;
    let bytes = written_bytes(Format::named("docx").unwrap(), &typed);
    assert!(!text_part(&bytes).contains("00:00"));
}

#[test]
fn rtf_is_decoded_by_its_fonts_and_escapes() {
    let text = r"{\rtf1\ansi{\fonttbl{\f0 Arial;}{\f1\fcharset204 Arial;}}{\*\generator x;}A: \'e5 {\f1\'e4\'e0} \u8364?5\par B: oh}";
    assert_eq!(words_in(text), "å да €5 | oh @~0");
}

#[test]
fn size_and_nesting_have_limits() {
    refused(
        "a.docx",
        archive("word/document.xml", &" ".repeat(51 << 20)),
        "limit of 50 MB",
    );
    refused(
        "a.docx",
        archive("word/document.xml", &"<a>".repeat(1000)),
        "nested deeper",
    );
    refused(
        "a.rtf",
        format!("{{\\rtf1{}", "{".repeat(1000)),
        "nested deeper",
    );
    refused("a.zip", archive("talk.txt", ""), "unpack it");
}
