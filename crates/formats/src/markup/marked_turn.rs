//! A turn's text with what its marks turn into. A mark may run over several of the turn's pieces.

use std::collections::VecDeque;
use std::ops::Range;

use super::notation::Notation;
use super::token::Token;

/// It stands between the pieces when a turn's text is put together.
pub const PIECE_END: char = '\u{2029}';

/// A stretch of the turn's text, and what takes its place.
pub struct Change {
    pub range: Range<usize>,
    pub with: Replacement,
}

pub enum Replacement {
    /// The letters on both sides are one word.
    Nothing,
    Space,
    Tokens(Vec<Token>),
}

#[derive(Default)]
pub struct MarkedTurn {
    changes: VecDeque<Change>,
    /// Where the next piece starts in the turn's text.
    piece_start: usize,
    /// Where the latest change ends.
    changed_until: usize,
}

impl MarkedTurn {
    pub(super) fn new(mut changes: Vec<Change>) -> Self {
        changes.sort_by_key(|change| change.range.start);
        Self {
            changes: changes.into(),
            ..Self::default()
        }
    }

    /// It has to be given each of the turn's pieces in order.
    pub fn scan_next_piece(&mut self, text: &str, notation: Notation, tokens: &mut Vec<Token>) {
        let (start, end) = (self.piece_start, self.piece_start + text.len());
        self.piece_start = end + PIECE_END.len_utf8();
        let is_here = |change: &Change| change.range.start <= end;
        if self.changed_until <= start && !self.changes.front().is_some_and(is_here) {
            return notation.scan(text, tokens);
        }

        let between = |from: usize, to: usize| &text[from.clamp(start, to) - start..to - start];
        let scan = |kept: &mut String, tokens: &mut Vec<Token>| {
            if !kept.trim().is_empty() {
                notation.scan(kept.trim(), tokens);
            }
            kept.clear();
        };
        let mut kept = String::new();
        while let Some(change) = self.changes.pop_front_if(|change| is_here(change)) {
            kept += between(self.changed_until, change.range.start.max(start));
            self.changed_until = self.changed_until.max(change.range.end);
            match change.with {
                Replacement::Nothing => {}
                Replacement::Space => kept.push(' '),
                Replacement::Tokens(added) => {
                    scan(&mut kept, tokens);
                    tokens.extend(added);
                }
            }
        }
        kept += between(self.changed_until, end);
        scan(&mut kept, tokens);
    }
}
