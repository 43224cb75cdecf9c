//! RTF, whose control words may run through a word, and which writes most letters as numbers.

use std::fmt::Write;

use super::rewriting::Rewriting;
use super::view::{SEAM, View};

pub fn rewrite(file: &str, rewriting: &Rewriting) -> String {
    let view = view_of(file);
    let mut hits = (rewriting.find)(&view.text);
    for (_, replacement) in &mut hits {
        *replacement = escaped(replacement);
    }
    view.replace(file, &hits)
}

fn escaped(text: &str) -> String {
    let mut out = String::new();
    for unit in text.encode_utf16() {
        match u8::try_from(unit).ok().filter(u8::is_ascii) {
            Some(byte) => out.push(byte.into()),
            None => _ = write!(out, "\\u{}?", unit.cast_signed()),
        }
    }
    // The braces keep it from running into a control word before it.
    format!("{{{out}}}")
}

fn view_of(file: &str) -> View {
    let page = file.split_once("\\ansicpg").map(|(_, rest)| {
        rest.split(|c: char| !c.is_ascii_digit())
            .next()
            .unwrap_or_default()
    });
    let encoding = page
        .and_then(|page| encoding_rs::Encoding::for_label(format!("windows-{page}").as_bytes()));
    let encoding = encoding.unwrap_or(encoding_rs::WINDOWS_1252);
    let mut view = View::default();
    let mut at = 0;
    while let Some(next) = file[at..].chars().next() {
        let rest = &file[at..];
        let mut length = next.len_utf8();
        let byte = rest
            .strip_prefix("\\'")
            .and_then(|hex| u8::from_str_radix(hex.get(..2)?, 16).ok());
        if let Some(byte) = byte {
            length = 4;
            view.push(&encoding.decode(&[byte]).0, at..at + length);
        } else if next == '\\' {
            let (word, number);
            (word, number, length) = control_word(rest);
            match (
                word,
                number.and_then(|number| char::from_u32(u32::from(number as u16))),
            ) {
                ("u", Some(letter)) => {
                    // A stand-in for older programs follows.
                    let after = &rest[length..];
                    length += if after.starts_with("\\'") && after.is_char_boundary(4) {
                        4
                    } else {
                        usize::from(after.starts_with('?'))
                    };
                    view.push(&letter.to_string(), at..at + length);
                }
                ("par" | "line" | "cell" | "row" | "tab" | "\n" | "\\", _) => view.push_gap("\n"),
                ("rquote", _) => view.push("’", at..at + length),
                _ if !view.text.ends_with(SEAM) => view.push_gap(SEAM),
                _ => {}
            }
        } else if !"{}\n".contains(next) {
            view.push(&rest[..length], at..at + length);
        } else if next == '}' && !view.text.ends_with(SEAM) {
            view.push_gap(SEAM);
        }
        at += length;
    }
    view
}

/// The name and the number of the control word at the start of `text`, and its length.
fn control_word(text: &str) -> (&str, Option<i32>, usize) {
    let end_of = |from: usize, holds: fn(char) -> bool| {
        text[from..]
            .find(|c| !holds(c))
            .map_or(text.len(), |length| from + length)
    };
    let name_end = end_of(1, |c| c.is_ascii_alphabetic());
    if name_end == 1 {
        let end = text.ceil_char_boundary(2);
        return (&text[1..end], None, end);
    }
    let end = end_of(name_end, |c| c.is_ascii_digit() || c == '-');
    (
        &text[1..name_end],
        text[name_end..end].parse().ok(),
        end + usize::from(text[end..].starts_with(' ')),
    )
}
