//! Praat's TextGrid, in its long, short, chronological and binary forms.

mod binary;
mod text;
mod tokens;

use anyhow::Result;
use juncture_transcript::{Interval, OriginalFile, TYPICAL_WORD_SECONDS, Tier};

use crate::clock::MAX_SECONDS;
use crate::limits;
use crate::parsed::{Certainty, FileTier, Input, Parsed, Place, Reader, Tiers};
use crate::report::Report;
use crate::text::quoted;

pub const READER: Reader = Reader {
    name: "Praat TextGrid",
    extensions: &["TextGrid"],
    probe,
    read,
};

fn probe(input: &Input) -> Certainty {
    let says_so = |line: &str| line.contains(text::ORDINARY) || line.contains(text::CHRONOLOGICAL);
    Certainty::Sure.when(
        input.bytes.starts_with(binary::MAGIC)
            || input
                .lines()
                .take(3)
                .any(|(_, line)| says_so(line) && line.len() < 200),
    )
}

fn read(input: &Input, report: &mut Report) -> Result<Parsed> {
    // Each label stands between two quotation marks.
    limits::LABELS.check(memchr::memchr_iter(b'"', input.text.as_bytes()).count() / 2)?;
    let mut grid = match input.bytes.starts_with(binary::MAGIC) {
        true => binary::read(input.bytes, report)?,
        false => text::read(input.text, report)?,
    };
    if !is_possible(grid.start) {
        grid.start = 0.0;
    }
    if !is_possible(grid.end) {
        grid.end = grid.start;
    }
    let mut tiers = Vec::new();
    for tier in &mut grid.tiers {
        tier.labels.sort_by(|a, b| a.start.total_cmp(&b.start));
        tiers.push(FileTier {
            tier: without_blanks(tier),
            ..FileTier::default()
        });
    }
    let original = Some(OriginalFile::Praat(grid));
    Ok(Parsed::Tiers(Tiers {
        tiers,
        media: Vec::new(),
        original,
    }))
}

/// A grid may start before 0.
fn is_possible(time: f64) -> bool {
    time.abs() <= MAX_SECONDS
}

fn without_blanks(tier: &Tier) -> Tier {
    let filled = tier
        .labels
        .iter()
        .filter(|label| !label.label.trim().is_empty());
    let from_zero = |label: &Interval| Interval {
        label: label.label.clone(),
        start: label.start.max(0.0),
        end: label.end.max(0.0),
    };
    Tier {
        name: tier.name.clone(),
        points: tier.points,
        labels: filled.map(from_zero).collect(),
    }
}

/// A label whose times cannot be right is kept where the one before it ends.
fn add_label(tier: &mut Tier, times: &[f64], text: &str, place: Place, report: &mut Report) {
    let [mut start, mut end] = match (times, tier.points) {
        (&[time], true) => [time, time],
        (&[start, end], false) => [start, end],
        _ => [tokens::DAMAGED_NUMBER, tokens::DAMAGED_NUMBER],
    };
    let is_blank = text.trim().is_empty();
    if !(is_possible(start) && is_possible(end) && start <= end) {
        if is_blank {
            return;
        }
        report.problem(
            place,
            format_args!(
                "{} cannot last from {start} to {end}, so its time is estimated",
                quoted(text)
            ),
        );
        let previous_end = tier.labels.last().map_or(0.0, |last| last.end);
        if !is_possible(start) || (start > end && end > previous_end) {
            start = previous_end;
        }
        if tier.points {
            end = start;
        } else if !is_possible(end) || end < start {
            end = start + TYPICAL_WORD_SECONDS;
        }
    } else if start < -1e-6 && !is_blank {
        report.problem(
            place,
            format_args!(
                "{} starts before 0, at {start}; it is read from 0",
                quoted(text)
            ),
        );
    }
    tier.labels.push(Interval {
        label: text.to_owned(),
        start,
        end,
    });
}
