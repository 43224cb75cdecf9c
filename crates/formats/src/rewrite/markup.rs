//! XML and HTML: the text between the tags, and then the values of attributes.

use std::ops::Range;

use super::rewriting::Rewriting;
use super::view::{SEAM, View};

/// No word runs across a tag of these.
const BLOCKS: [&str; 16] = [
    "p",
    "h",
    "br",
    "cr",
    "tab",
    "s",
    "tc",
    "td",
    "th",
    "tr",
    "si",
    "c",
    "li",
    "div",
    "line-break",
    "ANNOTATION",
];
/// Values that start so are a format's own names for things.
const SYNTAX: [&str; 7] = [
    "http://schemas.",
    "http://www.w3.org/",
    "http://purl.",
    "http://www.mpi.nl/",
    "urn:",
    "application/",
    "audio/",
];

pub fn rewrite(file: &str, rewriting: &Rewriting) -> String {
    let file = rewriting.through(file, &text_view(file));
    rewriting.through(&file, &attribute_view(&file))
}

/// The same XML for writing in UTF-8.
pub fn declared_as_utf8(file: &str) -> String {
    match file
        .trim_start()
        .strip_prefix("<?xml ")
        .and_then(|rest| rest.split_once("?>"))
    {
        Some((declaration, rest))
            if declaration.contains("encoding")
                && !declaration.to_uppercase().contains("UTF-8") =>
        {
            format!(r#"<?xml version="1.0" encoding="UTF-8"?>{rest}"#)
        }
        _ => file.to_owned(),
    }
}

/// The places of the tags. What a comment or a CDATA section holds counts as text.
fn tags(file: &str) -> Vec<Range<usize>> {
    let mut tags: Vec<Range<usize>> = Vec::new();
    for (start, _) in file.match_indices('<') {
        let rest = &file[start + 1..];
        let is_inside_one = tags.last().is_some_and(|last| start < last.end);
        if is_inside_one || !rest.starts_with(|c: char| c.is_alphabetic() || "/?".contains(c)) {
            continue;
        }
        let mut quote = None;
        let end = rest.bytes().position(|byte| {
            match quote {
                None if byte == b'"' || byte == b'\'' => quote = Some(byte),
                Some(open) if byte == open => quote = None,
                _ => {}
            }
            byte == b'<' || (byte == b'>' && quote.is_none())
        });
        if let Some(end) = end.filter(|&end| rest[end..].starts_with('>')) {
            tags.push(start..start + end + 2);
        }
    }
    tags
}

fn text_view(file: &str) -> View {
    let mut view = View::default();
    let mut from = 0;
    for tag in tags(file) {
        let between = &file[from..tag.start];
        if !between.trim().is_empty() {
            view.push_text(file, from..tag.start);
        } else if !between.is_empty() && !view.text.ends_with(char::is_whitespace) {
            view.push_gap(" ");
        }
        let name = file[tag.clone()]
            .trim_start_matches(['<', '/'])
            .split([' ', '/', '>', '\n'])
            .next()
            .unwrap_or_default();
        if BLOCKS.contains(&name.rsplit(':').next().unwrap_or(name)) {
            if !view.text.ends_with('\n') {
                view.push_gap("\n");
            }
        } else if !view.text.ends_with(SEAM) && !view.text.ends_with(char::is_whitespace) {
            view.push_gap(SEAM);
        }
        from = tag.end;
    }
    view.push_text(file, from..file.len());
    view
}

fn attribute_view(file: &str) -> View {
    let mut view = View::default();
    for tag in tags(file) {
        let mut at = tag.start;
        while let Some(open) = file[at..tag.end].find(['"', '\'']) {
            let start = at + open + 1;
            let Some(length) = file[start..tag.end].find(&file[start - 1..start]) else {
                break;
            };
            if !is_syntax(&file[start..start + length]) {
                view.push_text(file, start..start + length);
                view.push_gap("\n");
            }
            at = start + length + 1;
        }
    }
    view
}

/// Times, identifiers such as `ts12` and `00A1FE`, and the names of schemas.
fn is_syntax(value: &str) -> bool {
    let is_a_code = value.contains(|c: char| c.is_ascii_digit())
        && value
            .trim_start_matches("ts")
            .chars()
            .all(|c| c.is_ascii_hexdigit() || "{}-.:".contains(c));
    is_a_code || SYNTAX.iter().any(|start| value.starts_with(start))
}
