//! The differences between two sequences of words, in time that is about linear in their lengths.
//!
//! Myers' algorithm finds the fewest differences, but its time grows with the square of their number. So
//! sequences that differ in thousands of words are first cut at anchors, which are phrases that each has
//! exactly once. A long stretch without anchors is compared in a sliding window.

use std::collections::HashMap;
use std::hash::Hash;

use similar::{Algorithm, DiffOp, DiffTag, capture_diff_slices};

/// Two sequences are compared whole if that takes no more steps than this. It allows about 4,000 inserted
/// and deleted words, which is more than a recognizer makes in an hour of speech.
const MAX_STEPS: usize = 10_000_000;
/// The number of words in an anchor.
const ANCHOR_WORDS: usize = 4;
/// Anchors are taken for coincidences if there is less than one for this many words.
const MAX_WORDS_PER_ANCHOR: usize = 200;
/// They are also taken for coincidences if less than one shared phrase in this many is in order.
const MAX_PHRASES_PER_ANCHOR: usize = 4;
/// The number of words in a window, of both sequences together.
const WINDOW_WORDS: usize = 400;

/// An index into each of the two sequences.
#[derive(Clone, Copy, Default)]
struct Position {
    old: usize,
    new: usize,
}

/// The steps that turn `old` into `new`. Equal words have equal numbers.
pub fn diff(old: &[usize], new: &[usize]) -> Vec<DiffOp> {
    if is_quick_to_compare(old, new) {
        capture_diff_slices(Algorithm::Myers, old, new)
    } else {
        diff_in_pieces(old, new)
    }
}

/// Two lists of spellings as numbers, which are equal where the spellings are.
pub fn numbered<T: Eq + Hash>(lists: [Vec<T>; 2]) -> [Vec<usize>; 2] {
    let mut numbers = HashMap::new();
    lists.map(|list| {
        let number_of = |item: T| {
            let unused = numbers.len();
            *numbers.entry(item).or_insert(unused)
        };
        list.into_iter().map(number_of).collect()
    })
}

/// Whether the forward pass of Myers' algorithm reaches the end within [`MAX_STEPS`].
fn is_quick_to_compare(old: &[usize], new: &[usize]) -> bool {
    // For each number of deletions, this is how far into `old` a path with so many edits reaches.
    let mut furthest: Vec<usize> = Vec::new();
    let mut steps = 0;
    while steps <= MAX_STEPS {
        let edits = furthest.len();
        furthest.push(0);
        for deletions in (0..=edits).rev() {
            let mut start = furthest[deletions];
            if deletions > 0 {
                start = start.max(furthest[deletions - 1] + 1);
            }
            let (mut x, mut y) = (start, start + edits - 2 * deletions);
            while x < old.len() && y < new.len() && old[x] == new[y] {
                x += 1;
                y += 1;
            }
            if x >= old.len() && y >= new.len() {
                return true;
            }
            furthest[deletions] = x;
            steps += 1 + x - start;
        }
    }
    false
}

fn diff_in_pieces(old: &[usize], new: &[usize]) -> Vec<DiffOp> {
    let end = Position {
        old: old.len(),
        new: new.len(),
    };
    let mut matches = Vec::new();
    let mut start = Position::default();
    for cut in anchors(old, new).into_iter().chain([end]) {
        match_in_windows(&old[..cut.old], &new[..cut.new], start, &mut matches);
        start = cut;
    }
    steps_between(&matches, end)
}

/// The middles of the phrases that each sequence has once, as far as they are in the same order in both.
fn anchors(old: &[usize], new: &[usize]) -> Vec<Position> {
    let in_new = unique_phrases(new);
    let mut shared = Vec::new();
    for (phrase, old_start) in unique_phrases(old) {
        if let Some(new_start) = in_new.get(phrase) {
            shared.push(Position {
                old: old_start + ANCHOR_WORDS / 2,
                new: new_start + ANCHOR_WORDS / 2,
            });
        }
    }
    shared.sort_unstable_by_key(|position| position.old);

    let chain = longest_rising_chain(&shared);
    let is_credible = chain.len() * MAX_WORDS_PER_ANCHOR >= old.len().min(new.len())
        && chain.len() * MAX_PHRASES_PER_ANCHOR >= shared.len();
    if is_credible { chain } else { Vec::new() }
}

/// Where each phrase starts that occurs only once.
fn unique_phrases(words: &[usize]) -> HashMap<&[usize], usize> {
    let mut starts = HashMap::new();
    for (start, phrase) in words.windows(ANCHOR_WORDS).enumerate() {
        starts
            .entry(phrase)
            .and_modify(|only| *only = None)
            .or_insert(Some(start));
    }
    let starts = starts.into_iter();
    starts
        .filter_map(|(phrase, only)| Some((phrase, only?)))
        .collect()
}

/// The longest subsequence of `positions` in which `new` rises, found by patience sorting.
fn longest_rising_chain(positions: &[Position]) -> Vec<Position> {
    // For each length, this is the lowest last item that a chain of that length can have.
    let mut last_items: Vec<usize> = Vec::new();
    let mut predecessors = Vec::with_capacity(positions.len());
    for (item, position) in positions.iter().enumerate() {
        let length = last_items.partition_point(|&last| positions[last].new < position.new);
        predecessors.push(last_items[..length].last().copied());
        match last_items.get_mut(length) {
            Some(last) => *last = item,
            None => last_items.push(item),
        }
    }
    let items = std::iter::successors(last_items.last().copied(), |&item| predecessors[item]);
    let mut chain: Vec<Position> = items.map(|item| positions[item]).collect();
    chain.reverse();
    chain
}

/// Adds the positions of the matching words from `start` on.
///
/// Only the first half of a window's matches is kept, because the rest depend on where the window ends.
fn match_in_windows(
    old: &[usize],
    new: &[usize],
    mut start: Position,
    matches: &mut Vec<Position>,
) {
    while start.old < old.len() && start.new < new.len() {
        let old_left = old.len() - start.old;
        let new_left = new.len() - start.new;
        let windows = (old_left + new_left).div_ceil(WINDOW_WORDS);
        let end = Position {
            old: start.old + old_left.div_ceil(windows),
            new: start.new + new_left.div_ceil(windows),
        };
        let mut found = matching_words(&old[..end.old], &new[..end.new], start);
        let middle = (start.old + start.new + end.old + end.new) / 2;
        let kept = found.partition_point(|at| windows == 1 || at.old + at.new <= middle);
        start = found.get(kept).copied().unwrap_or(end);
        found.truncate(kept);
        matches.append(&mut found);
    }
}

/// The positions of the words that Myers' algorithm matches from `start` on.
fn matching_words(old: &[usize], new: &[usize], start: Position) -> Vec<Position> {
    let mut matches = Vec::new();
    for step in capture_diff_slices(Algorithm::Myers, &old[start.old..], &new[start.new..]) {
        if let (DiffTag::Equal, old_range, new_range) = step.as_tag_tuple() {
            matches.extend(old_range.zip(new_range).map(|(old, new)| Position {
                old: start.old + old,
                new: start.new + new,
            }));
        }
    }
    matches
}

/// One step for each matching word, and one for each stretch between two of them.
fn steps_between(matches: &[Position], end: Position) -> Vec<DiffOp> {
    let mut steps = Vec::new();
    let mut start = Position::default();
    for &position in matches {
        steps.extend(difference(start, position));
        steps.push(DiffOp::Equal {
            old_index: position.old,
            new_index: position.new,
            len: 1,
        });
        start = Position {
            old: position.old + 1,
            new: position.new + 1,
        };
    }
    steps.extend(difference(start, end));
    steps
}

/// The step over a stretch in which no words match, unless the stretch is empty.
fn difference(start: Position, end: Position) -> Option<DiffOp> {
    let (old_index, new_index) = (start.old, start.new);
    match (end.old - start.old, end.new - start.new) {
        (0, 0) => None,
        (old_len, 0) => Some(DiffOp::Delete {
            old_index,
            old_len,
            new_index,
        }),
        (0, new_len) => Some(DiffOp::Insert {
            old_index,
            new_index,
            new_len,
        }),
        (old_len, new_len) => Some(DiffOp::Replace {
            old_index,
            old_len,
            new_index,
            new_len,
        }),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Pseudo-random words from a vocabulary of the given size.
    fn text(seed: u64, length: usize, vocabulary: usize) -> Vec<usize> {
        let mut state = seed;
        let next_word = |_| {
            state = state
                .wrapping_mul(6_364_136_223_846_793_005)
                .wrapping_add(1);
            (state >> 33) as usize % vocabulary
        };
        (0..length).map(next_word).collect()
    }

    /// Deletes, replaces and inserts about one word in twenty each.
    fn misrecognized(words: &[usize]) -> Vec<usize> {
        let mut changed = Vec::new();
        for (&word, chance) in words.iter().zip(text(9, words.len(), 20)) {
            match chance {
                0 => {}
                1 => changed.push(word + 1),
                2 => changed.extend([0, word]),
                _ => changed.push(word),
            }
        }
        changed
    }

    /// How many words the steps match. The steps must cover both sequences in order.
    fn matched(steps: &[DiffOp], old: &[usize], new: &[usize]) -> usize {
        let old_covered = steps.iter().flat_map(DiffOp::old_range);
        let new_covered = steps.iter().flat_map(DiffOp::new_range);
        assert!(old_covered.eq(0..old.len()) && new_covered.eq(0..new.len()));
        let mut count = 0;
        for step in steps.iter().filter(|step| step.tag() == DiffTag::Equal) {
            assert_eq!(old[step.old_range()], new[step.new_range()]);
            count += step.old_range().len();
        }
        count
    }

    #[test]
    fn pieces_match_about_as_many_words_as_one_comparison() {
        let varied = text(1, 1500, 300);
        let with_a_hole = [&varied[..300], &varied[900..]].concat();
        let repetitive = text(2, 30, 10).repeat(50);
        for (old, new, least_percent) in [
            (&varied, misrecognized(&varied), 100),
            (&varied, misrecognized(&with_a_hole), 99),
            (&repetitive, misrecognized(&repetitive), 99),
            (&varied, text(3, 1000, 300), 70),
            (&varied, Vec::new(), 100),
        ] {
            let best = matched(&diff(old, &new), old, &new);
            let found = matched(&diff_in_pieces(old, &new), old, &new);
            assert!(100 * found >= least_percent * best, "{found} of {best}");
        }
    }

    #[test]
    fn only_sequences_with_thousands_of_differences_are_cut() {
        let words = text(1, 10_000, 3000);
        assert!(is_quick_to_compare(&[], &[]));
        assert!(is_quick_to_compare(&words, &misrecognized(&words)));
        assert!(!is_quick_to_compare(&words, &text(2, 10_000, 3000)));
    }
}
