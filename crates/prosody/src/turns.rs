//! Turns as the thesis cuts them: a speaker's words between long silences.

use juncture_transcript::Word;

use super::others::Others;

/// A speaker's turn ends where they are silent for longer than this many seconds.
pub const TURN_SILENCE: f64 = 4.0;

/// A word starts (S) or ends (E) a turn, and overlaps another speaker (OV), in any combination.
pub const TURN_NAMES: [&str; 8] = ["0", "OV", "S", "SOV", "E", "OVE", "SE", "SOVE"];
// The bits of an index into the names.
const OVERLAPS: u8 = 1;
const STARTS: u8 = 2;
const ENDS: u8 = 4;

/// Where a word stands in its turn.
#[derive(Clone, Copy)]
pub struct TurnPlace {
    /// An index into [`TURN_NAMES`].
    pub kind: u8,
    /// The turn's first word has position 1.
    pub position: usize,
}

/// The place of each of one speaker's words.
pub fn turn_places(words: &[Word], others: &Others) -> Vec<TurnPlace> {
    let mut places = Vec::with_capacity(words.len());
    for turn in words.chunk_by(|word, next| next.start - word.end <= TURN_SILENCE) {
        for (position, word) in (1..).zip(turn) {
            let mut kind = 0;
            if !word.is_estimated() && others.overlap(word) {
                kind |= OVERLAPS;
            }
            if position == 1 {
                kind |= STARTS;
            }
            if position == turn.len() {
                kind |= ENDS;
            }
            places.push(TurnPlace { kind, position });
        }
    }
    places
}
