//! Punctuated text, a paragraph a turn.

use juncture_transcript::{Word, clean_words, verbatim_words};

use super::{Output, Writer, joined};

pub const CLEAN: Writer = Writer {
    flag: "clean",
    name: "Punctuated text without edits and fillers",
    extension: "txt",
    write: |output| Ok(write(output, |words| joined(clean_words(words))).into_bytes()),
};

pub const VERBATIM: Writer = Writer {
    flag: "verbatim",
    name: "Punctuated text with every word",
    extension: "txt",
    write: |output| Ok(write(output, |words| joined(verbatim_words(words))).into_bytes()),
};

fn write(output: &Output, sentence_of: fn(&[Word]) -> String) -> String {
    let labels = output.line_labels();
    let mut out = String::new();
    let mut speaker = None;
    let mut is_ended = false;
    for unit in output.transcript.units() {
        let opens_turn = speaker != Some(unit.speaker) || is_ended;
        is_ended |= unit.ends_turn(output.transcript);
        let sentence = sentence_of(unit.of(output.transcript));
        if sentence.is_empty() {
            continue;
        }
        is_ended = unit.ends_turn(output.transcript);
        if opens_turn {
            if speaker.is_some() {
                out += "\n\n";
            }
            out += &format!("{}:", labels[unit.speaker]);
            speaker = Some(unit.speaker);
        }
        out += &format!(" {sentence}");
    }
    if speaker.is_some() {
        out.push('\n');
    }
    out
}
