//! Audacity's labels: a label for each SU, in bracket notation.

use std::fmt::Write;

use anyhow::Result;

use super::{Output, Writer, brackets};
use crate::text::cell;

pub const WRITER: Writer = Writer {
    flag: "labels",
    name: "Audacity labels",
    extension: "txt",
    write: |output| write(output).map(String::into_bytes),
};

fn write(output: &Output) -> Result<String> {
    let transcript = output.transcript;
    let mut out = String::new();
    for unit in transcript.units() {
        let words = unit.of(transcript);
        let name = cell(&transcript.speakers[unit.speaker].name);
        let start = words[0].start;
        let end = words[words.len() - 1].end;
        writeln!(
            out,
            "{start:.6}\t{end:.6}\t{name}: {}",
            brackets::line(words)
        )?;
    }
    Ok(out)
}
