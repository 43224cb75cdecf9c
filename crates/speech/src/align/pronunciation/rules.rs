//! English phones from letters, by the rules that `training/pronunciations.py` has learned.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

/// This stands before and after a word in a rule.
const EDGE: char = '#';

/// A key with a capital is a rule for that letter. One without is a word, with commas between its pronunciations.
static RULES: LazyLock<FxHashMap<&str, &str>> = LazyLock::new(|| {
    let lines = juncture_models::pronunciations().lines();
    lines.filter_map(|line| line.split_once('\t')).collect()
});

/// The ways to say a word of small ASCII letters and apostrophes. A fragment is said as the start of a word.
pub fn pronounce(word: &str, is_fragment: bool) -> Vec<Vec<&'static str>> {
    if let Some(listed) = RULES.get(word).filter(|_| !is_fragment) {
        return listed
            .split(',')
            .map(|phones| phones.split(' ').collect())
            .collect();
    }
    let mut padded = format!("{EDGE}{word}");
    padded.extend((!is_fragment).then_some(EDGE));
    let letters = (1..=word.len()).map(|place| phones_of_letter(&padded, place));
    vec![letters.flat_map(str::split_whitespace).collect()]
}

/// The rule with the most neighbours counts. They are taken from the right and the left in turn.
fn phones_of_letter(padded: &str, place: usize) -> &'static str {
    /// No rule has more neighbours than the dictionary's longest word gives it.
    const MOST_NEIGHBOURS: usize = 60;
    let mut marked = padded.to_owned();
    marked[place..=place].make_ascii_uppercase();
    let rule = |size: usize| {
        let end = padded.len().min(place + 1 + size.div_ceil(2));
        RULES
            .get(&marked[place.saturating_sub(size / 2)..end])
            .copied()
    };
    (0..=MOST_NEIGHBOURS.min(2 * padded.len()))
        .rev()
        .find_map(rule)
        .unwrap_or("")
}
