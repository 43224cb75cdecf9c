//! Word's `.docx` and OpenDocument's `.odt`: a zip archive with the text in one XML file.

use std::io::{Cursor, Read};

use anyhow::{Context, Result, ensure};
use quick_xml::events::Event;
use zip::ZipArchive;

use crate::foreign::ARCHIVE;
use crate::parsed::{Certainty, Input, Parsed, Reader};
use crate::report::Report;
use crate::xml::MAX_DEPTH;

pub const READER: Reader = Reader {
    name: "Word or OpenDocument",
    extensions: &["docx", "odt"],
    probe,
    read,
};

const MAX_UNPACKED_MEGABYTES: u64 = 50;
const WORD_TEXT: &str = "word/document.xml";
const OPEN_TEXT: &str = "content.xml";
/// Deleted text, comments, footnotes, tab stops, and second copies for older programs.
const SKIPPED: [&str; 9] = [
    "del",
    "moveFrom",
    "Fallback",
    "pPr",
    "annotation",
    "tracked-changes",
    "note",
    "instrText",
    "drawing",
];

fn probe(input: &Input) -> Certainty {
    Certainty::Sure.when(input.bytes.starts_with(b"PK\x03\x04"))
}

fn read(input: &Input, _: &mut Report) -> Result<Parsed> {
    let mut archive = ZipArchive::new(Cursor::new(input.bytes))
        .context("the document is no zip archive, or is damaged")?;
    let name = [WORD_TEXT, OPEN_TEXT]
        .into_iter()
        .find(|name| archive.index_for_name(name).is_some())
        .context(ARCHIVE)?;
    let limit = MAX_UNPACKED_MEGABYTES << 20;
    let too_large =
        format!("the document's text unpacks to over the limit of {MAX_UNPACKED_MEGABYTES} MB");
    let packed = archive
        .by_name(name)
        .context("the document cannot be unpacked")?;
    ensure!(packed.size() <= limit, too_large);
    // The stated size may be a lie.
    let mut xml = Vec::new();
    packed
        .take(limit + 1)
        .read_to_end(&mut xml)
        .context("the document is damaged")?;
    ensure!(xml.len() as u64 <= limit, too_large);
    text_of(&String::from_utf8_lossy(&xml), name == WORD_TEXT).map(Parsed::Text)
}

/// A paragraph becomes a line. A table's row does too, with tabs between its cells.
fn text_of(xml: &str, is_words: bool) -> Result<String> {
    let mut reader = quick_xml::Reader::from_str(xml);
    reader.config_mut().expand_empty_elements = true;
    let mut page = Page {
        is_words,
        ..Page::default()
    };
    loop {
        let event = reader.read_event().with_context(|| {
            format!(
                "the document's XML is damaged at byte {}",
                reader.error_position()
            )
        });
        match event? {
            Event::Start(tag) => page.open(tag.local_name().as_ref())?,
            Event::End(tag) => page.close(tag.local_name().as_ref()),
            Event::Text(text) => page.write(&text),
            Event::GeneralRef(name) => {
                page.write(&html_escape::decode_html_entities(&format!("&{};", &*name)))
            }
            Event::Eof => return Ok(page.text),
            _ => {}
        }
    }
}

#[derive(Default)]
struct Page {
    text: String,
    is_words: bool,
    depth: usize,
    /// The depth of the element that is being skipped.
    skipping_at: Option<usize>,
    open_cells: usize,
    /// Word keeps its text in `t` elements, and OpenDocument right in its paragraphs.
    open_texts: usize,
}

impl Page {
    fn holds_text(&self, name: &str) -> bool {
        if self.is_words {
            name == "t"
        } else {
            name == "p" || name == "h"
        }
    }

    fn open(&mut self, name: &str) -> Result<()> {
        self.depth += 1;
        ensure!(
            self.depth <= MAX_DEPTH,
            "the document is nested deeper than the limit of {MAX_DEPTH}"
        );
        if self.skipping_at.is_some() {
            return Ok(());
        }
        self.open_texts += usize::from(self.holds_text(name));
        match name {
            _ if SKIPPED.contains(&name) => self.skipping_at = Some(self.depth),
            "tc" | "table-cell" => self.open_cells += 1,
            "tab" if self.open_cells == 0 => self.text.push('\t'),
            "tab" | "s" => self.text.push(' '),
            "br" | "cr" | "line-break" => self.end_line(),
            "noBreakHyphen" => self.text.push('-'),
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, name: &str) {
        self.depth = self.depth.saturating_sub(1);
        if self.skipping_at.is_some() {
            self.skipping_at = self.skipping_at.filter(|&depth| depth <= self.depth);
            return;
        }
        self.open_texts = self
            .open_texts
            .saturating_sub(usize::from(self.holds_text(name)));
        match name {
            "p" | "h" => self.end_line(),
            "tc" | "table-cell" => {
                self.open_cells = self.open_cells.saturating_sub(1);
                self.text.push('\t');
            }
            "tr" | "table-row" => {
                self.text.pop();
                self.end_line();
            }
            _ => {}
        }
    }

    fn end_line(&mut self) {
        self.text.push(if self.open_cells > 0 { ' ' } else { '\n' });
    }

    fn write(&mut self, text: &str) {
        if self.open_texts > 0 && self.skipping_at.is_none() {
            self.text += &text.replace(['\r', '\n', '\u{a0}'], " ");
        }
    }
}
