//! Gives estimated times to the words that have none, without changing the order in which they were said.

use std::ops::Range;

use juncture_transcript::{TYPICAL_WORD_SECONDS, Timing, Word, place_between, to_millisecond};

use super::clock::{earlier, later};

/// Words between two time stamps are spread over the gap, but none gets more than this many seconds.
const SLOWEST_WORD: f64 = 0.5;

/// Words in the order in which they were said, of which some may have no times yet.
#[derive(Default)]
pub struct PartlyTimed {
    pub words: Vec<Word>,
    /// For each word, whether it has its times.
    pub is_placed: Vec<bool>,
}

impl PartlyTimed {
    /// Takes the words from `first` on.
    pub fn split_off(&mut self, first: usize) -> Self {
        if first == 0 {
            let mut all = std::mem::take(self);
            all.words.shrink_to_fit();
            return all;
        }
        Self {
            words: self.words.split_off(first),
            is_placed: self.is_placed.split_off(first),
        }
    }

    fn append(&mut self, mut other: Self) {
        self.words.append(&mut other.words);
        self.is_placed.append(&mut other.is_placed);
    }

    fn placed(&self) -> impl Iterator<Item = &Word> {
        let all = self.words.iter().zip(&self.is_placed);
        all.filter(|(_, is_placed)| **is_placed)
            .map(|(word, _)| word)
    }

    /// Places the untimed words: evenly over `time` if all are untimed, and else beside their timed neighbours.
    fn spread(mut self, time: Range<f64>) -> Vec<Word> {
        let words = &mut self.words;
        let first = self.is_placed.iter().position(|&is_placed| is_placed);
        let last = self.is_placed.iter().rposition(|&is_placed| is_placed);
        let Some((first, last)) = first.zip(last) else {
            share_evenly(words, time);
            return self.words;
        };
        let start = words[first].start;
        let end = words[last].end;
        share_evenly(&mut words[..first], room_before(time.start, start, first));
        let after = &mut words[last + 1..];
        share_evenly(after, room_after(end, time.end, after.len()));
        place_between(&mut words[first..=last], &self.is_placed[first..=last]);
        self.words
    }
}

/// A turn whose text has been cut into words. It has at least one.
pub struct WordedTurn {
    pub speaker: usize,
    pub start: Option<f64>,
    pub end: Option<f64>,
    pub said: PartlyTimed,
}

/// A turn that has both of its times, though its words may not have theirs yet.
pub struct PlacedTurn {
    pub speaker: usize,
    time: Range<f64>,
    said: PartlyTimed,
}

/// Gives every turn both of its times. The turns are in the order of the file.
pub fn place_turns(mut turns: Vec<WordedTurn>) -> Vec<PlacedTurn> {
    for turn in &mut turns {
        mark_true_edges(turn);
        take_times_from_words(turn);
    }
    let runs = || turns.chunk_by(|turn, next| turn.end.is_none() && next.start.is_none());
    let mut times: Vec<Range<f64>> = Vec::with_capacity(turns.len());
    for run in runs() {
        let next_start = turns
            .get(times.len() + run.len())
            .and_then(|next| next.start);
        let previous_end = times.last().map_or(0.0, |time| time.end);
        times.extend(times_of_run(run, previous_end, next_start));
    }

    // Without an end or a second stamp, nothing in the file limits when its words were said.
    let is_invented = runs().count() == 1 && turns.iter().all(|turn| turn.end.is_none());
    let place = |(mut turn, time): (WordedTurn, Range<f64>)| {
        for word in &mut turn.said.words {
            if is_invented && word.timing == Timing::ESTIMATED {
                word.timing = Timing::Unknown;
            }
        }
        PlacedTurn {
            speaker: turn.speaker,
            time,
            said: turn.said,
        }
    };
    turns.into_iter().zip(times).map(place).collect()
}

/// A turn's stated times are the true edges of its first and last word, unless those have times of their own.
fn mark_true_edges(turn: &mut WordedTurn) {
    let PartlyTimed { words, is_placed } = &mut turn.said;
    let last = words.len() - 1;
    words[0].change_true_edges(|edges| edges.start |= !is_placed[0] && turn.start.is_some());
    words[last].change_true_edges(|edges| edges.end |= !is_placed[last] && turn.end.is_some());
}

fn take_times_from_words(turn: &mut WordedTurn) {
    for word in turn.said.placed() {
        turn.start = earlier(turn.start, Some(word.start));
        turn.end = later(turn.end, Some(word.end));
    }
}

/// The time of each turn in a run that has no stated time inside it.
fn times_of_run(run: &[WordedTurn], previous_end: f64, next_start: Option<f64>) -> Vec<Range<f64>> {
    let stated_start = run[0].start;
    let stated_end = run[run.len() - 1].end;
    if let ([_], Some(start), Some(end)) = (run, stated_start, stated_end)
        && start <= end
    {
        return std::iter::once(start..end).collect();
    }
    let words: usize = run.iter().map(|turn| turn.said.words.len()).sum();
    let mut start = stated_start.unwrap_or(previous_end);
    let pace = match stated_end.or(next_start) {
        Some(limit) if limit > start => SLOWEST_WORD.min((limit - start) / words as f64),
        Some(_) if stated_start.is_none() => 0.0,
        Some(_) | None => TYPICAL_WORD_SECONDS,
    };
    if let (None, Some(end)) = (stated_start, stated_end) {
        start = (end - pace * words as f64).max(0.0);
    }
    let mut times = Vec::with_capacity(run.len());
    for turn in run {
        let end = start + pace * turn.said.words.len() as f64;
        times.push(start..end);
        start = end;
    }
    times
}

/// All of one speaker's words, each with times. Turns that overlap give way or share their time.
pub fn join_turns(mut turns: Vec<PlacedTurn>) -> Vec<Word> {
    turns.sort_by(|a, b| a.time.start.total_cmp(&b.time.start));
    let mut words = Vec::new();
    let mut turns = turns.into_iter().peekable();
    while let Some(mut turn) = turns.next() {
        while let Some(next) = turns.next_if(|next| overlaps_much(&turn, next)) {
            turn.time.end = turn.time.end.max(next.time.end);
            turn.said.append(next.said);
        }
        if let Some(next) = turns.peek() {
            turn.time.end = turn.time.end.min(next.time.start);
        }
        let mut placed = turn.said.spread(turn.time);
        if words.is_empty() {
            words = placed;
        } else {
            words.append(&mut placed);
        }
    }
    words
}

/// Whether a turn would lose more than half of its time by ending where the next starts.
fn overlaps_much(turn: &PlacedTurn, next: &PlacedTurn) -> bool {
    next.time.start < (turn.time.start + turn.time.end) / 2.0
}

fn room_before(turn_start: f64, first_timed: f64, words: usize) -> Range<f64> {
    if turn_start < first_timed {
        return turn_start..first_timed;
    }
    (first_timed - words as f64 * TYPICAL_WORD_SECONDS).max(0.0)..first_timed
}

fn room_after(last_timed: f64, turn_end: f64, words: usize) -> Range<f64> {
    if last_timed < turn_end {
        return last_timed..turn_end;
    }
    last_timed..last_timed + words as f64 * TYPICAL_WORD_SECONDS
}

pub fn share_evenly(words: &mut [Word], time: Range<f64>) {
    let count = words.len() as f64;
    let edge =
        |index: usize| to_millisecond(time.start + (time.end - time.start) * index as f64 / count);
    for (index, word) in words.iter_mut().enumerate() {
        word.start = edge(index);
        word.end = edge(index + 1);
    }
}
