//! Times for words that come from a version with another clock.

use std::ops::Range;

use crate::reword::{SHORTEST_WORD, give_up_end};
use crate::{Timing, Word, to_millisecond};

/// A smoothed shift is the median of this many on each side.
const SMOOTHING: usize = 3;

/// What has to be added to a time on one clock to get that on another.
pub struct Shifts {
    /// Times on the first clock, in order, each with its shift.
    known: Vec<(f64, f64)>,
}

impl Shifts {
    /// From the times of some words on both clocks.
    pub fn new(mut times: Vec<(f64, f64)>) -> Self {
        times.sort_by(|a, b| a.0.total_cmp(&b.0));
        Self {
            known: times
                .into_iter()
                .map(|(from, to)| (from, to - from))
                .collect(),
        }
    }

    /// The same without the shifts of single words, which may be wrongly paired.
    pub fn smoothed(self) -> Self {
        let median_at = |place: usize| {
            let near = &self.known
                [place.saturating_sub(SMOOTHING)..self.known.len().min(place + SMOOTHING + 1)];
            let mut shifts: Vec<f64> = near.iter().map(|&(_, shift)| shift).collect();
            shifts.sort_by(f64::total_cmp);
            (self.known[place].0, shifts[shifts.len() / 2])
        };
        Self {
            known: (0..self.known.len()).map(median_at).collect(),
        }
    }

    pub fn at(&self, time: f64) -> f64 {
        let later = self.known.partition_point(|&(known, _)| known < time);
        let around = &self.known[later.saturating_sub(1)..self.known.len().min(later + 1)];
        let nearest = around
            .iter()
            .min_by(|a, b| (a.0 - time).abs().total_cmp(&(b.0 - time).abs()));
        nearest.map_or(0.0, |&(_, shift)| shift)
    }

    /// Moves words whose times are only guessed along with the words near them.
    pub fn apply(&self, words: &mut [Word]) {
        if !are_guessed(words) {
            return;
        }
        let shift = self.at(words[0].start);
        for word in words {
            [word.start, word.end] =
                [word.start, word.end].map(|time| to_millisecond(time + shift).max(0.0));
        }
    }
}

/// Whether no word has real times, and they are not a whole timed utterance either.
fn are_guessed(words: &[Word]) -> bool {
    let (Some(first), Some(last)) = (words.first(), words.last()) else {
        return false;
    };
    words.iter().all(Word::is_estimated) && !(first.true_edges().start && last.true_edges().end)
}

/// Puts a run of words with guessed times between its neighbours, if it lies elsewhere.
pub fn fit_between_neighbours(words: &mut [Word], run: Range<usize>) {
    if !are_guessed(&words[run.clone()]) {
        return;
    }
    let is_timed = |index: usize| {
        words
            .get(index)
            .is_some_and(|word| word.timing != Timing::Unknown)
    };
    if is_timed(run.start.wrapping_sub(1)) || is_timed(run.end) {
        for word in words[run.clone()]
            .iter_mut()
            .filter(|word| word.timing == Timing::Unknown)
        {
            word.timing = Timing::ESTIMATED;
        }
    }

    let time = words[run.start].start..words[run.end - 1].end;
    let latest = words.get(run.end).map_or(f64::MAX, |next| next.start);
    let previous = words[..run.start].last_mut();
    let mut earliest = previous
        .as_ref()
        .map_or(0.0, |previous| previous.end)
        .min(latest);
    if earliest <= time.start && time.end <= latest {
        return;
    }
    if let Some(previous) = previous
        && latest - earliest < SHORTEST_WORD
        && previous.timing != Timing::Person
    {
        earliest = give_up_end(previous, latest);
    }
    let length = (time.end - time.start).min(latest - earliest);
    let start = time.start.min(latest - length).max(earliest);
    let edge = |place: usize| {
        to_millisecond(start + length * place as f64 / run.len() as f64).clamp(earliest, latest)
    };
    for (place, word) in words[run.clone()].iter_mut().enumerate() {
        (word.start, word.end) = (edge(place), edge(place + 1));
        word.change_true_edges(|edges| *edges = Default::default());
    }
}
