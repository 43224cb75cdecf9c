//! The network's vocabulary: whole words, and WordPiece pieces for the rest.

use rustc_hash::FxHashMap;

/// A word outside the vocabulary is the sum of at most this many pieces.
pub const PIECES: usize = 3;
/// The row that fills the places of the pieces that a word does not need.
pub const PADDING: u32 = 0;
/// The row of a word that no piece begins.
const UNKNOWN: u32 = 1;
/// Only this much of a word is looked up.
const MAX_WORD_BYTES: usize = 48;
/// WordPiece writes this before a piece that continues a word.
const CONTINUATION: &str = "##";

pub struct Vocabulary {
    rows: FxHashMap<String, u32>,
}

/// A piece of the vocabulary with which a text begins.
struct Piece {
    row: u32,
    /// How many bytes of the text it covers.
    length: usize,
}

impl Vocabulary {
    /// Takes one piece from each line, in the order of their rows.
    pub fn new(lines: &str) -> Self {
        let pieces = lines.lines().map(str::to_owned);
        Self {
            rows: pieces.zip(0..).collect(),
        }
    }

    /// The rows of a word's pieces, by greedy longest match as in WordPiece. A hyphen or an apostrophe
    /// starts a new word.
    pub fn pieces(&self, word: &str) -> [u32; PIECES] {
        let mut rows = [PADDING; PIECES];
        let mut rest = &word[..word.floor_char_boundary(MAX_WORD_BYTES)];
        let mut prefix = "";
        for row in &mut rows {
            let Some(piece) = self.longest_piece(prefix, rest) else {
                break;
            };
            *row = piece.row;

            let after_piece = &rest[piece.length..];
            rest = after_piece.trim_start_matches(['-', '\'']);
            let starts_new_word = rest.len() < after_piece.len();
            prefix = if starts_new_word { "" } else { CONTINUATION };
        }
        if rows[0] == PADDING {
            rows[0] = UNKNOWN;
        }
        rows
    }

    /// The longest start of `text` that is in the vocabulary with `prefix` before it.
    fn longest_piece(&self, prefix: &str, text: &str) -> Option<Piece> {
        for (position, character) in text.char_indices().rev() {
            let length = position + character.len_utf8();
            let spelling = format!("{prefix}{}", &text[..length]);
            if let Some(&row) = self.rows.get(&spelling) {
                return Some(Piece { row, length });
            }
        }
        None
    }
}
