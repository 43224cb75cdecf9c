//! Praat's TextGrid, in its long, short, chronological and binary forms.

mod binary;
mod labels;
mod text;
mod tokens;

use anyhow::Result;
use juncture_transcript::{Grid, Interval, OriginalFile, Tier};

use self::labels::is_possible;
use crate::limits;
use crate::parsed::{Certainty, FileTier, Input, Parsed, Reader, Tiers};
use crate::report::Report;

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
    for tier in &mut grid.tiers {
        tier.labels.sort_by(|a, b| a.start.total_cmp(&b.start));
    }
    Ok(Parsed::Tiers(tiers_of(grid)))
}

pub fn tiers_of(grid: Grid) -> Tiers {
    let tiers = grid.tiers.iter().map(|tier| FileTier {
        tier: without_blanks(tier),
        ..FileTier::default()
    });
    Tiers {
        tiers: tiers.collect(),
        media: Vec::new(),
        original: Some(OriginalFile::Praat(grid)),
    }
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
