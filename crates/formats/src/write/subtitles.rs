//! SRT and WebVTT: a cue for each SU, in clean text.

use std::fmt::Write;

use anyhow::Result;
use juncture_transcript::{Transcript, clean_words};

use super::{Output, Writer, joined};
use crate::text::cell;
use crate::xml::escape;

pub const SRT: Writer = Writer {
    flag: "srt",
    name: "Subtitles, a cue an SU",
    extension: "srt",
    write: write_srt,
};
pub const VTT: Writer = Writer {
    flag: "vtt",
    name: "WebVTT subtitles, a cue an SU",
    extension: "vtt",
    write: write_vtt,
};

struct Cue {
    start: f64,
    end: f64,
    speaker: String,
    text: String,
}

fn cues(transcript: &Transcript) -> Vec<Cue> {
    let mut cues = Vec::new();
    for unit in transcript.units() {
        let words = unit.of(transcript);
        let text = cell(&joined(clean_words(words)));
        if text.is_empty() {
            continue;
        }
        let start = words[0].start;
        cues.push(Cue {
            start,
            end: words[words.len() - 1].end.max(start + 0.001),
            speaker: cell(&transcript.speakers[unit.speaker].name),
            text,
        });
    }
    cues
}

fn write_srt(output: &Output) -> Result<String> {
    let mut out = String::new();
    for (cue, number) in cues(output.transcript).iter().zip(1..) {
        let text = match output.transcript.speakers.len() {
            1 => cue.text.clone(),
            _ => format!("{}: {}", cue.speaker.to_uppercase(), cue.text),
        };
        // SRT has no escapes, but players show these entities as the characters.
        let text = text.replace('<', "&lt;").replace('>', "&gt;");
        writeln!(
            out,
            "{number}\n{} --> {}\n{text}\n",
            clock(cue.start, ','),
            clock(cue.end, ',')
        )?;
    }
    Ok(out)
}

fn write_vtt(output: &Output) -> Result<String> {
    let mut out = String::from("WEBVTT\n\n");
    for (cue, number) in cues(output.transcript).iter().zip(1..) {
        let text = escape(&cue.text).replace("&quot;", "\"");
        writeln!(
            out,
            "{number}\n{} --> {}",
            clock(cue.start, '.'),
            clock(cue.end, '.')
        )?;
        writeln!(out, "<v {}>{text}\n", escape(&cue.speaker))?;
    }
    Ok(out)
}

fn clock(time: f64, decimal_mark: char) -> String {
    let milliseconds = (time * 1000.0).round() as u64;
    let seconds = milliseconds / 1000;
    format!(
        "{:02}:{:02}:{:02}{decimal_mark}{:03}",
        seconds / 3600,
        seconds / 60 % 60,
        seconds % 60,
        milliseconds % 1000
    )
}
