//! ESPS label files, such as Buckeye's `.words`: after a header, a line gives the time at which its label ends.

use anyhow::Result;

use crate::clock::number;
use crate::markup::{Omission, Omissions};
use crate::parsed::{Certainty, Input, Parsed, Reader, Speech, Turn};
use crate::report::Report;
use crate::rows::{TimedText, turns_of};

pub const READER: Reader = Reader {
    name: "Buckeye's word labels",
    extensions: &["words"],
    probe,
    read,
};

/// A word inside one of these tags was said, as in `<LAUGH-yes>`.
const TAGS_WITH_WORDS: [&str; 5] = ["LAUGH-", "EXT-", "HES-", "NOISE-", "VOCNOISE-"];
const LONGEST_HEADER: usize = 30;

/// The end, and the label without the phones and the part of speech after it.
fn entry(line: &str) -> Option<(f64, &str)> {
    let (end, rest) = line.trim().split_once(char::is_whitespace)?;
    let rest = rest.trim_start();
    let (colour, label) = rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
    colour.parse::<i32>().ok()?;
    Some((number(end)?, label.split(';').next()?.trim()))
}

fn header_length(input: &Input) -> Option<usize> {
    let last = input
        .lines()
        .take(LONGEST_HEADER)
        .position(|(_, line)| line.trim() == "#")?;
    Some(last + 1)
}

fn probe(input: &Input) -> Certainty {
    let first = header_length(input).and_then(|length| input.lines().nth(length));
    let has_one_time =
        |line: &str| entry(line).is_some_and(|(end, _)| end.fract() != 0.0 || line.contains('.'));
    Certainty::Sure.when(first.is_some_and(|(_, line)| has_one_time(line)))
}

fn read(input: &Input, report: &mut Report) -> Result<Parsed> {
    let mut rows = Vec::new();
    let mut start = 0.0;
    let mut omissions = Omissions::default();
    for (place, line) in input.lines().skip(header_length(input).unwrap_or(0)) {
        let Some((end, label)) = entry(line) else {
            report.problem(
                place,
                "the line lacks a time, a colour or a label, so it is left out",
            );
            continue;
        };
        match spoken(label) {
            Some(text) => rows.push(TimedText::new(Turn::NAMELESS, &text, start, end, place)),
            None => omissions.add(Omission::Comment, label.to_owned()),
        }
        start = end;
    }
    omissions.report(report);
    Ok(Parsed::Turns(Speech::new(turns_of(rows, report))))
}

fn spoken(label: &str) -> Option<String> {
    let Some(inside) = label.strip_prefix(['<', '{']) else {
        return Some(label.to_owned());
    };
    let inside = inside.trim_end_matches(['>', '}']);
    // `<CUTOFF-gar=garden>` and `<ERROR-said=meant>`. A question mark stands for sounds that were not made out.
    let said = |rest: &str| {
        rest.split('=')
            .next()
            .filter(|said| said.contains(char::is_alphabetic))
            .map(str::to_owned)
    };
    if let Some(rest) = inside.strip_prefix("CUTOFF-") {
        return Some(said(rest)? + "-");
    }
    if let Some(rest) = inside.strip_prefix("ERROR-") {
        return said(rest);
    }
    let words = TAGS_WITH_WORDS
        .iter()
        .find_map(|tag| inside.strip_prefix(tag))?;
    Some(words.replace('_', " "))
}
