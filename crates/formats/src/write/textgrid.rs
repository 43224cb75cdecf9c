//! Praat's TextGrid, in its long form. A transcript that came from one gets that grid back, with our tiers added.

use std::fmt::Write;

use anyhow::Result;
use juncture_transcript::{Grid, Interval, Original, OriginalFile, Tier};

use super::{Output, Writer};
use crate::own_tiers::{made_disjoint, tiers_of};

pub const WRITER: Writer = Writer {
    flag: "textgrid",
    name: "Praat",
    extension: "TextGrid",
    write: |output| write(output).map(String::into_bytes),
};

fn write(output: &Output) -> Result<String> {
    let transcript = output.transcript;
    let grid = match transcript.original.as_deref() {
        Some(
            original @ Original {
                file: OriginalFile::Praat(grid),
                ..
            },
        ) => with_own_tiers(grid, original, output)?,
        _ => Grid {
            end: output.audio.seconds.unwrap_or_default(),
            ..new_grid(output)?
        },
    };
    grid_text(grid)
}

pub fn grid_text(mut grid: Grid) -> Result<String> {
    for label in grid.tiers.iter().flat_map(|tier| &tier.labels) {
        grid.start = grid.start.min(label.start);
        grid.end = grid.end.max(label.end);
    }
    grid.end = grid.end.max(grid.start + 0.001);

    let mut out = String::from("File type = \"ooTextFile\"\nObject class = \"TextGrid\"\n\n");
    writeln!(out, "xmin = {}\nxmax = {}", grid.start, grid.end)?;
    writeln!(
        out,
        "tiers? <exists>\nsize = {}\nitem []:",
        grid.tiers.len()
    )?;
    for (tier, number) in grid.tiers.iter().zip(1..) {
        writeln!(out, "    item [{number}]:")?;
        write_tier(&mut out, tier, &grid)?;
    }
    Ok(out)
}

fn new_grid(output: &Output) -> Result<Grid> {
    let transcript = output.transcript;
    let names: Vec<&str> = transcript
        .tiers
        .iter()
        .map(|tier| tier.name.as_str())
        .collect();
    let own = output.own_tiers(&names, None)?;
    let mut tiers: Vec<Tier> = own.into_iter().map(|own| own.tier).collect();
    for mut tier in transcript.tiers.iter().cloned() {
        if !tier.points {
            tier.labels = made_disjoint(tier.labels);
        }
        tiers.push(tier);
    }
    Ok(Grid {
        tiers,
        ..Grid::default()
    })
}

/// Our tiers take the places of those that were written last time, and new ones go last.
fn with_own_tiers(grid: &Grid, original: &Original, output: &Output) -> Result<Grid> {
    let outdated = &original.own_tiers;
    let grid = &with_users_changes(grid, &output.transcript.tiers);
    // An aligner's "Ann - words" is not written a second time, as long as it says what ours would.
    let wanted = tiers_of(output.transcript, &[], &Default::default());
    let is_a_twin = |tier: &Tier| wanted.iter().any(|own| are_alike(&own.tier, tier));
    let users_tiers = grid
        .tiers
        .iter()
        .filter(|tier| !outdated.contains(&tier.name) && !is_a_twin(tier));
    let users_names: Vec<&str> = users_tiers.map(|tier| tier.name.as_str()).collect();
    let own = output.own_tiers(&users_names, Some(original))?;
    let mut own: Vec<Tier> = own.into_iter().map(|own| own.tier).collect();

    let mut tiers = Vec::new();
    for tier in &grid.tiers {
        let namesake = own.iter().position(|own| own.name == tier.name);
        let namesake = namesake.map(|place| own.remove(place));
        if outdated.contains(&tier.name) {
            tiers.extend(namesake);
        } else {
            tiers.push(tier.clone());
        }
    }
    tiers.extend(own);
    Ok(Grid { tiers, ..*grid })
}

/// The grid with the tiers that a person has changed or added in Juncture.
fn with_users_changes(grid: &Grid, users_tiers: &[Tier]) -> Grid {
    let mut changed = grid.clone();
    // Praat allows several tiers of one name.
    let mut unclaimed = Vec::from_iter(0..grid.tiers.len());
    let mut claim = |fits: &dyn Fn(&Tier) -> bool| {
        let found = unclaimed
            .iter()
            .position(|&place| fits(&grid.tiers[place]))?;
        Some(unclaimed.remove(found))
    };
    let edited = users_tiers
        .iter()
        .filter(|tier| claim(&|old| are_alike(tier, old)).is_none());
    for mut tier in Vec::from_iter(edited.cloned()) {
        if !tier.points {
            tier.labels = made_disjoint(tier.labels);
        }
        match claim(&|old| old.name == tier.name && old.points == tier.points) {
            Some(place) => changed.tiers[place] = tier,
            None => changed.tiers.push(tier),
        }
    }
    changed
}

fn are_alike(own: &Tier, users: &Tier) -> bool {
    let filled = users.labels.iter().filter(|label| !label.label.is_empty());
    own.name == users.name && own.points == users.points && own.labels.iter().eq(filled)
}

fn write_tier(out: &mut String, tier: &Tier, grid: &Grid) -> Result<()> {
    let class = if tier.points {
        "TextTier"
    } else {
        "IntervalTier"
    };
    writeln!(
        out,
        "        class = \"{class}\"\n        name = {}",
        in_quotes(&tier.name)
    )?;
    writeln!(
        out,
        "        xmin = {}\n        xmax = {}",
        grid.start, grid.end
    )?;
    if tier.points {
        writeln!(out, "        points: size = {}", tier.labels.len())?;
        for (point, number) in tier.labels.iter().zip(1..) {
            writeln!(out, "        points [{number}]:")?;
            writeln!(out, "            number = {}", point.start)?;
            writeln!(out, "            mark = {}", in_quotes(&point.label))?;
        }
        return Ok(());
    }
    let intervals = without_gaps(&tier.labels, grid);
    writeln!(out, "        intervals: size = {}", intervals.len())?;
    for (interval, number) in intervals.iter().zip(1..) {
        writeln!(out, "        intervals [{number}]:")?;
        writeln!(out, "            xmin = {}", interval.start)?;
        writeln!(out, "            xmax = {}", interval.end)?;
        writeln!(out, "            text = {}", in_quotes(&interval.label))?;
    }
    Ok(())
}

fn without_gaps(labels: &[Interval], grid: &Grid) -> Vec<Interval> {
    let blank = |start: f64, end: f64| Interval {
        label: String::new(),
        start,
        end,
    };
    let mut intervals = Vec::new();
    let mut clock = grid.start;
    for label in labels {
        if label.start > clock {
            intervals.push(blank(clock, label.start));
        }
        intervals.push(label.clone());
        clock = clock.max(label.end);
    }
    if clock < grid.end {
        intervals.push(blank(clock, grid.end));
    }
    intervals
}

fn in_quotes(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}
