//! Mends impossible times, so that one bad row does not cost the file. No word is moved from its place.

use juncture_transcript::TYPICAL_WORD_SECONDS;

use super::clock::{MAX_SECONDS, to_microsecond};
use super::parsed::{Piece, Place, Turn, UNKNOWN};
use super::report::Report;
use super::text::quoted;

/// Afterwards a piece has both of its times or neither. A turn may still have only one.
pub fn mend_times(turn: &mut Turn, report: &mut Report) {
    let has_timed_pieces = turn.pieces.iter().any(|piece| !piece.word.start.is_nan());
    if let Some(fault) = fault(turn.start, turn.end) {
        // Recognizers often get a segment's times wrong where those of its words are right.
        if !has_timed_pieces && let Some(first) = turn.pieces.first() {
            complain(report, turn.place, &first.word.text, &fault);
        }
        turn.end = UNKNOWN;
        if has_timed_pieces || !is_possible(turn.start) {
            turn.start = UNKNOWN;
        }
    }
    for index in 0..turn.pieces.len() {
        let word = &turn.pieces[index].word;
        if let Some(fault) = fault(word.start, word.end) {
            complain(report, turn.pieces[index].place, &word.text, &fault);
            forget_what_cannot_be(&mut turn.pieces, index);
        }
        complete(turn, index);
    }
}

fn is_possible(time: f64) -> bool {
    (0.0..=MAX_SECONDS).contains(&time)
}

fn fault(start: f64, end: f64) -> Option<String> {
    for time in [start, end] {
        if time < 0.0 {
            return Some(format!("has a negative time ({time})"));
        }
        if time > MAX_SECONDS {
            return Some(format!("has a time of over a week ({time} s)"));
        }
    }
    (end < start).then(|| format!("ends ({end}) before it starts ({start})"))
}

fn complain(report: &mut Report, place: Place, text: &str, fault: &str) {
    let text = quoted(text.trim());
    report.problem(
        place,
        format_args!("{text} {fault}, so its times are estimated"),
    );
}

/// Of the two times, one is kept if it lies between the neighbours.
fn forget_what_cannot_be(pieces: &mut [Piece], index: usize) {
    let before = index
        .checked_sub(1)
        .map_or(0.0, |last| pieces[last].word.start);
    let after = pieces
        .get(index + 1)
        .map_or(MAX_SECONDS, |next| next.word.start);
    // A comparison with an unknown neighbour is false, so it rules nothing out.
    let is_outside = |time: f64| !is_possible(time) || time < before || time > after;
    let word = &mut pieces[index].word;
    word.phones.clear();
    if !is_outside(word.start) {
        word.end = UNKNOWN;
        return;
    }
    word.start = UNKNOWN;
    if is_outside(word.end) {
        word.end = UNKNOWN;
    }
}

/// Gives a piece that has one time the other, at a typical rate and within the room that its neighbours leave.
fn complete(turn: &mut Turn, index: usize) {
    let word = &turn.pieces[index].word;
    if !word.start.is_nan() && !word.end.is_nan() {
        return;
    }
    let wanted = word.text.split_whitespace().count() as f64 * TYPICAL_WORD_SECONDS;
    let previous_end = index
        .checked_sub(1)
        .map_or(turn.start, |last| turn.pieces[last].word.end);
    let next_start = turn
        .pieces
        .get(index + 1)
        .map_or(turn.end, |next| next.word.start);

    // `min` and `max` pass over an unknown time.
    let word = &mut turn.pieces[index].word;
    word.estimated = true;
    if !word.start.is_nan() {
        word.end = to_microsecond(word.start + wanted)
            .min(next_start)
            .max(word.start);
    } else if !word.end.is_nan() {
        word.start = to_microsecond(word.end - wanted)
            .max(previous_end)
            .clamp(0.0, word.end);
    }
}
