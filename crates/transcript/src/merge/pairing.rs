//! Pairs the equal words of two lists. Of several equal words, those nearest in time are paired.

use std::collections::HashMap;

use similar::DiffTag;

use crate::diff::diff;
use crate::{Timing, Word};

/// Two words that are further apart than this, in seconds, are not the same one.
const MEASURED_SLACK: f64 = 1.0;
const ESTIMATED_SLACK: f64 = 15.0;
/// Different words stand in the same place if they start within this many seconds.
const SAME_PLACE: f64 = 0.15;
/// Lists with more possible pairs than this are first cut where several words in a row are equal.
const SMALL_TABLE: usize = 10_000;
/// A stretch with more possible pairs than this, and no such words, has nothing in common.
const LARGEST_TABLE: usize = 1_000_000;
/// This many words at each end of an equal run may belong to a neighbouring change.
const UNCERTAIN_WORDS: usize = 2;
/// A pair is worth 1, and up to this much more for being near in time.
const NEARNESS: f32 = 0.1;

/// A word, as far as pairing needs it.
#[derive(Clone, Copy)]
pub struct Item {
    /// Words with the same letters have the same key.
    pub key: usize,
    /// Its start, on a clock that both lists share.
    pub time: f64,
    /// How many seconds that may be off.
    pub slack: f64,
    /// Its start in milliseconds as the file has it, if that is real.
    pub true_start: Option<u64>,
}

impl Item {
    pub fn new(word: &Word, key: usize) -> Self {
        Self {
            key,
            time: word.start,
            slack: match word.timing {
                Timing::Person | Timing::Given => MEASURED_SLACK,
                Timing::InUtterance(_) => ESTIMATED_SLACK,
                Timing::Unknown => f64::INFINITY,
            },
            true_start: word
                .starts_truly()
                .then_some((word.start * 1000.0).round() as u64),
        }
    }

    /// Whether another word stands in this one's place. An estimated time can tell so only for a word among several.
    pub fn may_replace(&self, other: &Self, is_alone: bool) -> bool {
        let slack = self.slack.max(other.slack);
        slack.is_infinite()
            || (is_alone && slack > MEASURED_SLACK)
            || (self.time - other.time).abs() < SAME_PLACE
    }

    pub fn is_near(&self, other: &Self) -> bool {
        (self.time - other.time).abs() <= self.slack + other.slack
    }
}

/// The places of two words that are the same one.
pub type Pair = (usize, usize);

pub fn pairs(ours: &[Item], theirs: &[Item]) -> Vec<Pair> {
    fill_in(
        ours,
        theirs,
        at_equal_times(ours, theirs),
        |ours, theirs| {
            let is_small = ours.len() * theirs.len() <= SMALL_TABLE;
            let certain = if is_small {
                Vec::new()
            } else {
                inside_equal_runs(ours, theirs)
            };
            fill_in(ours, theirs, certain, best_pairs)
        },
    )
}

/// Adds to some pairs those that `find` finds between them.
fn fill_in(
    ours: &[Item],
    theirs: &[Item],
    known: Vec<Pair>,
    find: impl Fn(&[Item], &[Item]) -> Vec<Pair>,
) -> Vec<Pair> {
    let mut all = Vec::new();
    let mut from = (0, 0);
    for to in known.into_iter().chain([(ours.len(), theirs.len())]) {
        if from.0 < to.0 && from.1 < to.1 {
            let found = find(&ours[from.0..to.0], &theirs[from.1..to.1]);
            all.extend(
                found
                    .into_iter()
                    .map(|(our, their)| (from.0 + our, from.1 + their)),
            );
        }
        all.push(to);
        from = (to.0 + 1, to.1 + 1);
    }
    all.pop();
    all
}

fn at_equal_times(ours: &[Item], theirs: &[Item]) -> Vec<Pair> {
    let identity = |item: &Item| Some((item.key, item.true_start?));
    let places = theirs.iter().enumerate().rev();
    let places: HashMap<_, _> = places
        .filter_map(|(place, item)| Some((identity(item)?, place)))
        .collect();
    let mut pairs: Vec<Pair> = Vec::new();
    for (our, item) in ours.iter().enumerate() {
        if let Some(&their) = identity(item).and_then(|identity| places.get(&identity))
            && pairs.last().is_none_or(|last| last.1 < their)
            && item.is_near(&theirs[their])
        {
            pairs.push((our, their));
        }
    }
    pairs
}

/// The pairs of a shortest edit, which knows nothing of times.
pub fn by_text(ours: &[Item], theirs: &[Item]) -> Vec<Pair> {
    let keys = |items: &[Item]| Vec::from_iter(items.iter().map(|item| item.key));
    let steps = diff(&keys(ours), &keys(theirs)).into_iter();
    let equal = steps.filter(|step| step.tag() == DiffTag::Equal);
    equal
        .flat_map(|step| step.old_range().zip(step.new_range()))
        .collect()
}

fn inside_equal_runs(ours: &[Item], theirs: &[Item]) -> Vec<Pair> {
    let mut pairs = Vec::new();
    for run in by_text(ours, theirs).chunk_by(|a, b| *b == (a.0 + 1, a.1 + 1)) {
        let inside = run.get(UNCERTAIN_WORDS..run.len().saturating_sub(UNCERTAIN_WORDS));
        pairs.extend(
            inside
                .unwrap_or_default()
                .iter()
                .filter(|&&(our, their)| ours[our].is_near(&theirs[their])),
        );
    }
    pairs
}

/// The most pairs that there can be, by dynamic programming.
fn best_pairs(ours: &[Item], theirs: &[Item]) -> Vec<Pair> {
    if ours.len() * theirs.len() > LARGEST_TABLE {
        return Vec::new();
    }
    // Each cell has the worth of the best pairs from there on.
    let mut worth = vec![vec![0.0_f32; theirs.len() + 1]; ours.len() + 1];
    for (row, our) in ours.iter().enumerate().rev() {
        for (column, their) in theirs.iter().enumerate().rev() {
            let mut best = worth[row + 1][column].max(worth[row][column + 1]);
            if our.key == their.key && our.is_near(their) {
                let nearness = NEARNESS / (1.0 + (our.time - their.time).abs() as f32);
                best = best.max(worth[row + 1][column + 1] + 1.0 + nearness);
            }
            worth[row][column] = best;
        }
    }
    let mut pairs = Vec::new();
    let (mut row, mut column) = (0, 0);
    while row < ours.len() && column < theirs.len() {
        if worth[row][column] == worth[row + 1][column] {
            row += 1;
        } else if worth[row][column] == worth[row][column + 1] {
            column += 1;
        } else {
            pairs.push((row, column));
            (row, column) = (row + 1, column + 1);
        }
    }
    pairs
}
