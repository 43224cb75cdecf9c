//! Running text, as people type it and as meeting programs export it. Names and time stamps are optional.

mod boilerplate;
mod cover;
mod line;
mod stamps;

use std::collections::HashMap;

use anyhow::Result;

use self::boilerplate::{ProseLine, is_a_hash_comment, without_boilerplate};
use self::cover::drop_cover;
use self::line::ParsedLine;
use crate::conventions::Meaning;
use crate::foreign::is_prose;
use crate::limits;
use crate::markup::HASH_COMMENT;
use crate::names::{SpeakerNames, is_name_like, is_numbered_speaker, is_said, label};
use crate::parsed::{Certainty, Input, Parsed, Reader, Speech, Turn};
use crate::report::Report;
use crate::text::{quoted, share, word_count};

pub const READER: Reader = Reader {
    name: "Text",
    extensions: &["txt", "lab"],
    probe,
    read,
};

/// A first stamp this late is a time of day.
const EARLIEST_TIME_OF_DAY: f64 = 6.0 * 3600.0;
const MOST_TITLE_LINES: usize = 30;

fn probe(input: &Input) -> Certainty {
    Certainty::Possible.when(is_prose(input))
}

fn read(input: &Input, report: &mut Report) -> Result<Parsed> {
    let mut lines = Vec::new();
    for (place, line) in input.lines() {
        limits::check_text(line)?;
        lines.extend(cut_at_names(line).into_iter().map(|part| (place, part)));
    }
    let conventions = &input.choices.conventions;
    let has_hash_comments = lines.iter().any(|(_, line)| is_a_hash_comment(line));
    let hash_is_a_comment = conventions
        .marks
        .get(HASH_COMMENT)
        .is_none_or(|&meaning| meaning == Meaning::Comment);
    let lines = without_boilerplate(lines, hash_is_a_comment, report);
    let mut entries = with_stamps(&lines);
    drop_cover(&mut entries, conventions, report);
    take_names(&mut entries);
    take_quotes_for_a_speaker(&mut entries, report);
    drop_titles(&mut entries, report);
    count_from_the_first_stamp(&mut entries, report);

    // A turn takes far more memory than its line, and nearly always holds a word.
    limits::WORDS.check_count(entries.iter().filter(|entry| !entry.text.trim().is_empty()))?;
    let mut turns: Vec<Turn> = Vec::new();
    let mut speaker = Turn::NAMELESS;
    let (mut start, mut end) = (None, None);
    let mut has_a_label = false;
    for entry in entries {
        has_a_label |= entry.name.is_some();
        speaker = entry.name.unwrap_or(speaker);
        if entry.start.or(entry.end).is_some() {
            (start, end) = (entry.start, entry.end);
        }
        if !entry.text.trim().is_empty() {
            let turn =
                Turn::saying(speaker, entry.text, entry.place).during(start.take(), end.take());
            turns.push(Turn {
                is_unlabelled: !std::mem::take(&mut has_a_label),
                ..turn
            });
        }
    }
    Ok(Parsed::Turns(Speech {
        has_hash_comments,
        ..Speech::new(turns)
    }))
}

/// Text that lost its line ends has its speakers' names in the middle, each after the end of a sentence.
fn cut_at_names(line: &str) -> Vec<&str> {
    const LONGEST_LABEL: usize = 30;
    let mut starts = Vec::new();
    let mut counts: HashMap<&str, usize> = HashMap::new();
    let sentences = line.match_indices(['.', '?', '!']).map(|(at, _)| at + 1);
    for start in std::iter::once(0).chain(sentences) {
        let head = &line[start..line.floor_char_boundary(start + LONGEST_LABEL)];
        let found = label(head).filter(|label| {
            is_name_like(label.name)
                && !is_said(label.name)
                && !label.name.contains(['.', '?', '!', ','])
        });
        if let Some(label) = found
            .filter(|label| label.rest.starts_with(' ') && (start == 0 || head.starts_with(' ')))
        {
            *counts.entry(label.name).or_default() += 1;
            starts.push((start, label.name));
        }
    }
    starts.retain(|(_, name)| counts[name] >= 2);
    if counts.values().filter(|&&count| count >= 2).count() < 2 {
        return vec![line];
    }
    let edges: Vec<usize> = [0]
        .into_iter()
        .chain(starts.iter().map(|(start, _)| *start))
        .chain([line.len()])
        .collect();
    edges
        .windows(2)
        .map(|edge| &line[edge[0]..edge[1]])
        .collect()
}

/// A clock that might be spoken is a stamp only where many lines start with one.
fn with_stamps<'a>(lines: &'a [ProseLine]) -> Vec<ParsedLine<'a>> {
    let stamped = lines
        .iter()
        .filter(|line| stamps::leading(&line.text).is_some())
        .count();
    let stamps_are_usual = stamped >= 2 && 4 * stamped >= lines.len();
    let headed = lines
        .iter()
        .filter(|line| stamps::after_a_name(&line.text).is_some())
        .count();
    let headings_are_usual = headed >= 2 || lines.len() <= 3;

    let mut entries = Vec::new();
    for line in lines {
        let (text, end) = stamps::trailing(&line.text)
            .map_or((&*line.text, None), |(text, end)| (text, Some(end)));
        let mut entry = ParsedLine {
            place: line.place,
            start: None,
            end,
            name: None,
            text,
        };
        if let Some(stamp) =
            stamps::leading(text).filter(|stamp| stamp.is_certain || stamps_are_usual)
        {
            entry.take(stamp);
        } else if let Some((name, stamp)) =
            stamps::after_a_name(text).filter(|_| headings_are_usual)
        {
            entry.name = Some(name);
            entry.take(stamp);
        }
        entries.push(entry);
    }
    entries
}

/// A name stands before a colon, or alone on its line time and again.
fn take_names(entries: &mut [ParsedLine]) {
    let unnamed = || {
        entries
            .iter()
            .filter(|entry| entry.name.is_none())
            .map(|entry| entry.text.trim())
    };
    let has_headings = entries.iter().any(|entry| entry.name.is_some());
    let cast = SpeakerNames::of(unnamed());
    let has_labels = unnamed().filter(|text| cast.label(text).is_some()).count() >= 2;
    let mut counts: HashMap<&str, usize> = HashMap::new();
    for text in
        unnamed().filter(|text| is_name_like(text) && !is_said(text) && !text.ends_with('.'))
    {
        *counts.entry(text).or_default() += 1;
    }
    let recurring: usize = counts.values().filter(|&&count| count >= 2).sum();
    let has_name_lines = !has_labels
        && !has_headings
        && 5 * recurring >= entries.len()
        && 2 * recurring <= entries.len();

    for entry in entries.iter_mut().filter(|entry| entry.name.is_none()) {
        let text = entry.text.trim();
        let recurs = counts.get(text).is_some_and(|&count| count >= 2);
        if is_numbered_speaker(text) || (has_name_lines && recurs) {
            entry.name = Some(text);
            entry.text = "";
        } else if let Some(label) = cast.label(text).filter(|_| !has_headings) {
            entry.name = Some(label.name);
            entry.text = label.rest;
            if let Some(stamp) = stamps::leading(label.rest).filter(|stamp| stamp.is_certain) {
                entry.take(stamp);
            }
        }
    }
}

/// Where nobody is named, an interview may set one side off as quotations.
fn take_quotes_for_a_speaker(entries: &mut [ParsedLine], report: &mut Report) {
    let is_quoted = |entry: &ParsedLine| entry.text.starts_with("> ");
    let quoted_share = share(entries.iter(), is_quoted);
    if entries.iter().any(|entry| entry.name.is_some()) || !(0.25..=0.75).contains(&quoted_share) {
        return;
    }
    report.guess(
        "the lines that start with > were taken for one speaker, and the others for a second",
    );
    for entry in entries {
        entry.name = Some(if is_quoted(entry) {
            "Quoted"
        } else {
            "Unquoted"
        });
    }
}

/// Short lines above the first name are a title, a date and the like.
fn drop_titles(entries: &mut [ParsedLine], report: &mut Report) {
    let Some(first_name) = entries.iter().position(|entry| entry.name.is_some()) else {
        return;
    };
    let titles = entries[..first_name]
        .iter()
        .take_while(|entry| {
            entry.text.is_empty() || (entry.start.is_none() && !is_talk(entry.text))
        })
        .count();
    let is_short = |entry: &ParsedLine| word_count(entry.text) <= 25;
    if titles > MOST_TITLE_LINES || !entries[..titles].iter().all(is_short) {
        return;
    }
    let mut texts = Vec::new();
    for entry in entries[..titles]
        .iter_mut()
        .filter(|entry| !entry.text.is_empty())
    {
        texts.push(quoted(entry.text));
        entry.text = "";
    }
    if !texts.is_empty() {
        report.guess(format!(
            "what stands above the first speaker's name was taken for a title: {}",
            texts.join(", ")
        ));
    }
}

/// No title is a question, or begins in the middle of a sentence.
fn is_talk(line: &str) -> bool {
    let begins_late = line.starts_with(|c: char| c.is_lowercase() || c == '…' || c == '.');
    word_count(line) >= 4 && (begins_late || line.ends_with('?'))
}

fn count_from_the_first_stamp(entries: &mut [ParsedLine], report: &mut Report) {
    const DAY: f64 = 24.0 * 3600.0;
    let first = entries.iter().find_map(|entry| entry.start);
    let Some(first) = first.filter(|&first| first >= EARLIEST_TIME_OF_DAY) else {
        return;
    };
    report.guess("the time stamps were taken for times of day, and are counted from the first");
    for entry in entries {
        for time in entry.start.iter_mut().chain(&mut entry.end) {
            let has_passed_midnight = *time < first - DAY / 2.0;
            *time += if has_passed_midnight {
                DAY - first
            } else {
                -first
            };
        }
    }
}
