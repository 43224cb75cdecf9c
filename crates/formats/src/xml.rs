//! What the XML formats share.

use std::borrow::Cow;

use anyhow::{Context, Result, ensure};
use roxmltree::{Document, Node, ParsingOptions};

use super::limits;
use super::parsed::Place;
use super::report::Report;

/// The parser recurses, so depth is checked first.
pub const MAX_DEPTH: usize = 100;

/// The name of the first element, if the text is XML or HTML.
pub fn root_name(text: &str) -> Option<&str> {
    let mut rest = text.trim_start().strip_prefix('<')?;
    while rest.starts_with(['?', '!']) {
        let end = if rest.starts_with("!--") { "-->" } else { ">" };
        rest = rest.split_once(end)?.1.split_once('<')?.1;
    }
    let name = rest
        .split(|c: char| c.is_whitespace() || c == '>' || c == '/')
        .next()?;
    name.starts_with(char::is_alphabetic).then_some(name)
}

/// Mends the two faults that scripts most often put into XML: a bare `&`, and control characters.
pub fn mended<'a>(text: &'a str, report: &mut Report) -> Cow<'a, str> {
    let text = text.trim_start();
    let is_forbidden = |c: char| c < ' ' && c != '\n' && c != '\t';
    let mut mended = String::new();
    let mut copied = 0;
    let mut line = 1;
    for (at, sign) in text.match_indices(|c| c == '&' || is_forbidden(c)) {
        if sign == "&" && (is_reference(&text[at + 1..]) || is_in_cdata(text, at)) {
            continue;
        }
        line += text[copied..at].matches('\n').count();
        let (replacement, problem) = match sign {
            "&" => (
                "&amp;",
                "a bare & is not allowed in XML, and was read as text",
            ),
            _ => (
                " ",
                "a control character is not allowed in XML, and was read as a space",
            ),
        };
        report.problem(Place::Line(line), problem);
        mended += &text[copied..at];
        mended += replacement;
        copied = at + 1;
    }
    match copied {
        0 => text.into(),
        _ => (mended + &text[copied..]).into(),
    }
}

fn is_reference(after_ampersand: &str) -> bool {
    const STARTS: [&str; 6] = ["#", "amp;", "lt;", "gt;", "quot;", "apos;"];
    STARTS
        .iter()
        .any(|start| after_ampersand.starts_with(start))
}

fn is_in_cdata(text: &str, at: usize) -> bool {
    let near = &text[text.floor_char_boundary(at.saturating_sub(1000))..at];
    near.rfind("<![CDATA[") > near.rfind("]]>")
}

pub fn parse(text: &str) -> Result<Document<'_>> {
    let tags = memchr::memchr_iter(b'<', text.as_bytes());
    limits::XML_ELEMENTS.check_count(tags.filter(|&at| !text[at..].starts_with("</")))?;
    ensure_shallow(text)?;
    ensure!(
        !text.contains("<!ENTITY"),
        "the XML defines entities of its own, which are not supported"
    );
    let options = ParsingOptions {
        allow_dtd: true,
        ..ParsingOptions::default()
    };
    Document::parse_with_options(text.trim_start(), options).context("the XML is damaged")
}

fn ensure_shallow(text: &str) -> Result<()> {
    let mut depth = 0_usize;
    for tag in text.split('<').skip(1) {
        let is_empty = tag
            .rsplit_once('>')
            .is_some_and(|(inside, _)| inside.ends_with('/'));
        if tag.starts_with('/') {
            depth = depth.saturating_sub(1);
        } else if !is_empty && !tag.starts_with(['!', '?']) {
            depth += 1;
        }
        ensure!(
            depth <= MAX_DEPTH,
            "the XML is nested deeper than the limit of {MAX_DEPTH}"
        );
    }
    Ok(())
}

/// The elements of this name, at any depth.
pub fn elements<'a, 'input>(
    node: Node<'a, 'input>,
    name: &'static str,
) -> impl Iterator<Item = Node<'a, 'input>> {
    node.descendants()
        .filter(move |node| node.has_tag_name(name))
}

/// All the text inside an element.
pub fn text_in(node: Node) -> String {
    let texts = node.descendants().filter(Node::is_text);
    texts.filter_map(|node| node.text()).collect()
}

/// An attribute that is there and not blank.
pub fn filled<'a>(node: Node<'a, '_>, name: &str) -> Option<&'a str> {
    node.attribute(name)
        .map(str::trim)
        .filter(|value| !value.is_empty())
}

/// Text for an element or a double-quoted attribute. Characters that XML forbids become spaces.
pub fn escape(text: &str) -> String {
    let is_forbidden =
        |c: char| (c.is_control() && c != '\n') || matches!(c, '\u{fffe}' | '\u{ffff}');
    text.replace(is_forbidden, " ")
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}
