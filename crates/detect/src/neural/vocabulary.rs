//! The network's vocabulary: whole words, and WordPiece pieces for the rest.

use juncture_transcript::spelling::is_unspaced;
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
    /// Whether it is that of many languages, which changes how words are spelled and cut.
    pub is_multilingual: bool,
}

/// A piece of the vocabulary with which a text begins.
struct Piece {
    row: u32,
    /// How many bytes of the text it covers.
    length: usize,
}

impl Vocabulary {
    /// Takes one piece from each line, in the order of their rows.
    pub fn new(lines: &str, is_multilingual: bool) -> Self {
        let pieces = lines.lines().map(str::to_owned);
        Self {
            rows: pieces.zip(0..).collect(),
            is_multilingual,
        }
    }

    /// The rows of a word's first pieces, by greedy longest match as in WordPiece. A hyphen or an apostrophe
    /// starts a new word. With many languages the last row is that of the word's ending, which often is its grammar.
    pub fn pieces(&self, word: &str) -> [u32; PIECES] {
        let mut rows = [PADDING; PIECES];
        rows[0] = UNKNOWN;
        let mut rest = &word[..word.floor_char_boundary(MAX_WORD_BYTES)];
        let (mut starts_word, mut count) = (true, 0);
        while (count < PIECES || self.is_multilingual)
            && let Some(piece) = self.next_piece(rest, starts_word)
        {
            rows[count.min(PIECES - 1)] = piece.row;
            count += 1;

            let after_piece = &rest[piece.length..];
            rest = after_piece.trim_start_matches(['-', '\'']);
            starts_word = rest.len() < after_piece.len();
        }
        rows
    }

    fn next_piece(&self, text: &str, starts_word: bool) -> Option<Piece> {
        if !starts_word {
            return self.longest_piece(CONTINUATION, text);
        }
        if !self.is_multilingual {
            return self.longest_piece("", text);
        }
        // The encoder has seldom met a Chinese or a Thai word after a space.
        let [starting, continuing] =
            ["", CONTINUATION].map(|prefix| self.longest_piece(prefix, text));
        if text.starts_with(is_unspaced) {
            [starting, continuing]
                .into_iter()
                .flatten()
                .max_by_key(|piece| piece.length)
        } else {
            starting.or(continuing)
        }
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

#[test]
fn a_word_of_many_pieces_keeps_its_ending_in_a_vocabulary_of_many_languages() {
    let lines = "[PAD]\n[UNK]\ngel\n##miş\n##ti\n##m\n北\n##北京\n##ç";
    let pieces = |is_multilingual, word| Vocabulary::new(lines, is_multilingual).pieces(word);
    assert_eq!(pieces(false, "gelmiştim"), [2, 3, 4]);
    assert_eq!(pieces(true, "gelmiştim"), [2, 3, 5]);
    assert_eq!(pieces(true, "北京"), [7, PADDING, PADDING]);
    assert_eq!(pieces(true, "çti"), [8, 4, PADDING]);
    assert_eq!(pieces(false, "çti"), [UNKNOWN, PADDING, PADDING]);
}
