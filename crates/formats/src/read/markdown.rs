//! Markdown, whose text may be in any of the text formats. Each line keeps its number, for the messages.

use std::ops::Range;

use anyhow::Result;
use pulldown_cmark::{Event, LinkType, Options, Parser, Tag, TagEnd};

use crate::parsed::{Certainty, Input, Parsed, Place, Reader};
use crate::report::Report;
use crate::text::{quoted, share};

pub const READER: Reader = Reader {
    name: "Markdown",
    extensions: &["md", "markdown"],
    probe,
    read,
};

const LINES_PROBED: usize = 60;
/// These stand around a link's text while a line is put together.
const LINK_START: char = '\u{e000}';
const LINK_END: char = '\u{e001}';

/// Text that was copied from a chat program has its names in bold type, whatever the file is called.
fn probe(input: &Input) -> Certainty {
    let is_styled = |(_, line): (Place, &str)| {
        line.starts_with("![")
            || line
                .strip_prefix("**")
                .is_some_and(|rest| rest.contains("**"))
    };
    let is_markdown = READER.extensions.contains(&input.extension)
        || share(input.lines().take(LINES_PROBED), is_styled) >= 0.2;
    // Bytes that are not decoded yet have no text, and the text that this reader makes has no bytes.
    Certainty::Sure.when(!input.text.is_empty() && !input.bytes.is_empty() && is_markdown)
}

fn read(input: &Input, report: &mut Report) -> Result<Parsed> {
    let options = Options::ENABLE_TABLES
        | Options::ENABLE_STRIKETHROUGH
        | Options::ENABLE_YAML_STYLE_METADATA_BLOCKS;
    let mut page = Page::new(input.text);
    let mut events = Parser::new_ext(input.text, options).into_offset_iter();
    while let Some((event, range)) = events.next() {
        let source = &input.text[range.clone()];
        match event {
            // Lines between two rules are settings only at the top of a file.
            Event::Start(tag @ (Tag::Image { .. } | Tag::MetadataBlock(_))) => {
                let is_a_picture = matches!(tag, Tag::Image { .. });
                events.find(|(event, _)| *event == Event::End(tag.to_end()));
                if is_a_picture || range.start == 0 {
                    let what = if is_a_picture {
                        "a picture"
                    } else {
                        "the front matter"
                    };
                    let place = Place::Line(page.line_at(range.start) + 1);
                    report.left_out(format!("{place}, which is {what}: {}", quoted(source)));
                    page.cover(range);
                } else {
                    page.write(range.start, source);
                }
            }
            Event::Start(tag) => page.open(&tag, source, range.start),
            Event::End(TagEnd::Link) => page.close_link(range),
            Event::End(TagEnd::TableCell) => page.write(range.start, "\t"),
            Event::End(TagEnd::BlockQuote(_)) => page.quote_depth -= 1,
            // Words in angle brackets look like HTML, so the marks of plain text decide about them.
            Event::Text(text) | Event::Code(text) | Event::Html(text) | Event::InlineHtml(text) => {
                page.write(range.start, &text)
            }
            _ => {}
        }
    }
    Ok(Parsed::Text(page.finish()))
}

struct Page<'a> {
    source: &'a str,
    line_starts: Vec<usize>,
    /// A line is `None` if the parser has said nothing about it.
    lines: Vec<Option<String>>,
    quote_depth: usize,
    /// What the open link ends in.
    link_end: char,
}

impl<'a> Page<'a> {
    fn new(source: &'a str) -> Self {
        let after_line_ends = source.match_indices('\n').map(|(at, _)| at + 1);
        let line_starts: Vec<usize> = [0].into_iter().chain(after_line_ends).collect();
        Self {
            source,
            lines: vec![None; line_starts.len()],
            line_starts,
            quote_depth: 0,
            link_end: LINK_END,
        }
    }

    fn line_at(&self, at: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= at) - 1
    }

    fn write(&mut self, at: usize, text: &str) {
        let (first, last) = (self.line_at(at), self.lines.len() - 1);
        let quote = if self.quote_depth > 0 { "> " } else { "" };
        for (part, line) in text
            .split('\n')
            .zip(first..)
            .filter(|(part, _)| !part.is_empty())
        {
            *self.lines[line.min(last)].get_or_insert_with(|| quote.to_owned()) += part;
        }
    }

    fn cover(&mut self, range: Range<usize>) {
        let lines = self.line_at(range.start)..=self.line_at(range.end - 1);
        for line in &mut self.lines[lines] {
            line.get_or_insert_default();
        }
    }

    /// Headings, lists and quotations keep the signs by which the reader of text knows them.
    fn open(&mut self, tag: &Tag, source: &str, at: usize) {
        match tag {
            // A single `#` would start a comment.
            Tag::Heading { level, .. } if source.starts_with('#') => {
                self.write(at, &format!("{} ", "#".repeat((*level as usize).max(2))))
            }
            Tag::Item => {
                let marker = source.split_whitespace().next().unwrap_or_default();
                let marker = if marker.len() > 1 { marker } else { "-" };
                self.write(at, &format!("{marker} "));
            }
            Tag::BlockQuote(_) => self.quote_depth += 1,
            // `[SPEAKER_00]` is such a link wherever another line has one word after `[SPEAKER_00]:`.
            Tag::Link {
                link_type: LinkType::Shortcut,
                ..
            } => {
                self.link_end = ']';
                self.write(at, "[");
            }
            Tag::Link { .. } => {
                self.link_end = LINK_END;
                self.write(at, &LINK_START.to_string());
            }
            _ => {}
        }
    }

    fn close_link(&mut self, range: Range<usize>) {
        self.write(range.end - 1, &self.link_end.to_string());
    }

    /// The parser swallows `[Ann]: Yes.` as a link's definition, so that is put back unless it holds an address.
    fn finish(self) -> String {
        let mut text = String::with_capacity(self.source.len());
        for (line, source) in self.lines.into_iter().zip(self.source.lines()) {
            match line {
                Some(line) => text += &without_links(line.strip_suffix('\t').unwrap_or(&line)),
                None if source.trim_start().starts_with('[') && !source.contains('/') => {
                    text += source
                }
                None => {}
            }
            text.push('\n');
        }
        text
    }
}

/// A link's text is part of the sentence. Round brackets that hold only links are a reference, and become square ones.
fn without_links(line: &str) -> String {
    let is_a_reference = |inside: &str| {
        let mut between_links = inside.split([LINK_START, LINK_END]).step_by(2);
        inside.contains(LINK_START)
            && between_links.all(|text| !text.contains(char::is_alphanumeric))
    };
    let mut parts = line.split('(');
    let mut text = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        text += &match part.split_once(')') {
            Some((inside, after)) if is_a_reference(inside) => format!("[{inside}]{after}"),
            _ => format!("({part}"),
        };
    }
    text.replace([LINK_START, LINK_END], "")
}
