//! Finds the same words in two versions of a text.

use std::hash::Hash;
use std::time::{Duration, Instant};

use similar::{Algorithm, DiffTag, capture_diff_slices_deadline};

/// Two long texts with nothing in common would take minutes. After this time, the rest counts as different.
const LONGEST_SEARCH: Duration = Duration::from_secs(5);

/// The places of the words that correspond, in `old` and in `new`.
///
/// Words that differ correspond where as many stand in one text as in the other. They also do where neither text has
/// more than `most_uneven` of them, as with "gonna" and "going to".
pub fn pair_up<T: Hash + Ord>(old: &[T], new: &[T], most_uneven: usize) -> Vec<(usize, usize)> {
    let deadline = Instant::now() + LONGEST_SEARCH;
    let mut pairs = Vec::new();
    for step in capture_diff_slices_deadline(Algorithm::Myers, old, new, Some(deadline)) {
        let (tag, old, new) = step.as_tag_tuple();
        let is_respelled = old.len() == new.len() || old.len().max(new.len()) <= most_uneven;
        if tag == DiffTag::Equal || is_respelled {
            pairs.extend(old.zip(new));
        }
    }
    pairs
}

/// A word's letters and digits in lower case, by which it is known whatever marks it has.
pub fn letters_of(word: &str) -> String {
    let letters = word.chars().filter(|c| c.is_alphanumeric());
    letters.flat_map(char::to_lowercase).collect()
}
