//! The network's positions. A network of English has one for each word. One of many languages has one for each piece
//! of a word, as its encoder had, and tags the word at the last.

use super::Input;
use crate::neural::vocabulary::{PADDING, PIECES};

/// The cue for the number of speakers, which is below 4, also tells the pieces of a word apart by adding these.
const PIECE_CUE: usize = 15;
const HAS_PIECE_BEFORE: u8 = 4;
const HAS_PIECE_AFTER: u8 = 8;

pub struct Inputs {
    pub positions: Vec<Input>,
    /// For each token, the position at which it is tagged.
    pub tagged_at: Vec<usize>,
}

impl Inputs {
    pub fn new(words: Vec<Input>, is_by_piece: bool) -> Self {
        if !is_by_piece {
            return Self {
                tagged_at: (0..words.len()).collect(),
                positions: words,
            };
        }
        let (mut positions, mut tagged_at) = (Vec::new(), Vec::new());
        for word in words {
            let count = word.pieces.iter().filter(|&&row| row != PADDING).count();
            for place in 0..count {
                let mut piece = word;
                piece.pieces = [PADDING; PIECES];
                piece.pieces[0] = word.pieces[place];
                piece.identity = word.identity * PIECES as u32 + place as u32;
                piece.cues[PIECE_CUE] += HAS_PIECE_BEFORE * u8::from(place > 0)
                    + HAS_PIECE_AFTER * u8::from(place + 1 < count);
                positions.push(piece);
            }
            tagged_at.push(positions.len() - 1);
        }
        Self {
            positions,
            tagged_at,
        }
    }

    /// The token that a position is a piece of.
    pub fn token_at(&self, position: usize) -> usize {
        self.tagged_at.partition_point(|&last| last < position)
    }
}
