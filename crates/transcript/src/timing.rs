//! Times for words that came without any.

use std::ops::Range;

use super::{Timing, Word};

/// The length given to a word that has no times. It makes 200 words a minute.
pub const TYPICAL_WORD_SECONDS: f64 = 0.3;

/// Rounds a time that was worked out here, so that it is no finer than files keep times.
pub fn to_millisecond(seconds: f64) -> f64 {
    (seconds * 1000.0).round() / 1000.0
}

/// Spreads each run of words without times over the gap between its timed neighbours. A word is without times
/// if its timing is unknown, or if its start is no number.
pub fn place_untimed(words: &mut [Word]) {
    let has_times = |word: &Word| word.timing != Timing::Unknown && word.start.is_finite();
    let is_placed: Vec<bool> = words.iter().map(has_times).collect();
    place_between(words, &is_placed);
    if is_placed.contains(&true) {
        for word in words
            .iter_mut()
            .filter(|word| word.timing == Timing::Unknown)
        {
            word.timing = Timing::ESTIMATED;
        }
    }
}

/// Spreads each run of words that are not placed over the gap between its placed neighbours. `is_placed` has an
/// entry for each word.
pub fn place_between(words: &mut [Word], is_placed: &[bool]) {
    let mut first = 0;
    while first < words.len() {
        let count = is_placed[first..]
            .iter()
            .take_while(|&&is_placed| !is_placed)
            .count();
        let run = first..first + count;
        let time = time_for_run(words, &run);
        share_evenly(&mut words[run], time);
        // The word after the run has its times.
        first += count + 1;
    }
}

/// The time that a run of untimed words takes at a typical rate, as far as there is room. It starts
/// where the word before it ends. If there is no such word, it ends where the next one starts.
fn time_for_run(words: &[Word], run: &Range<usize>) -> Range<f64> {
    let wanted = run.len() as f64 * TYPICAL_WORD_SECONDS;
    let previous = words[..run.start].last();
    let next = words.get(run.end);
    match (previous, next) {
        (Some(previous), Some(next)) => {
            previous.end.min(next.start)..next.start.min(previous.end + wanted)
        }
        (Some(previous), None) => previous.end..previous.end + wanted,
        (None, Some(next)) => (next.start - wanted).max(0.0)..next.start,
        (None, None) => 0.0..wanted,
    }
}

fn share_evenly(words: &mut [Word], time: Range<f64>) {
    let count = words.len() as f64;
    let edge = |index: usize| {
        let exact = time.start + (time.end - time.start) * index as f64 / count;
        to_millisecond(exact).clamp(time.start, time.end)
    };
    for (index, word) in words.iter_mut().enumerate() {
        word.start = edge(index);
        word.end = edge(index + 1);
    }
}

/// The runs of estimated words whose first start and last end the file gave.
pub fn timed_utterances(words: &[Word]) -> Vec<Range<usize>> {
    let mut utterances = Vec::new();
    let mut first = None;
    for (index, word) in words.iter().enumerate() {
        if !word.is_estimated() {
            first = None;
            continue;
        }
        if word.true_edges().start {
            first = Some(index);
        }
        if word.true_edges().end
            && let Some(first) = first.take()
        {
            utterances.push(first..index + 1);
        }
    }
    utterances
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
        if words[index - 1].is_estimated() && !words[index].is_estimated() {
            pull_back(&mut words[..=index]);
            continue;
        }
        let word = &mut words[index];
        word.start = previous_end.min(word.end).max(previous_start);
        word.end = word.end.max(word.start);
        mark_as_estimated(word);
    }
}

/// Moves the estimated words before the last one back to its start, or as far as a measured word allows.
fn pull_back(words: &mut [Word]) {
    let Some((last, before)) = words.split_last_mut() else {
        return;
    };
    let stays = |word: &Word| !word.is_estimated() || word.start <= last.start;
    let first_moved = before.iter().rposition(stays).map_or(0, |index| index + 1);
    if let Some(fixed) = before[..first_moved].last()
        && fixed.start > last.start
    {
        last.start = fixed.start;
        last.end = last.end.max(last.start);
        mark_as_estimated(last);
    }
    for word in &mut before[first_moved..] {
        word.start = last.start;
        word.end = last.start;
    }
}

/// A word that is estimated already keeps its true edges, or its unknown timing.
fn mark_as_estimated(word: &mut Word) {
    if !word.is_estimated() {
        word.timing = Timing::ESTIMATED;
    }
}

#[test]
fn a_word_that_is_moved_into_order_keeps_its_true_edges() {
    let whole_utterance = Timing::InUtterance(super::Edges::from_name("both"));
    let mut words = [Word::new("we", 2.0, 3.0), Word::new("left", 1.0, 4.0)];
    words[1].timing = whole_utterance;
    keep_in_order(&mut words);
    assert_eq!((words[1].start, words[1].timing), (3.0, whole_utterance));
}
