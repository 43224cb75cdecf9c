//! A file of any format that is read.

use anyhow::Result;
use juncture_transcript::{Original, OriginalFile};

use super::model::rewrite_original;
use super::rewriting::Rewriting;
use super::{archive, json, markup, rtf};
use crate::encoding;
use crate::report::Report;
use crate::text::BYTE_ORDER_MARK;
use crate::write::textgrid::grid_text;
use crate::xml;

/// Excel's old files start so.
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";
/// A web page with one of these holds sound, in which the names are said.
const EMBEDDED_SOUND: [&[u8]; 3] = [b" data-opus=\"", b"data:audio/", b"data:video/"];

/// The file with its text rewritten, or `None` if its format does not allow that. Text comes out as UTF-8.
///
/// `original` and `encoding` are what reading the file gave.
pub fn rewrite_file(
    bytes: &[u8],
    original: Option<&Original>,
    encoding: Option<&'static encoding_rs::Encoding>,
    rewriting: &Rewriting,
) -> Result<Option<Vec<u8>>> {
    let holds = |mark: &&[u8]| memchr::memmem::find(bytes, mark).is_some();
    if bytes.starts_with(COMPOUND_FILE) || EMBEDDED_SOUND.iter().any(holds) {
        return Ok(None);
    }
    if bytes.starts_with(b"PK\x03\x04") {
        return archive::rewrite(bytes, rewriting).map(Some);
    }
    let mut text = match original
        .map(|original| rewrite_original(original, rewriting))
        .transpose()?
    {
        Some(Original {
            file: OriginalFile::Praat(grid),
            ..
        }) => grid_text(grid)?,
        Some(Original {
            file: OriginalFile::Elan(text) | OriginalFile::Chat(text),
            ..
        }) => text,
        None => {
            let text = encoding::decode(bytes, encoding, &mut Report::default())?;
            // Excel needs the mark to take a table for UTF-8.
            let was_marked = encoding_rs::Encoding::for_bom(bytes).is_some() || encoding.is_some();
            let mark = if was_marked && !text.starts_with(['{', '[', '<']) {
                BYTE_ORDER_MARK
            } else {
                ""
            };
            mark.to_owned() + &rewrite_text(&text, rewriting)
        }
    };
    if memchr::memmem::find(bytes, b"\r\n").is_some() {
        text = text.replace('\n', "\r\n");
    }
    Ok(Some(text.into_bytes()))
}

fn rewrite_text(text: &str, rewriting: &Rewriting) -> String {
    if text.starts_with("{\\rtf") {
        return rtf::rewrite(text, rewriting);
    }
    // A line of a plain transcript may start with a name in angle brackets.
    if xml::root_name(text).is_some_and(|root| text.contains(&format!("</{root}>"))) {
        return markup::rewrite(&markup::declared_as_utf8(text), rewriting);
    }
    let is_json = text.trim_start().starts_with(['{', '[']);
    is_json
        .then(|| json::rewrite(text, rewriting))
        .flatten()
        .unwrap_or_else(|| rewriting.text(text))
}
