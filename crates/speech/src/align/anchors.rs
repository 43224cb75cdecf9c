//! Places where the text and the sound surely meet. The search can then be made piece by piece, and cannot lose
//! its way over minutes that only one of the two has.

use juncture_learn::argmax;
use rustc_hash::FxHashMap;

use crate::networks::wav2vec2::{BLANK, Emission, SPACE};

/// The text and what was heard match where they have so many letters in a row in common.
const MATCH_LETTERS: usize = 8;
/// Letters that the text has more often than this say too little of where they are.
const MOST_PLACES: usize = 20;
/// Matches belong together if no more than so many letters lie between them, in the text and in the sound.
const GROUP_LETTERS: usize = 100;
/// An anchor has so many matches of its group on each side. A stock phrase that was said elsewhere has fewer.
const SUPPORT: usize = 20;
/// Of those, so many on each side follow letter for letter.
const EXACT_SUPPORT: usize = 4;
/// Anchors lie at least so many words apart.
const FEWEST_WORDS: usize = 30;

/// The first letter of this word sounds at this frame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Anchor {
    pub word: usize,
    pub frame: usize,
}

/// A letter that the model heard, without knowing the text.
pub struct Letter {
    label: u8,
    pub frame: usize,
}

/// Where some letters begin, among those of the text and among those that were heard.
#[derive(Clone, Copy)]
struct Match {
    written: usize,
    heard: usize,
}

pub fn heard_letters(emissions: &[Emission]) -> Vec<Letter> {
    let mut letters = Vec::new();
    let mut previous = BLANK;
    for (frame, emission) in emissions.iter().enumerate() {
        let label = argmax(emission) as u8;
        if ![previous, BLANK, SPACE].contains(&label) {
            letters.push(Letter { label, frame });
        }
        previous = label;
    }
    letters
}

/// `words` are given as their letters' labels. The anchors are in order.
pub fn find(emissions: &[Emission], words: &[Vec<u8>]) -> Vec<Anchor> {
    let heard = heard_letters(emissions);
    let mut word_starting_at = FxHashMap::default();
    let mut written = Vec::new();
    for (word, labels) in words.iter().enumerate() {
        word_starting_at.insert(written.len(), word);
        written.extend_from_slice(labels);
    }

    let chain = longest_chain(&matches(&written, &heard));
    let is_near =
        |a: &Match, b: &Match| (b.written - a.written).max(b.heard - a.heard) <= GROUP_LETTERS;
    let mut anchors = Vec::new();
    let mut last_word = 0;
    for group in chain.chunk_by(is_near) {
        for place in SUPPORT..group.len().saturating_sub(SUPPORT) {
            let (before, after) = (group[place - EXACT_SUPPORT], group[place + EXACT_SUPPORT]);
            let is_exact = (after.written - before.written).max(after.heard - before.heard)
                == 2 * EXACT_SUPPORT;
            if let Some(&word) = word_starting_at.get(&group[place].written)
                && is_exact
                && word >= last_word + FEWEST_WORDS
            {
                let frame = heard[group[place].heard].frame;
                anchors.push(Anchor { word, frame });
                last_word = word;
            }
        }
    }
    anchors
}

/// All matches in order of the sound. Those of one place in the sound have the latest in the text first.
fn matches(written: &[u8], heard: &[Letter]) -> Vec<Match> {
    let mut places: FxHashMap<[u8; MATCH_LETTERS], Vec<usize>> = FxHashMap::default();
    for (place, labels) in written.array_windows().enumerate() {
        places.entry(*labels).or_default().push(place);
    }
    places.retain(|_, places| places.len() <= MOST_PLACES);

    let labels: Vec<u8> = heard.iter().map(|letter| letter.label).collect();
    let mut matches = Vec::new();
    for (heard, labels) in labels.array_windows().enumerate() {
        for &written in places.get(labels).into_iter().flatten().rev() {
            matches.push(Match { written, heard });
        }
    }
    matches
}

/// The most matches that are in order in the text too, by patience sorting.
fn longest_chain(matches: &[Match]) -> Vec<Match> {
    // For each length, the match that ends the chain of that length which ends earliest in the text.
    let mut ends: Vec<usize> = Vec::new();
    let mut predecessors = Vec::with_capacity(matches.len());
    for (index, this) in matches.iter().enumerate() {
        let length = ends.partition_point(|&end| matches[end].written < this.written);
        predecessors.push(ends[..length].last().copied());
        match ends.get_mut(length) {
            Some(end) => *end = index,
            None => ends.push(index),
        }
    }

    let backwards = std::iter::successors(ends.last().copied(), |&index| predecessors[index]);
    let mut chain: Vec<Match> = backwards.map(|index| matches[index]).collect();
    chain.reverse();
    chain
}
