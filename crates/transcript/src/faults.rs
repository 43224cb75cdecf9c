//! Where a speaker's tags break the rules of the scheme.

use super::{Layer, Source, Word};

pub struct Fault {
    /// The word's place among its speaker's words.
    pub index: usize,
    pub rule: &'static str,
}

/// Juncture's own tags have no faults. Those of a file may.
pub fn faults(words: &[Word]) -> Vec<Fault> {
    let mut faults = Vec::new();
    let mut was_open = false;
    for (index, word) in words.iter().enumerate() {
        let tags = word.tags;
        let is_open = (tags.edit && !tags.ip) || (was_open && tags.filler.is_some());
        let is_last = index + 1 == words.len();
        let rules = [
            (tags.ip && !tags.edit, "an IP ends no edit"),
            (
                tags.edit && tags.filler.is_some(),
                "a word is both an edit and a filler",
            ),
            (
                was_open && !tags.is_disfluent(),
                "the edit before this word ends without an IP",
            ),
            (is_open && tags.su.is_some(), "an edit crosses an SU end"),
            (
                tags.su.is_some() && tags.marks.clause_break.is_some(),
                "a break stands at an SU end",
            ),
            (
                is_last && tags.su.is_none() && word.set_by[Layer::Su] != Source::Unset,
                "the speaker's last word ends no SU",
            ),
        ];
        if let Some(&(_, rule)) = rules.iter().find(|(is_broken, _)| *is_broken) {
            faults.push(Fault { index, rule });
        }
        was_open = is_open && tags.su.is_none();
    }
    faults
}

/// The first rule of tags or of times that one speaker's words break, if any.
pub fn violation(words: &[Word]) -> Option<String> {
    if let Some(Fault { index, rule }) = faults(words).first() {
        return Some(format!("word {index}: {rule}"));
    }
    let is_in_order = words.is_sorted_by(|a, b| a.start <= b.start);
    let runs_forward = words.iter().all(|word| word.start <= word.end);
    (!is_in_order || !runs_forward).then(|| "the times are out of order".to_owned())
}
