//! Small texts in each format. Whole files, as their programs write them, are in `tests/cases/`.

mod chat;
mod conventions;
mod documents;
mod faults;
mod limits;
mod markup;
mod nothing_dropped;
mod pages;
mod projects;
mod properties;
mod recognizers;
mod returning;
mod scheme;
mod sheets;
mod subtitles;
mod tables;
mod texts;
mod tiers;
mod timing;

use std::path::Path;

use anyhow::Result;
use juncture_transcript::Transcript;

use super::document::from_bytes;
use super::{Choices, Document, Format, NoteKind, parse, registry, unparse};

fn open(name: &str, bytes: impl AsRef<[u8]>) -> Result<Document> {
    from_bytes(bytes.as_ref(), Path::new(name), &Choices::default())
}

fn written_bytes(format: Format, transcript: &Transcript) -> Vec<u8> {
    let silence = crate::PageSound {
        time: 0.0..transcript.end() + 1.0,
        opus: Vec::new(),
        peaks: Vec::new(),
        f0: Vec::new(),
    };
    let audio = crate::LinkedAudio {
        for_a_page: Some(&silence),
        ..Default::default()
    };
    format.write(transcript, audio, Path::new("x")).unwrap()
}

fn written(flag: &str, transcript: &Transcript) -> String {
    String::from_utf8(written_bytes(Format::named(flag).unwrap(), transcript)).unwrap()
}

/// Bracket notation, then `@` and the first word's start, with `~` if it is estimated.
fn gist(transcript: &Transcript) -> String {
    let first = transcript.words().next().unwrap();
    let mark = if first.is_estimated() { "~" } else { "" };
    format!("{} @{mark}{}", unparse(transcript), first.start)
}

/// The text is read without an extension to go by, and also as Windows saves it.
#[track_caller]
fn check(text: &str, expected: &str) -> Document {
    let saved_by_windows = format!("\u{feff}{}\r\n\r\n", text.replace('\n', "\r\n"));
    let document = open("no-extension", text).unwrap();
    assert_eq!(gist(&document.transcript), expected, "{text}");
    assert_eq!(
        gist(&open("no-extension", saved_by_windows).unwrap().transcript),
        expected
    );
    document
}

#[track_caller]
fn assert_note(document: &Document, kind: NoteKind, part: &str) {
    let notes: Vec<&str> = document.report.notes_of(kind).collect();
    assert!(notes.iter().any(|note| note.contains(part)), "{notes:?}");
}

#[track_caller]
fn refused(name: &str, bytes: impl AsRef<[u8]>, cause: &str) {
    let message = format!("{:#}", open(name, bytes).unwrap_err());
    assert!(message.contains(cause), "{message}");
}

fn names(document: &Document) -> Vec<&str> {
    document
        .transcript
        .speakers
        .iter()
        .map(|speaker| speaker.name.as_str())
        .collect()
}

#[test]
fn the_docs_list_every_format() {
    let docs = include_str!("../../../../docs/formats.md");
    for reader in registry::READERS {
        let extensions: Vec<String> = reader
            .extensions
            .iter()
            .map(|extension| format!("`.{extension}`"))
            .collect();
        let row = format!("| {} | {} |", reader.name, extensions.join(", "));
        assert!(docs.contains(&row), "docs/formats.md lacks the row {row}");
    }
    for format in Format::ALL {
        assert!(
            docs.contains(&format!("| `{}` |", format.flag())),
            "docs/formats.md lacks {format:?}"
        );
    }
}
