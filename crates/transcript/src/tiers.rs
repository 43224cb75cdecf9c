//! A user's own tiers: which labels go with a word, a person's changes, and merging two versions.

use std::collections::HashSet;

use anyhow::{Context, Result, ensure};

use super::{Interval, Step, Tier, TierChange, Transcript, Word, to_millisecond};

/// A point up to this many seconds after a word's end is the word's, as a boundary tone or a break index is.
const POINT_REACH: f64 = 0.015;
const SHORTEST_INTERVAL: f64 = 0.005;

/// A person's change to the tiers. A tier and a label are given by their places.
#[derive(Clone, Debug, PartialEq)]
pub enum TierEdit {
    Add {
        name: String,
        points: bool,
    },
    Remove(usize),
    /// Adds a label. On a tier of points it lies at the interval's start.
    Label(usize, Interval),
    /// Gives a label a new text. An empty text removes the label.
    Relabel(usize, usize, String),
    /// Moves the edges that lie at the first time to the second, as far as the other edges allow.
    Move(usize, f64, f64),
}

impl Tier {
    /// The points in a word, or the intervals that share at least half of their time or of the word's with it.
    pub fn labels_of(&self, word: &Word) -> impl Iterator<Item = &Interval> {
        let reach = if self.points { POINT_REACH } else { 0.0 };
        let (start, end) = (word.start + reach, word.end + reach);
        let first = self.labels.partition_point(|label| label.end <= start);
        let near = self.labels[first..]
            .iter()
            .take_while(move |label| label.start <= end);
        near.filter(move |label| {
            let shared = label.end.min(end) - label.start.max(start);
            !label.label.is_empty()
                && (self.points
                    || (shared > 0.0 && 2.0 * shared >= label.duration().min(end - start)))
        })
    }
}

impl Transcript {
    /// Whether a tier's labels go with a speaker's words. They do unless its name has only other speakers' names in it.
    pub fn is_about(&self, tier: &Tier, speaker: usize) -> bool {
        let is_named = |name: &str| {
            tier.name.match_indices(name).any(|(at, _)| {
                !tier.name[..at].ends_with(char::is_alphanumeric)
                    && !tier.name[at + name.len()..].starts_with(char::is_alphanumeric)
            })
        };
        is_named(&self.speakers[speaker].name)
            || !self.speakers.iter().any(|other| is_named(&other.name))
    }
}

impl TierEdit {
    /// The step that makes this change, or why it cannot be made.
    pub fn step(&self, transcript: &Transcript) -> Result<Step> {
        let mut new = transcript.tiers.clone();
        self.apply(&mut new)?;
        Ok(Step {
            label: "change to your tiers",
            tiers: Some(TierChange {
                old: transcript.tiers.clone(),
                new,
            }),
            ..Step::default()
        })
    }

    fn apply(&self, tiers: &mut Vec<Tier>) -> Result<()> {
        const GONE: &str = "the tiers have changed meanwhile";
        match self {
            Self::Add { name, points } => {
                let name = name.trim().to_owned();
                ensure!(!name.is_empty(), "a tier needs a name");
                ensure!(
                    tiers.iter().all(|tier| tier.name != name),
                    "there is a tier of that name already"
                );
                tiers.push(Tier {
                    name,
                    points: *points,
                    labels: Vec::new(),
                });
            }
            Self::Remove(tier) => {
                ensure!(*tier < tiers.len(), GONE);
                tiers.remove(*tier);
            }
            Self::Label(tier, label) => add_label(tiers.get_mut(*tier).context(GONE)?, label)?,
            Self::Relabel(tier, label, text) => {
                let labels = &mut tiers.get_mut(*tier).context(GONE)?.labels;
                labels.get_mut(*label).context(GONE)?.label = text.trim().to_owned();
                if text.trim().is_empty() {
                    labels.remove(*label);
                }
            }
            Self::Move(tier, from, to) => move_edges(
                tiers.get_mut(*tier).context(GONE)?,
                *from,
                to_millisecond(*to),
            ),
        }
        Ok(())
    }
}

/// A new interval takes only the room that the others leave around its middle.
fn add_label(tier: &mut Tier, wanted: &Interval) -> Result<()> {
    let label = wanted.label.trim().to_owned();
    ensure!(!label.is_empty(), "a label needs a text");
    let (mut start, mut end) = (
        wanted.start,
        if tier.points {
            wanted.start
        } else {
            wanted.end
        },
    );
    let middle = start.midpoint(end);
    let place = tier.labels.partition_point(|other| other.start <= middle);
    let (before, after) = (tier.labels[..place].last(), tier.labels.get(place));
    ensure!(
        before.is_none_or(|before| before.end < middle),
        "there is a label there already"
    );
    start = before.map_or(start, |before| start.max(before.end));
    end = after.map_or(end, |after| end.min(after.start));
    tier.labels.insert(place, Interval { label, start, end });
    Ok(())
}

fn move_edges(tier: &mut Tier, from: f64, to: f64) {
    let edges = tier
        .labels
        .iter()
        .flat_map(|label| [label.start, label.end]);
    let earliest = edges
        .clone()
        .filter(|&edge| edge < from)
        .fold(-SHORTEST_INTERVAL, f64::max)
        + SHORTEST_INTERVAL;
    let latest = edges.filter(|&edge| edge > from).fold(f64::MAX, f64::min) - SHORTEST_INTERVAL;
    let to = to.clamp(earliest.min(from), latest.max(from));
    for edge in tier
        .labels
        .iter_mut()
        .flat_map(|label| [&mut label.start, &mut label.end])
    {
        if *edge == from {
            *edge = to;
        }
    }
}

/// Their tiers, with all that we have added and removed since `base`. Where both have changed a label, both stay.
pub fn merged_tiers(base: &[Tier], ours: &[Tier], theirs: &[Tier]) -> Vec<Tier> {
    if ours == base {
        return theirs.to_vec();
    }
    fn keys<'a>(tiers: &'a [Tier], name: &str) -> HashSet<(&'a str, u64, u64)> {
        tiers
            .iter()
            .filter(|tier| tier.name == name)
            .flat_map(|tier| &tier.labels)
            .map(key)
            .collect()
    }
    fn key(label: &Interval) -> (&str, u64, u64) {
        (
            &label.label,
            to_millisecond(label.start).to_bits(),
            to_millisecond(label.end).to_bits(),
        )
    }
    let has = |tiers: &[Tier], name: &str| tiers.iter().any(|tier| tier.name == name);

    let mut merged = theirs.to_vec();
    // A tier that one side has removed goes, unless the other has changed it.
    merged.retain(|tier| has(ours, &tier.name) || !base.contains(tier));
    merged.extend(
        ours.iter()
            .filter(|tier| !has(theirs, &tier.name) && !base.contains(tier))
            .cloned(),
    );
    for tier in &mut merged {
        let Some(own) = ours
            .iter()
            .find(|own| own.name == tier.name)
            .filter(|_| has(theirs, &tier.name))
        else {
            continue;
        };
        let [before, now, their] = [base, ours, theirs].map(|tiers| keys(tiers, &own.name));
        tier.labels
            .retain(|label| now.contains(&key(label)) || !before.contains(&key(label)));
        let added = own
            .labels
            .iter()
            .filter(|label| !before.contains(&key(label)) && !their.contains(&key(label)));
        tier.labels.extend(added.cloned());
        tier.labels.sort_by(|a, b| a.start.total_cmp(&b.start));
    }
    merged
}
