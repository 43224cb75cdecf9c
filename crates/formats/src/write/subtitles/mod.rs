//! SRT and WebVTT, in clean text. A cue never holds words of two SUs.

mod cues;

use std::fmt::Write;

use anyhow::Result;
use juncture_transcript::Transcript;

use self::cues::{Cue, LONGEST_LINE, cues};
use super::{Output, Writer};
use crate::text::cell;
use crate::xml::escape;

pub const SRT: Writer = Writer {
    flag: "srt",
    name: "Subtitles",
    extension: "srt",
    write: |output| write_srt(output).map(String::into_bytes),
};
pub const VTT: Writer = Writer {
    flag: "vtt",
    name: "WebVTT subtitles",
    extension: "vtt",
    write: |output| write_vtt(output).map(String::into_bytes),
};

const ZERO_WIDTH_SPACE: char = '\u{200b}';

/// All cues in order of time, each with its speaker. `labels` is empty, or has the start of each speaker's cues.
fn all_cues(transcript: &Transcript, labels: &[String]) -> Vec<(usize, Cue)> {
    let mut all = Vec::new();
    for unit in transcript.units() {
        let own = cues(
            unit.of(transcript),
            labels.get(unit.speaker).map(String::as_str),
        );
        all.extend(own.into_iter().map(|cue| (unit.speaker, cue)));
    }
    all.sort_by(|(_, a), (_, b)| a.time.start.total_cmp(&b.time.start));
    all
}

fn write_srt(output: &Output) -> Result<String> {
    let label = |name: &String| {
        let name: String = cell(name)
            .to_uppercase()
            .chars()
            .take(LONGEST_LINE - 1)
            .collect();
        name + ":"
    };
    let names = output.transcript.speaker_names();
    let labels: Vec<String> = names
        .iter()
        .filter(|_| names.len() > 1)
        .map(label)
        .collect();
    let mut out = String::new();
    for ((_, cue), number) in all_cues(output.transcript, &labels).iter().zip(1..) {
        let text = without_srt_markup(&cue.lines.join("\n"));
        writeln!(out, "{number}\n{}\n{text}\n", times(cue, ','))?;
    }
    Ok(out)
}

/// SRT has no escapes, and many players show `&lt;` as it stands. So each sign is written as itself, and an invisible
/// space breaks up what a player would take for a tag, a character reference or a line of times.
fn without_srt_markup(text: &str) -> String {
    let mut safe = String::new();
    for (at, sign) in text.char_indices() {
        safe.push(sign);
        let rest = &text[at + sign.len_utf8()..];
        let starts_markup = match sign {
            '<' => rest.contains('>'),
            '{' => rest.contains('}'),
            '&' => rest
                .split_once(';')
                .is_some_and(|(name, _)| !name.contains(char::is_whitespace)),
            '\\' => rest.starts_with(['N', 'n', 'h']),
            '-' => rest.starts_with("->"),
            _ => false,
        };
        if starts_markup {
            safe.push(ZERO_WIDTH_SPACE);
        }
    }
    safe
}

fn write_vtt(output: &Output) -> Result<String> {
    let mut out = String::from("WEBVTT\n\n");
    for ((speaker, cue), number) in all_cues(output.transcript, &[]).iter().zip(1..) {
        let voice = escape(&cell(&output.transcript.speakers[*speaker].name));
        let text = escape(&cue.lines.join("\n")).replace("&quot;", "\"");
        writeln!(out, "{number}\n{}\n<v {voice}>{text}\n", times(cue, '.'))?;
    }
    Ok(out)
}

fn times(cue: &Cue, decimal_mark: char) -> String {
    let [start, end] = [cue.time.start, cue.time.end].map(|time| clock(time, decimal_mark));
    format!("{start} --> {end}")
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
