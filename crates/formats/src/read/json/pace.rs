//! Whether numbers can be the times of speech. Confidences and scores stand in the same places, and look alike.

use crate::clock::later;
use crate::parsed::Turn;
use crate::report::Report;
use crate::text::word_count;

/// Nobody says more words than this in a second, even where several people talk at once.
const MOST_WORDS_A_SECOND: f64 = 25.0;
/// So many words may fall on one moment, which spares the shortest files.
const WORDS_AT_ONCE: usize = 5;

/// How much was said, and between which times.
#[derive(Default)]
pub struct Pace {
    entries: usize,
    /// The words of the entries that have an end.
    words: usize,
    first_start: f64,
    last_start: f64,
    last_end: Option<f64>,
}

impl Pace {
    /// Counts a word or a segment, if it has a start.
    pub fn add(&mut self, start: Option<f64>, end: Option<f64>, words: usize) {
        let Some(start) = start else { return };
        if self.entries == 0 {
            (self.first_start, self.last_start) = (start, start);
        }
        self.entries += 1;
        self.words += end.map_or(0, |_| words);
        self.first_start = self.first_start.min(start);
        self.last_start = self.last_start.max(start);
        self.last_end = later(self.last_end, end);
    }

    pub fn is_possible(&self) -> bool {
        let fit_before = |count: usize, time: f64| {
            count.saturating_sub(WORDS_AT_ONCE) as f64
                <= (time - self.first_start) * MOST_WORDS_A_SECOND
        };
        let end = self
            .last_start
            .max(self.last_end.unwrap_or(self.last_start));
        fit_before(self.entries, self.last_start) && fit_before(self.words, end)
    }
}

/// Removes the times of the words, and those of the turns, if nobody could speak at their pace.
pub fn drop_impossible_times(turns: &mut [Turn], report: &mut Report) {
    let (mut of_words, mut of_turns) = (Pace::default(), Pace::default());
    for turn in turns.iter() {
        let mut words_in_turn = 0;
        for piece in &turn.pieces {
            let words = word_count(&piece.word.text);
            of_words.add(piece.start, piece.end, words);
            words_in_turn += words;
        }
        of_turns.add(turn.start, turn.end, words_in_turn);
    }
    let mut note = |pace: &Pace, what: &str| {
        report.guess(format!(
            "the numbers beside {} {what} cannot be their times, since all would start within {:.1} s; they were not used",
            pace.entries,
            pace.last_start - pace.first_start
        ));
    };
    if !of_words.is_possible() {
        note(&of_words, "words");
        for piece in turns.iter_mut().flat_map(|turn| &mut turn.pieces) {
            (piece.start, piece.end) = (None, None);
            piece.word.phones.clear();
            piece.mark_as_estimated();
        }
    }
    if !of_turns.is_possible() {
        note(&of_turns, "segments");
        for turn in turns {
            (turn.start, turn.end) = (None, None);
        }
    }
}
