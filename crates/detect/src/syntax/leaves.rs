//! The leaves of a tree: a unit's words as the Treebank writes them, and as the model spells them.

use juncture_transcript::Word;
use juncture_transcript::spelling::{CLITICS, normalize};

/// An interruption point is a leaf of its own, with this text and this tag.
const IP_LEAF: &str = "+";
pub const IP_TAG: &str = "IP";

/// The endings by which rare words are told apart. The first that fits counts.
const ENDINGS: [&str; 8] = ["-", "ing", "ed", "ly", "ion", "er", "s", "y"];

/// The leaves of a unit. Contractions are split as in the Treebank, and noises and punctuation are left out.
pub fn of_unit(unit: &[Word], with_ips: bool) -> Vec<&str> {
    let mut leaves = Vec::new();
    for word in unit {
        let spelling = normalize(&word.text).spelling;
        if spelling.is_none() {
            continue;
        }
        let text = word.text.trim_end_matches(['.', ',', '?', '!', ';', ':']);
        let (host, clitic) = text.split_at(text.len() - clitic_length(text));
        for part in [host, clitic] {
            if !part.is_empty() {
                leaves.push(part);
            }
        }
        if with_ips && word.tags.ip {
            leaves.push(IP_LEAF);
        }
    }
    leaves
}

/// The length in bytes of the clitic that a contraction ends in, or 0 for any other word.
fn clitic_length(text: &str) -> usize {
    let lower = text.to_ascii_lowercase();
    CLITICS
        .iter()
        .find(|&clitic| lower.len() > clitic.len() && lower.ends_with(clitic))
        .map_or(0, |clitic| clitic.len())
}

/// A leaf in the model's spelling. One that is no word, such as an IP, stays as it is.
pub fn spelling(leaf: &str) -> String {
    let spelling = normalize(leaf).spelling;
    spelling.unwrap_or_else(|| leaf.to_owned())
}

/// What stands for a rare word: its ending in angle brackets, such as `<ing>`.
pub fn shape(word: &str) -> String {
    let ending = ENDINGS.into_iter().find(|ending| word.ends_with(ending));
    format!("<{}>", ending.unwrap_or(""))
}
