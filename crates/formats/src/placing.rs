//! Gives estimated times to the words that have none, without changing the order in which they were said.

use std::ops::Range;

use juncture_transcript::{TYPICAL_WORD_SECONDS, Word, place_untimed, to_millisecond};

/// Words between two time stamps are spread over the gap, but none gets more than this many seconds.
const SLOWEST_WORD: f64 = 0.5;

/// A turn whose text has been cut into words. It has at least one.
pub struct WordedTurn {
    pub speaker: usize,
    pub start: f64,
    pub end: f64,
    pub words: Vec<Word>,
}

/// Gives every turn both of its times. The turns are in the order of the file.
pub fn place_turns(turns: &mut [WordedTurn]) {
    for turn in turns.iter_mut() {
        mark_true_edges(turn);
        take_times_from_words(turn);
    }
    let mut clock = 0.0;
    let mut first = 0;
    while first < turns.len() {
        // A run goes on until a turn has an end, or the next has a start.
        let mut last = first;
        while turns[last].end.is_nan()
            && turns.get(last + 1).is_some_and(|next| next.start.is_nan())
        {
            last += 1;
        }
        let next_start = turns.get(last + 1).map(|next| next.start);
        place_run(&mut turns[first..=last], clock, next_start);
        clock = turns[last].end;
        first = last + 1;
    }
}

/// It comes before any time is guessed. A word that a table gives with its guessed times says by itself which are true.
fn mark_true_edges(turn: &mut WordedTurn) {
    if let Some(first) = turn.words.first_mut() {
        first.true_edges.start |= first.start.is_nan() && !turn.start.is_nan();
    }
    if let Some(last) = turn.words.last_mut() {
        last.true_edges.end |= last.end.is_nan() && !turn.end.is_nan();
    }
}

fn take_times_from_words(turn: &mut WordedTurn) {
    // `min` and `max` pass over an unknown time.
    for word in &turn.words {
        turn.start = turn.start.min(word.start);
        turn.end = turn.end.max(word.end);
    }
}

/// `clock` is where the turn before the run ends.
fn place_run(run: &mut [WordedTurn], clock: f64, next_start: Option<f64>) {
    let stated_start = run[0].start;
    let stated_end = run[run.len() - 1].end;
    if run.len() == 1 && stated_start <= stated_end {
        return;
    }
    let words: usize = run.iter().map(|turn| turn.words.len()).sum();
    let limit = if stated_end.is_nan() {
        next_start
    } else {
        Some(stated_end)
    };
    let mut start = if stated_start.is_nan() {
        clock
    } else {
        stated_start
    };
    let pace = match limit {
        Some(limit) if limit > start => SLOWEST_WORD.min((limit - start) / words as f64),
        Some(_) if stated_start.is_nan() => 0.0,
        Some(_) | None => TYPICAL_WORD_SECONDS,
    };
    if stated_start.is_nan() && !stated_end.is_nan() {
        start = (stated_end - pace * words as f64).max(0.0);
    }
    for turn in run {
        turn.start = start;
        start += pace * turn.words.len() as f64;
        turn.end = start;
    }
}

/// All of one speaker's words, each with times. Turns that overlap give way or share their time.
pub fn join_turns(mut turns: Vec<WordedTurn>) -> Vec<Word> {
    turns.sort_by(|a, b| a.start.total_cmp(&b.start));
    let mut words = Vec::new();
    let mut turns = turns.into_iter().peekable();
    while let Some(mut turn) = turns.next() {
        while let Some(next) = turns.next_if(|next| overlaps_much(&turn, next)) {
            turn.end = turn.end.max(next.end);
            turn.words.extend(next.words);
        }
        if let Some(next) = turns.peek() {
            turn.end = turn.end.min(next.start);
        }
        spread(&mut turn.words, turn.start..turn.end);
        if words.is_empty() {
            words = turn.words;
        } else {
            words.append(&mut turn.words);
        }
    }
    words
}

/// Whether a turn would lose more than half of its time by ending where the next starts.
fn overlaps_much(turn: &WordedTurn, next: &WordedTurn) -> bool {
    next.start < (turn.start + turn.end) / 2.0
}

/// Places the untimed words: evenly over `time` if all are untimed, and else beside their timed neighbours.
pub fn spread(words: &mut [Word], time: Range<f64>) {
    let is_timed = |word: &Word| !word.start.is_nan();
    let (Some(first), Some(last)) = (
        words.iter().position(is_timed),
        words.iter().rposition(is_timed),
    ) else {
        return share_evenly(words, time);
    };
    let start = words[first].start;
    let end = words[last].end;
    share_evenly(&mut words[..first], room_before(time.start, start, first));
    let after = &mut words[last + 1..];
    share_evenly(after, room_after(end, time.end, after.len()));
    place_untimed(words);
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

fn share_evenly(words: &mut [Word], time: Range<f64>) {
    let count = words.len() as f64;
    let edge =
        |index: usize| to_millisecond(time.start + (time.end - time.start) * index as f64 / count);
    for (index, word) in words.iter_mut().enumerate() {
        word.start = edge(index);
        word.end = edge(index + 1);
    }
}

/// Moves a word that starts before the one that was said before it, so that sorting by time changes nothing.
pub fn keep_in_order(words: &mut [Word]) {
    for index in 1..words.len() {
        let previous_start = words[index - 1].start;
        let previous_end = words[index - 1].end;
        if words[index].start >= previous_start {
            continue;
        }
        // A guessed time gives way to a measured one.
        if words[index - 1].estimated && !words[index].estimated {
            pull_back(&mut words[..=index]);
            continue;
        }
        let word = &mut words[index];
        word.start = previous_end.min(word.end).max(previous_start);
        word.end = word.end.max(word.start);
        word.estimated = true;
    }
}

/// Moves the estimated words before the last one back to its start, or as far as a measured word allows.
fn pull_back(words: &mut [Word]) {
    let Some((last, before)) = words.split_last_mut() else {
        return;
    };
    let stays = |word: &Word| !word.estimated || word.start <= last.start;
    let first_moved = before.iter().rposition(stays).map_or(0, |index| index + 1);
    if let Some(fixed) = before[..first_moved].last()
        && fixed.start > last.start
    {
        last.start = fixed.start;
        last.end = last.end.max(last.start);
        last.estimated = true;
    }
    for word in &mut before[first_moved..] {
        word.start = last.start;
        word.end = last.start;
    }
}
