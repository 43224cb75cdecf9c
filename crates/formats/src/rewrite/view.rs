//! The text of a file as a reader sees it, with the way back to the file's own characters.

use std::ops::Range;

/// Stands where markup parts two pieces of text that may be one word.
pub const SEAM: &str = "\u{200b}";
const LONGEST_REFERENCE: usize = 12;

/// A piece of a text, and what is to stand there.
pub type Hit = (Range<usize>, String);

#[derive(Default)]
pub struct View {
    pub text: String,
    pieces: Vec<Piece>,
}

/// Some of the text, and what it is in the file.
struct Piece {
    shown: Range<usize>,
    raw: Range<usize>,
    is_literal: bool,
}

impl View {
    /// Adds what the file's characters in `raw` stand for.
    pub fn push(&mut self, shown: &str, raw: Range<usize>) {
        self.add(shown, raw, false);
    }

    /// Adds something that no hit can take out of the file.
    pub fn push_gap(&mut self, shown: &str) {
        self.text += shown;
    }

    fn add(&mut self, shown: &str, raw: Range<usize>, is_literal: bool) {
        let start = self.text.len();
        self.text += shown;
        self.pieces.push(Piece {
            shown: start..self.text.len(),
            raw,
            is_literal,
        });
    }

    /// Adds a stretch of text, in which letters may be written as `&#233;`, `%C3%A9` or `\u00e9`.
    pub fn push_text(&mut self, file: &str, range: Range<usize>) {
        let mut literal_from = range.start;
        for (offset, _) in file[range.clone()].match_indices(['&', '%', '\\']) {
            let at = range.start + offset;
            if let Some((letters, length)) = (at >= literal_from)
                .then(|| unescape(&file[at..range.end]))
                .flatten()
            {
                self.add(&file[literal_from..at], literal_from..at, true);
                self.push(&letters, at..at + length);
                literal_from = at + length;
            }
        }
        self.add(
            &file[literal_from..range.end],
            literal_from..range.end,
            true,
        );
    }

    /// The file with the hits replaced. A hit that markup runs through keeps that markup.
    pub fn replace(&self, file: &str, hits: &[Hit]) -> String {
        let mut out = String::new();
        let mut copied = 0;
        for (hit, replacement) in hits {
            let first = self
                .pieces
                .partition_point(|piece| piece.shown.end <= hit.start);
            let mut replacement = replacement.as_str();
            for piece in self.pieces[first..]
                .iter()
                .take_while(|piece| piece.shown.start < hit.end)
            {
                let mut raw = piece.raw.clone();
                if piece.is_literal {
                    raw.start += hit.start.saturating_sub(piece.shown.start);
                    raw.end -= piece.shown.end.saturating_sub(hit.end);
                }
                out += &file[copied..raw.start.max(copied)];
                out += std::mem::take(&mut replacement);
                copied = raw.end;
            }
        }
        out + &file[copied..]
    }
}

/// What the escape at the start of `text` stands for, and its length.
fn unescape(text: &str) -> Option<(String, usize)> {
    let hex = |digits: Option<&str>| {
        u32::from_str_radix(digits.filter(|digits| !digits.starts_with('+'))?, 16).ok()
    };
    if let Some(digits) = text.strip_prefix("\\u") {
        return Some((char::from_u32(hex(digits.get(..4))?)?.to_string(), 6));
    }
    if text.starts_with('%') {
        let mut bytes = Vec::new();
        while bytes.len() < 4 {
            bytes.push(hex(text[3 * bytes.len()..].strip_prefix('%')?.get(..2))? as u8);
            if let Ok(letter) = std::str::from_utf8(&bytes) {
                return Some((letter.to_owned(), 3 * bytes.len()));
            }
        }
        return None;
    }
    let length = text
        .bytes()
        .take(LONGEST_REFERENCE)
        .position(|byte| byte == b';')?
        + 1;
    let reference = &text[..length];
    let is_one = reference.starts_with('&')
        && reference[1..length - 1]
            .bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || byte == b'#');
    let letters = html_escape::decode_html_entities(reference);
    (is_one && letters != reference).then(|| (letters.into_owned(), length))
}
