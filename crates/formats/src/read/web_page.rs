//! A web page, whose text may be in any of the text formats.

use anyhow::Result;

use crate::html::{Item, items};
use crate::parsed::{Certainty, Input, Parsed, Reader};
use crate::report::Report;
use crate::text::{is_among, quoted};
use crate::xml::root_name;

pub const READER: Reader = Reader {
    name: "Web page",
    extensions: &["html", "htm"],
    probe,
    read,
};

/// A browser does not show these.
const HIDDEN: &str = "script style title template noscript svg";
/// These are around the page's content.
const FRAME: &str = "nav header footer aside button select h1";
const BLOCKS: &str = "p div br li dl dt tr table h2 h3 h4 h5 h6 blockquote pre section article hr";

fn probe(input: &Input) -> Certainty {
    let root = root_name(input.text).unwrap_or_default().to_lowercase();
    // A part of a page may begin with any element, but so may a transcript with a tag such as `<laugh>`.
    let is_a_part = READER.extensions.contains(&input.extension)
        || (is_among(BLOCKS, &root) && input.text.contains("</"));
    let is_html = is_among("html head body", &root) || (is_a_part && !root.is_empty());
    Certainty::Sure.when(!input.bytes.is_empty() && is_html)
}

fn read(input: &Input, report: &mut Report) -> Result<Parsed> {
    let mut page = Page::default();
    let mut items = items(input.text);
    while let Some(item) = items.next() {
        match item {
            Item::Start(tag) if is_among(HIDDEN, &tag.name) => {
                _ = text_until_end(&tag.name, &mut items)
            }
            Item::Start(tag) if is_among(FRAME, &tag.name) => {
                let text = text_until_end(&tag.name, &mut items);
                if !text.is_empty() {
                    report.left_out(format!("the page's <{}>: {}", tag.name, quoted(&text)));
                }
            }
            Item::Start(tag) => page.open(&tag.name),
            Item::End(name) => page.close(&name),
            Item::Text(text) => page.write(&text),
        }
    }
    Ok(Parsed::Text(page.text))
}

/// Takes the items up to the end of the element that has just started.
fn text_until_end(name: &str, items: &mut impl Iterator<Item = Item>) -> String {
    let mut words: Vec<String> = Vec::new();
    let mut depth = 1;
    while depth > 0
        && let Some(item) = items.next()
    {
        match item {
            Item::Start(tag) => depth += usize::from(tag.name == name),
            Item::End(ended) => depth -= usize::from(ended == name),
            Item::Text(text) => words.extend(text.split_whitespace().map(str::to_owned)),
        }
    }
    words.join(" ")
}

/// A block becomes a line. A table's row does too, with tabs between its cells.
#[derive(Default)]
struct Page {
    text: String,
    cells_in_row: usize,
    is_preformatted: bool,
}

impl Page {
    fn open(&mut self, name: &str) {
        match name {
            "td" | "th" => {
                if self.cells_in_row > 0 {
                    self.text.push('\t');
                }
                self.cells_in_row += 1;
            }
            "dd" => self.text.push(' '),
            _ => self.end_block(name),
        }
        self.is_preformatted |= name == "pre";
        if is_among("h2 h3 h4 h5 h6", name) && self.cells_in_row == 0 {
            self.text += "## ";
        }
    }

    fn close(&mut self, name: &str) {
        self.is_preformatted &= name != "pre";
        self.end_block(name);
    }

    fn end_block(&mut self, name: &str) {
        if name == "tr" || name == "table" {
            self.cells_in_row = 0;
        }
        if is_among(BLOCKS, name) {
            self.text
                .push(if self.cells_in_row > 0 { ' ' } else { '\n' });
        }
    }

    fn write(&mut self, text: &str) {
        if self.is_preformatted {
            self.text += text;
            return;
        }
        for letter in text.chars() {
            if !letter.is_whitespace() {
                self.text.push(letter);
            } else if !self.text.ends_with(char::is_whitespace) {
                self.text.push(' ');
            }
        }
    }
}
