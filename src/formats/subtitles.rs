//! SRT and WebVTT, read and written, and Audacity's labels.

use std::fmt::Write;

use anyhow::{Context, Result, ensure};

use super::bracket;
use super::text::{MAX_SECONDS, cell, quoted};
use super::utterances::{self, Utterance, span};
use super::xml::escape;
use crate::transcript::{Transcript, clean_words};

pub fn recognizes(text: &str) -> bool {
    text.trim_start().starts_with("WEBVTT") || text.lines().filter(|line| !line.trim().is_empty()).take(5).any(is_timing)
}

fn is_timing(line: &str) -> bool {
    line.split_once("-->").is_some_and(|(start, _)| {
        start.contains(':') && start.trim().starts_with(|c: char| c.is_ascii_digit()) && !start.trim().contains(' ')
    })
}

fn clock(text: &str) -> Result<f64> {
    let parts: Option<Vec<f64>> =
        text.split(':').map(|part| part.replace(',', ".").parse().ok().filter(|value| *value >= 0.0)).collect();
    let time =
        parts.filter(|parts| (2..=3).contains(&parts.len())).map(|parts| parts.iter().fold(0.0, |time, part| time * 60.0 + part));
    time.filter(|time| *time <= MAX_SECONDS).with_context(|| format!("{} is not a time such as 00:01:02,500", quoted(text)))
}

pub fn read(text: &str) -> Result<Transcript> {
    let lines: Vec<&str> = text.lines().map(str::trim).collect();
    let is_vtt = text.trim_start().starts_with("WEBVTT");
    let mut utterances: Vec<Utterance> = Vec::new();
    let mut shown_before: Vec<String> = Vec::new();
    // YouTube's captions time single words, and show each line again in the cues after it.
    let rolls = is_vtt && text.contains("><c>");
    for (index, line) in lines
        .iter()
        .enumerate()
        .filter(|(_, line)| line.contains("-->") && (is_timing(line) || line.starts_with(|c: char| c.is_ascii_digit())))
    {
        let (start, rest) = line.split_once("-->").unwrap_or_default();
        let time = || span(clock(start.trim())?, clock(rest.split_whitespace().next().unwrap_or(""))?);
        let time = time().with_context(|| format!("line {}", index + 1))?;
        let after = &lines[index + 1..];
        let until_next = after.iter().position(|line| is_timing(line)).unwrap_or(after.len());
        let named = until_next < after.len()
            && until_next > 0
            && (after[until_next - 1].parse::<u64>().is_ok() || until_next > 1 && after[until_next - 2].is_empty());
        let body = after[..until_next - usize::from(named)].iter().skip_while(|line| line.is_empty());
        let body =
            body.take_while(|line| !is_vtt || !(line.starts_with("NOTE ") || **line == "NOTE")).filter(|line| !line.is_empty());
        let mut speaker = "A".to_owned();
        let mut shown = Vec::new();
        for line in body {
            let plain = strip_markup(line, &mut speaker).split_whitespace().collect::<Vec<_>>().join(" ");
            if !(rolls && shown_before.contains(&plain)) {
                let (name, said) =
                    plain.split_once(": ").filter(|(name, _)| !is_vtt && is_label(name)).unwrap_or((&speaker, &plain));
                utterances.push(Utterance::new(name, time.clone(), said.strip_prefix("- ").unwrap_or(said)));
                speaker = name.to_owned();
            }
            shown.push(plain);
        }
        shown_before = shown;
    }
    ensure!(!utterances.is_empty() || is_vtt, "there is no cue with times such as 00:00:01,000 --> 00:00:02,000");
    utterances::to_transcript(utterances)
}

fn is_label(name: &str) -> bool {
    name.len() <= 24 && !name.contains(char::is_lowercase) && name.starts_with(char::is_alphabetic)
}

/// Removes tags and decodes entities. A voice tag sets the speaker.
fn strip_markup(line: &str, speaker: &mut String) -> String {
    const ENTITIES: [(&str, &str); 7] =
        [("&lt;", "<"), ("&gt;", ">"), ("&nbsp;", " "), ("&quot;", "\""), ("&#39;", "'"), ("&lrm;", ""), ("&amp;", "&")];
    let decoded = |text: &str| ENTITIES.iter().fold(text.to_owned(), |text, (entity, plain)| text.replace(entity, plain));
    let (mut plain, mut rest) = (String::new(), line);
    while let Some(at) = rest.find(['<', '{']) {
        plain.push_str(&rest[..at]);
        let (is_angle, inside) = (rest.as_bytes()[at] == b'<', &rest[at + 1..]);
        let tag = inside[..inside.floor_char_boundary(400)].split_once(if is_angle { '>' } else { '}' }).map(|(tag, _)| tag);
        let name = |tag: &str| tag.trim_start_matches('/').split([' ', '.']).next().unwrap_or("").to_lowercase();
        let known = |tag: &&str| {
            ["b", "i", "u", "s", "c", "v", "font", "lang", "ruby", "rt", "br"].contains(&name(tag).as_str()) || clock(tag).is_ok()
        };
        let Some(tag) = tag.filter(|tag| if is_angle { known(tag) } else { tag.starts_with('\\') }) else {
            plain.push_str(&rest[at..=at]);
            rest = inside;
            continue;
        };
        if let Some((_, voice)) = tag.split_once(' ').filter(|_| name(tag) == "v") {
            *speaker = decoded(voice.trim());
        }
        rest = &inside[tag.len() + 1..];
    }
    decoded(&(plain + rest))
}

/// A cue for each SU, in clean text.
pub fn write(transcript: &Transcript, vtt: bool) -> Result<String> {
    let clock = |time: f64| {
        let ms = (time * 1000.0).round() as u64;
        format!(
            "{:02}:{:02}:{:02}{}{:03}",
            ms / 3_600_000,
            ms / 60_000 % 60,
            ms / 1000 % 60,
            if vtt { '.' } else { ',' },
            ms % 1000
        )
    };
    let mut out = String::from(if vtt { "WEBVTT\n\n" } else { "" });
    let mut number = 0;
    for unit in transcript.units() {
        let (words, name) = (unit.of(transcript), cell(&transcript.speakers[unit.speaker].name));
        let text = cell(&clean_words(words).into_iter().map(|(_, text)| text).collect::<Vec<_>>().join(" "));
        if text.is_empty() {
            continue;
        }
        let text = match (vtt, transcript.speakers.len()) {
            (true, _) => format!("<v {}>{}", escape(&name), escape(&text).replace("&quot;", "\"")),
            // SRT has no escapes, but players show these entities as the characters.
            (false, count) => format!("{}{text}", if count > 1 { format!("{}: ", name.to_uppercase()) } else { String::new() })
                .replace('<', "&lt;")
                .replace('>', "&gt;"),
        };
        number += 1;
        writeln!(
            out,
            "{number}\n{} --> {}\n{text}\n",
            clock(words[0].start),
            clock(words[words.len() - 1].end.max(words[0].start + 0.001))
        )?;
    }
    Ok(out)
}

/// A label for each SU, in bracket notation.
pub fn write_labels(transcript: &Transcript) -> Result<String> {
    let mut out = String::new();
    for unit in transcript.units() {
        let (words, name) = (unit.of(transcript), cell(&transcript.speakers[unit.speaker].name));
        writeln!(out, "{:.6}\t{:.6}\t{name}: {}", words[0].start, words[words.len() - 1].end, bracket::line(words))?;
    }
    Ok(out)
}
