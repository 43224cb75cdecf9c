//! NIST's CTM. The speaker stands in the channel's place.

use std::fmt::Write;

use anyhow::Result;

use super::{Output, Writer};
use crate::text::{format_seconds, token};

pub const WRITER: Writer = Writer {
    flag: "ctm",
    name: "Words and times, without tags",
    extension: "ctm",
    write: |output| write(output).map(String::into_bytes),
};

fn write(output: &Output) -> Result<String> {
    let recording = token(&output.recording());
    let mut out = String::new();
    for speaker in &output.transcript.speakers {
        let channel = token(&speaker.name);
        for word in &speaker.words {
            let start = format_seconds(word.start);
            let duration = format_seconds(word.duration());
            let text = token(&word.text).replace(';', "\\;");
            write!(out, "{recording} {channel} {start} {duration} {text}")?;
            if let Some(score) = word.recognizer_score {
                write!(out, " {}", with_two_decimals_at_least(score))?;
            }
            out.push('\n');
        }
    }
    Ok(out)
}

fn with_two_decimals_at_least(score: f64) -> String {
    let short = format!("{score:.2}");
    if short.parse() == Ok(score) {
        short
    } else {
        score.to_string()
    }
}
