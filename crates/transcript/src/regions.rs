//! The stretches of words that tags mark out: SUs, fillers and edit regions.

use std::ops::Range;

use super::{Layer, Mark, Source, Word};

/// A pause of this many seconds ends an aside or an unscored region.
const LONG_PAUSE: f64 = 1.0;

impl Mark {
    /// The stretches of one speaker's words that have this mark. Each break stands alone, and a long pause
    /// ends a stretch, since the others may speak in it.
    pub fn runs(self, words: &[Word]) -> Vec<Range<usize>> {
        let mut runs: Vec<Range<usize>> = Vec::new();
        for (index, word) in words.iter().enumerate() {
            if !word.tags.marks.has(self) {
                continue;
            }
            let goes_on = |run: &Range<usize>| {
                run.end == index && word.start - words[index - 1].end < LONG_PAUSE
            };
            match runs.last_mut() {
                Some(run) if goes_on(run) && !matches!(self, Self::Break(_)) => run.end += 1,
                _ => runs.push(index..index + 1),
            }
        }
        runs
    }
}

/// The stretches of one speaker's words that make one SU, one filler, or one edit up to its IP.
///
/// SUs cover every word, tagged or not. An edit takes in the fillers inside it.
pub fn regions(words: &[Word], layer: Layer) -> Vec<Range<usize>> {
    let mut regions = Vec::new();
    let mut open_since = None;
    for (index, word) in words.iter().enumerate() {
        if layer != Layer::Su && !word.tags.has(layer) {
            continue;
        }
        let start = open_since.unwrap_or(index);
        if region_continues(words, index, layer) {
            open_since = Some(start);
        } else {
            regions.push(start..index + 1);
            open_since = None;
        }
    }
    regions
}

/// Whether the region on `layer` that holds word `index` goes on after it.
fn region_continues(words: &[Word], index: usize, layer: Layer) -> bool {
    let word = &words[index];
    let Some(next) = words.get(index + 1) else {
        return false;
    };
    if word.tags.su.is_some() {
        return false;
    }
    match layer {
        // Words on which nobody has decided the SUs do not share a region with the others.
        Layer::Su => (word.set_by[layer] == Source::Unset) == (next.set_by[layer] == Source::Unset),
        Layer::Filler => next.tags.filler == word.tags.filler,
        Layer::Edit => !word.tags.ip && edit_follows(words, index),
        Layer::Ip => false,
    }
}

/// Whether an edit word follows word `index` in the same SU, with at most fillers between them.
pub(super) fn edit_follows(words: &[Word], index: usize) -> bool {
    if words[index].tags.su.is_some() {
        return false;
    }
    let past_fillers = words[index + 1..]
        .iter()
        .find(|word| word.tags.filler.is_none() || word.tags.su.is_some());
    past_fillers.is_some_and(|word| word.tags.edit)
}

/// Where the edit region that ends with word `last` starts, counting the fillers just before it.
pub(super) fn edit_start(words: &[Word], last: usize) -> usize {
    let is_outside =
        |word: &Word| !word.tags.is_disfluent() || word.tags.ip || word.tags.su.is_some();
    match words[..last].iter().rposition(is_outside) {
        Some(outside) => outside + 1,
        None => 0,
    }
}
