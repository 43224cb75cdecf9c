//! Juncture's bracket notation, a line an SU: `A: { well } ( I was ) + { uh } she was glad /`.

use std::fmt::Write;

use anyhow::Result;
use juncture_transcript::{Layer, Word};

use super::{Output, Writer};
use crate::markup::{braces_around, escaped, opening};

pub const WRITER: Writer = Writer {
    flag: "text",
    name: "Bracket notation",
    extension: "txt",
    write: |output| write(output).map(String::into_bytes),
};

fn write(output: &Output) -> Result<String> {
    let labels = output.line_labels();
    let mut out = String::new();
    for unit in output.transcript.units() {
        writeln!(
            out,
            "{}: {}",
            labels[unit.speaker],
            line(unit.of(output.transcript))
        )?;
    }
    Ok(out)
}

/// Some words of one speaker in bracket notation.
pub fn line(words: &[Word]) -> String {
    let texts: Vec<String> = parts(words).into_iter().map(|(_, text)| text).collect();
    texts.join(" ")
}

/// The words and marks of a [`line`], each with the layer that it shows.
pub fn parts(words: &[Word]) -> Vec<(Option<Layer>, String)> {
    let mut parts = Vec::new();
    let mut add = |layer: Option<Layer>, text: &str| parts.push((layer, text.to_owned()));
    let mut is_in_an_edit = false;
    for (index, word) in words.iter().enumerate() {
        let layer = [Layer::Filler, Layer::Edit]
            .into_iter()
            .find(|&layer| word.tags.has(layer));
        if word.tags.edit && !is_in_an_edit {
            add(Some(Layer::Edit), "(");
            is_in_an_edit = true;
        }
        let braces = braces_around(&word.tags);
        let previous = words[..index].last();
        let already_open = previous.map_or(0, |previous| shared_braces(previous, word));
        for &opened in &braces[already_open..] {
            add(layer, opening(opened));
        }
        for part in word.text.split_whitespace() {
            add(layer, &escaped(part));
        }
        let next = words.get(index + 1);
        let staying_open = next.map_or(0, |next| shared_braces(word, next));
        for _ in staying_open..braces.len() {
            add(layer, "}");
        }
        if ends_an_edit(word, &words[index + 1..]) {
            add(Some(Layer::Edit), ")");
            add(Some(Layer::Ip), "+");
            is_in_an_edit = false;
        }
        if let Some(kind) = word.tags.marks.clause_break {
            add(Some(Layer::Su), kind.mark());
        }
        if let Some(su) = word.tags.su {
            add(Some(Layer::Su), su.mark());
        }
    }
    parts
}

/// How many pairs of braces, from the outermost on, hold both of two words in a row. None crosses an SU end.
fn shared_braces(first: &Word, second: &Word) -> usize {
    if first.tags.su.is_some() {
        return 0;
    }
    let pairs = braces_around(&first.tags)
        .into_iter()
        .zip(braces_around(&second.tags));
    pairs.take_while(|(a, b)| a == b).count()
}

/// An edit goes on over the fillers inside it.
fn ends_an_edit(word: &Word, following: &[Word]) -> bool {
    if !word.tags.edit {
        return false;
    }
    let next = following.iter().find(|next| next.tags.filler.is_none());
    word.tags.ip || word.tags.su.is_some() || !next.is_some_and(|next| next.tags.edit)
}
