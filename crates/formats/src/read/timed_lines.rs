//! Lines that start with two times: Audacity's labels, Whisper's screen output, TIMIT, HTK, Fisher and Santa Barbara.

use std::ops::Range;

use anyhow::Result;

use crate::clock::{time, time_range};
use crate::limits;
use crate::names::{SpeakerNames, is_name_like};
use crate::parsed::{Certainty, Input, Parsed, Place, Reader, Speech, Turn};
use crate::report::Report;
use crate::rows::{TimedText, turns_of};
use crate::text::share;
use crate::units::{SECONDS, to_seconds};

pub const READER: Reader = Reader {
    name: "Timed lines",
    extensions: &["wrd", "trn"],
    probe,
    read,
};

const TIMIT_RATE: f64 = 16_000.0;
const LINES_PROBED: usize = 60;
/// The times are looked for in so many bytes of a line.
const LONGEST_HEAD: usize = 100;

struct Timed<'a> {
    /// A name before the times.
    speaker: &'a str,
    time: Range<f64>,
    /// The times are bare numbers, whose unit is open.
    is_bare: bool,
    text: &'a str,
}

fn next_field(text: &str) -> (&str, &str) {
    let text = text.trim_start();
    text.split_once(char::is_whitespace).unwrap_or((text, ""))
}

/// `1.5 2.5 text`, `0:01 - 0:05 text` or `[0:01 --> 0:05] text`.
fn times_first(line: &str) -> Option<Timed<'_>> {
    let line = line.trim_start();
    let (first, after_first) = next_field(line);
    let (second, after_second) = next_field(after_first);
    let found = |head: &str, time: Range<f64>, text| Timed {
        speaker: Turn::NAMELESS,
        time,
        is_bare: !head.contains([':', 's']),
        text,
    };
    if let (Some(start), Some(end)) = (time(first), time(second))
        && first.contains(':') == second.contains(':')
    {
        return Some(found(first, start..end, after_second));
    }
    let bracketed = line
        .strip_prefix(['[', '('])
        .and_then(|rest| rest.split_once([']', ')']));
    let after_third = next_field(after_second).1;
    let spaced = (&line[..line.len() - after_third.len()], after_third);
    for (head, text) in bracketed.into_iter().chain([(first, after_first), spaced]) {
        let head = head.trim().trim_end_matches(':');
        if let Some(time) = time_range(&head.replacen(", ", "-", 1)) {
            return Some(found(head, time, text.trim_start_matches(':')));
        }
    }
    None
}

fn timed(line: &str) -> Option<Timed<'_>> {
    if let Some(found) = times_first(line) {
        return Some(found);
    }
    let head = &line[..line.floor_char_boundary(LONGEST_HEAD)];
    let starts_a_time = |&at: &usize| {
        head[at + 1..].starts_with(|c: char| c.is_ascii_digit() || c == '[' || c == '(')
    };
    let spaces = head.match_indices([' ', '\t']).map(|(at, _)| at);
    for at in spaces
        .filter(starts_a_time)
        .take(3)
        .collect::<Vec<_>>()
        .into_iter()
        .rev()
    {
        let speaker = line[..at]
            .trim()
            .trim_end_matches(':')
            .trim_matches(['[', ']']);
        let is_a_name = is_name_like(speaker) || !speaker.contains(' ');
        // Two whole numbers after a word may well be spoken.
        let is_precise = next_field(&line[at..]).0.contains(['.', ':']) || line.contains('\t');
        if let Some(found) = times_first(&line[at..])
            && is_a_name
            && is_precise
            && found.time.start <= found.time.end
        {
            return Some(Timed { speaker, ..found });
        }
    }
    None
}

/// Fisher's comments, Audacity's lines of frequencies, and the frame of HTK's master label file.
fn is_comment(line: &str) -> bool {
    line.starts_with(['#', '\\'])
        || line.trim() == "."
        || (line.starts_with("\"*/") && line.ends_with('"'))
}

fn probe(input: &Input) -> Certainty {
    let lines = input
        .lines()
        .map(|(_, line)| line)
        .filter(|line| !is_comment(line));
    let found: Vec<Option<Timed>> = lines.take(LINES_PROBED).map(timed).collect();
    let timed: Vec<&Timed> = found.iter().flatten().collect();
    let has_words = |line: &&Timed| line.text.contains(char::is_alphabetic);
    let is_forward = |line: &&Timed| line.time.start <= line.time.end;
    let goes_on_with_a_number = |line: &&Timed| time(next_field(line.text).0).is_some();
    if 2 * timed.len() <= found.len()
        || share(&timed, has_words) < 0.3
        || share(&timed, is_forward) < 0.7
        || share(&timed, goes_on_with_a_number) > 0.5
    {
        return Certainty::No;
    }
    // With a name first, the lines may well be those of a format that says more.
    match share(&timed, |line| line.speaker.is_empty()) > 0.5 {
        true => Certainty::Likely,
        false => Certainty::Possible,
    }
}

fn read(input: &Input, report: &mut Report) -> Result<Parsed> {
    limits::ROWS.check_count(input.lines())?;
    let mut rows: Vec<TimedText> = Vec::new();
    let mut is_bare = true;
    for (place, line) in input.lines().filter(|(_, line)| !is_comment(line)) {
        if let Some(found) = timed(line) {
            is_bare &= found.is_bare;
            rows.push(TimedText::new(
                found.speaker,
                found.text.trim(),
                found.time.start,
                found.time.end,
                place,
            ));
        } else if rows.is_empty() {
            report.problem(
                place,
                "the line stands before the first time, so it was taken for a title",
            );
        } else {
            add_untimed(line, place, &mut rows, report);
        }
    }
    take_names(&mut rows);
    let mut turns = turns_of(rows, report);
    if is_bare {
        let usual = if input.extension == "wrd" {
            TIMIT_RATE
        } else {
            SECONDS
        };
        to_seconds(&mut turns, usual, input.choices, report);
    }
    Ok(Parsed::Turns(Speech::new(turns)))
}

/// A line without times goes on with the one before it, unless it has a damaged time.
fn add_untimed(line: &str, place: Place, rows: &mut Vec<TimedText>, report: &mut Report) {
    let (first, rest) = next_field(line);
    let (second, text) = next_field(rest);
    let has_a_fraction = |field: &str| time(field).is_some() && field.contains(['.', ',', ':']);
    let is_a_cell = time(first).is_some() && (line.contains('\t') || rest.trim().is_empty());
    if is_a_cell
        || has_a_fraction(first)
        || has_a_fraction(second)
        || first.eq_ignore_ascii_case("nan")
    {
        report.problem(
            place,
            "one of its two times cannot be read, so it is estimated",
        );
        let lacks_one = !second.eq_ignore_ascii_case("nan")
            && second.contains(char::is_alphabetic)
            && !second.contains(|c: char| c.is_ascii_digit());
        let text = if lacks_one { rest } else { text };
        rows.push(TimedText::new(
            Turn::NAMELESS,
            text,
            time(first),
            time(second),
            place,
        ));
    } else if let Some(last) = rows.last_mut() {
        last.piece.word.text += &format!(" {}", line.trim());
    }
}

/// A name holds until the next.
fn take_names(rows: &mut [TimedText]) {
    let cast = SpeakerNames::of(rows.iter().map(|row| row.piece.word.text.as_str()));
    let mut current = Turn::NAMELESS.to_owned();
    for row in rows {
        cast.settle_speaker(
            &mut row.speaker,
            Some(&mut row.piece.word.text),
            &mut current,
        );
    }
}
