//! What programs put around the speech in a text: line numbers, notices, and the labels of Teams' transcript pane.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use super::stamps::{after_a_name, before_a_spelled_time};
use crate::clock::clock;
use crate::names::is_name_like;
use crate::parsed::Place;
use crate::report::Report;
use crate::text::quoted;

const NOTICE_STARTS: [&str; 7] = [
    "Transcription ended after",
    "Meeting ended after",
    "This editable transcript was",
    "Transcribed by http",
    "Transcribed with noScribe",
    "This transcript was exported on",
    "AI-generated content may be",
];
const NOTICE_ENDS: [&str; 4] = [
    "started transcription",
    "stopped transcription",
    "joined the meeting",
    "left the meeting",
];

pub struct ProseLine<'a> {
    pub place: Place,
    pub text: Cow<'a, str>,
}

pub fn without_boilerplate<'a>(
    mut lines: Vec<(Place, &'a str)>,
    hash_is_a_comment: bool,
    report: &mut Report,
) -> Vec<ProseLine<'a>> {
    drop_line_numbers(&mut lines, report);
    let speakers = speakers_in_headings(&lines);
    let mut kept = Vec::new();
    for (place, line) in lines {
        if let Some(name) = heading(line).filter(|title| speakers.contains(title)) {
            let text = format!("{}:", name.trim_end_matches(':')).into();
            kept.push(ProseLine { place, text });
            continue;
        }
        let text = heading(line)
            .filter(|title| after_a_name(title).is_some())
            .unwrap_or(line.trim());
        let is_a_heading = (heading(text).is_some()
            && (hash_is_a_comment || !is_a_hash_comment(text)))
            || (kept.len() < 3 && text.ends_with("- Transcript"));
        let is_a_notice = NOTICE_STARTS.iter().any(|start| text.starts_with(start))
            || (text.len() < 80
                && !text.contains(':')
                && NOTICE_ENDS.iter().any(|end| text.ends_with(end)));
        let is_a_rule = text.len() >= 3 && text.chars().all(|c| "-=_*".contains(c));
        if is_a_notice {
            report.left_out(format!(
                "{place}, which is a program's notice: {}",
                quoted(text)
            ));
        } else if is_a_heading {
            report.left_out(format!(
                "{place}, which is a heading or a comment: {}",
                quoted(text)
            ));
        } else if !is_a_rule && !text.is_empty() {
            kept.push(ProseLine {
                place,
                text: text.into(),
            });
        }
    }
    if kept.iter().any(|line| pane_clock(&line.text).is_some()) {
        report.name_variant("Teams");
        return from_the_pane(kept);
    }
    kept
}

/// Where most headings are names that recur, a heading says who speaks next. The first may still be a title.
fn speakers_in_headings<'a>(lines: &[(Place, &'a str)]) -> HashSet<&'a str> {
    let headings: Vec<&str> = lines.iter().filter_map(|(_, line)| heading(line)).collect();
    let mut counts: HashMap<&str, usize> = HashMap::new();
    for title in headings
        .iter()
        .filter(|title| is_name_like(title) && after_a_name(title).is_none())
    {
        *counts.entry(title).or_default() += 1;
    }
    let recurring: usize = counts.values().filter(|&&count| count >= 2).sum();
    counts.retain(|title, count| {
        2 * recurring > headings.len()
            && (*count >= 2 || title.ends_with(':') || *title != headings[0])
    });
    counts.into_keys().collect()
}

fn heading(line: &str) -> Option<&str> {
    let title = line.trim().strip_prefix('#')?.trim_start_matches('#');
    title.starts_with(' ').then(|| title.trim())
}

pub fn is_a_hash_comment(line: &str) -> bool {
    line.trim_start().starts_with("# ")
}

/// An arrow points to the line that an analyst discusses.
fn after_an_arrow(text: &str) -> &str {
    let text = text.trim_start();
    let rest = ["->", "-->", "=>", "→"]
        .iter()
        .find_map(|arrow| text.strip_prefix(arrow));
    rest.unwrap_or(text).trim_start()
}

fn drop_line_numbers(lines: &mut [(Place, &str)], report: &mut Report) {
    fn numbered(line: &str) -> Option<(u32, &str)> {
        let line = after_an_arrow(line);
        let (number, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let rest = after_an_arrow(rest);
        Some((number.trim_end_matches(['.', ')', ':']).parse().ok()?, rest))
    }
    let numbers: Vec<u32> = lines
        .iter()
        .filter_map(|(_, line)| Some(numbered(line)?.0))
        .collect();
    let steps = numbers
        .windows(2)
        .filter(|pair| pair[1].checked_sub(pair[0]) == Some(1))
        .count();
    if steps == 0 || 2 * (steps + 1) <= lines.len() {
        return;
    }
    for (_, line) in lines {
        if let Some((_, rest)) = numbered(line) {
            *line = rest;
        }
    }
    report.left_out("the line numbers");
}

/// The clock of `0 minutes 3 seconds0:03`.
fn pane_clock(line: &str) -> Option<&str> {
    let spelled = line.trim_end_matches(|c: char| c.is_ascii_digit() || c == ':');
    let written = &line[spelled.len()..];
    (clock(written).is_some() && before_a_spelled_time(spelled) == Some("")).then_some(written)
}

/// A turn there is initials, the name, its time, and then each sentence under the name and a time in words.
fn from_the_pane(lines: Vec<ProseLine>) -> Vec<ProseLine> {
    let mut kept: Vec<ProseLine> = Vec::new();
    let mut name = String::new();
    for line in lines {
        if let Some(written) = pane_clock(&line.text) {
            name = kept
                .pop()
                .map(|name| name.text.into_owned())
                .unwrap_or_default();
            kept.pop_if(|initials| {
                initials.text.chars().count() <= 3 && initials.text.chars().all(char::is_uppercase)
            });
            kept.push(ProseLine {
                place: line.place,
                text: format!("{name}  [{written}]").into(),
            });
        } else if before_a_spelled_time(&line.text) != Some(&name) {
            kept.push(line);
        }
    }
    kept
}
