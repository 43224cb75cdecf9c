//! Juncture's bracket notation, a line an SU: `A: { well } ( I was ) + { uh } she was glad /`.

use std::fmt::Write;

use anyhow::Result;
use juncture_transcript::Word;

use super::{Output, Writer};
use crate::markup::{braces_around, escaped, opening};

pub const WRITER: Writer = Writer {
    flag: "text",
    name: "Bracket notation",
    extension: "txt",
    write,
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
    let mut tokens: Vec<String> = Vec::new();
    let mut is_in_an_edit = false;
    for (index, word) in words.iter().enumerate() {
        if word.tags.edit && !is_in_an_edit {
            tokens.push("(".into());
            is_in_an_edit = true;
        }
        let braces = braces_around(&word.tags);
        let previous = words[..index].last();
        let already_open = previous.map_or(0, |previous| shared_braces(previous, word));
        for &opened in &braces[already_open..] {
            tokens.push(opening(opened).into());
        }
        tokens.extend(word.text.split_whitespace().map(escaped));
        let next = words.get(index + 1);
        let staying_open = next.map_or(0, |next| shared_braces(word, next));
        for _ in staying_open..braces.len() {
            tokens.push("}".into());
        }
        if ends_an_edit(word, &words[index + 1..]) {
            tokens.push(") +".into());
            is_in_an_edit = false;
        }
        if let Some(kind) = word.tags.marks.clause_break {
            tokens.push(kind.mark().into());
        }
        if let Some(su) = word.tags.su {
            tokens.push(su.mark().into());
        }
    }
    tokens.join(" ")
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
