//! Mends impossible times, so that one bad row does not cost the file. No word is moved from its place.

use juncture_transcript::TYPICAL_WORD_SECONDS;

use super::clock::{MAX_SECONDS, to_microsecond};
use super::parsed::{Piece, Place, Turn};
use super::report::Report;
use super::text::quoted;

/// Afterwards a piece has both of its times or neither. A turn may still have only one.
pub fn mend_times(turn: &mut Turn, report: &mut Report) {
    let has_timed_pieces = turn.pieces.iter().any(|piece| piece.start.is_some());
    if let Some(fault) = fault(turn.start, turn.end) {
        // Recognizers often get a segment's times wrong where those of its words are right.
        if !has_timed_pieces && let Some(first) = turn.pieces.first() {
            complain(report, turn.place, &first.word.text, &fault);
        }
        turn.end = None;
        if has_timed_pieces || !turn.start.is_some_and(is_possible) {
            turn.start = None;
        }
    }
    for index in 0..turn.pieces.len() {
        let piece = &turn.pieces[index];
        if let Some(fault) = fault(piece.start, piece.end) {
            complain(report, piece.place, &piece.word.text, &fault);
            drop_impossible_times(&mut turn.pieces, index);
        }
        complete(turn, index);
    }
}

fn is_possible(time: f64) -> bool {
    (0.0..=MAX_SECONDS).contains(&time)
}

fn fault(start: Option<f64>, end: Option<f64>) -> Option<String> {
    for time in start.into_iter().chain(end) {
        if time < 0.0 {
            return Some(format!("has a negative time ({time})"));
        }
        if time > MAX_SECONDS {
            return Some(format!("has a time of over a week ({time} s)"));
        }
    }
    let (start, end) = start.zip(end)?;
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
fn drop_impossible_times(pieces: &mut [Piece], index: usize) {
    let before = index.checked_sub(1).and_then(|last| pieces[last].start);
    let after = pieces.get(index + 1).and_then(|next| next.start);
    let room = before.unwrap_or(0.0)..=after.unwrap_or(MAX_SECONDS);
    let fits = |time: &f64| is_possible(*time) && room.contains(time);
    let piece = &mut pieces[index];
    piece.word.phones.clear();
    piece.start = piece.start.filter(fits);
    piece.end = piece.end.filter(|end| piece.start.is_none() && fits(end));
}

/// Gives a piece that has one time the other, at a typical rate and within the room that its neighbours leave.
fn complete(turn: &mut Turn, index: usize) {
    let previous_end = index
        .checked_sub(1)
        .map_or(turn.start, |last| turn.pieces[last].end);
    let next_start = turn
        .pieces
        .get(index + 1)
        .map_or(turn.end, |next| next.start);
    let piece = &mut turn.pieces[index];
    let wanted = || piece.word.text.split_whitespace().count() as f64 * TYPICAL_WORD_SECONDS;
    match (piece.start, piece.end) {
        (Some(_), Some(_)) => return,
        (Some(start), None) => {
            let end = to_microsecond(start + wanted());
            piece.end = Some(end.min(next_start.unwrap_or(end)).max(start));
        }
        (None, Some(end)) => {
            let start = to_microsecond(end - wanted());
            piece.start = Some(start.max(previous_end.unwrap_or(start)).clamp(0.0, end));
        }
        (None, None) => {}
    }
    piece.mark_as_estimated();
}
