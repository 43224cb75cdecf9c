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
