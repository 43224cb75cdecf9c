//! For formats that are lists of timed text: a row may be one word, or a whole utterance.

use std::collections::HashMap;

use super::markup::vocabulary::is_silence;
use super::parsed::{Piece, Place, Turn};
use super::report::Report;
use super::text::{share, word_count};

/// One entry of such a list: what a speaker says, with the times that the file gives it.
pub struct TimedText {
    pub speaker: String,
    pub piece: Piece,
}

impl TimedText {
    pub fn new(
        speaker: &str,
        text: &str,
        start: impl Into<Option<f64>>,
        end: impl Into<Option<f64>>,
        place: Place,
    ) -> Self {
        Self {
            speaker: speaker.to_owned(),
            piece: Piece::word(text, start, end, place),
        }
    }
}

/// Whether a list has a row for each word. Utterances are often one word too, but never four in five.
pub fn is_word_list<'a>(texts: impl Iterator<Item = &'a str>) -> bool {
    share(texts, |text| word_count(text) <= 1) >= 0.8
}

/// The turns of rows whose kind is not known. Aligners' labels for silence are left out.
pub fn turns_of(mut rows: Vec<TimedText>, report: &mut Report) -> Vec<Turn> {
    rows.retain(|row| {
        let text = row.piece.word.text.trim();
        let is_a_silence = is_silence(text);
        if is_a_silence {
            report.count_silence(text);
        }
        !text.is_empty() && !is_a_silence
    });
    if is_word_list(rows.iter().map(|row| row.piece.word.text.as_str())) {
        turns_of_words(rows)
    } else {
        rows.into_iter().map(utterance).collect()
    }
}

/// Each speaker's words make one turn. If no word has a time, the order of the rows is all that is known of
/// who spoke when, so then each change of speaker starts a turn.
pub fn turns_of_words(rows: Vec<TimedText>) -> Vec<Turn> {
    let has_times = rows.iter().any(|row| row.piece.start.is_some());
    let mut turns: Vec<Turn> = Vec::new();
    let mut open_turns: HashMap<String, usize> = HashMap::new();
    for TimedText { speaker, piece } in rows {
        if let Some(&index) = open_turns.get(&speaker) {
            turns[index].pieces.push(piece);
            continue;
        }
        if !has_times {
            open_turns.clear();
        }
        let mut turn = Turn::new(&speaker, piece.place);
        turn.pieces = vec![piece];
        open_turns.insert(speaker, turns.len());
        turns.push(turn);
    }
    turns
}

/// The row's times become those of its turn, and its words get estimated ones.
pub fn utterance(row: TimedText) -> Turn {
    let TimedText { speaker, mut piece } = row;
    let mut turn = Turn::new(&speaker, piece.place).during(piece.start.take(), piece.end.take());
    piece.mark_as_estimated();
    turn.pieces = vec![piece];
    turn
}
