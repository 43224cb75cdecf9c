//! The review queue: the words whose tags, or lack of tags, the model is least sure of.

use std::cmp::Ordering;

use anyhow::{Context, Result};
use juncture_transcript::{Correction, Span, Word, WordId};

use super::edit::Motion;
use super::editor::{Editor, Rank};
use super::tally::DOUBT;

/// An item takes in neighbours with this much doubt, since one repair or one misplaced SU end spans them.
const NEIGHBOUR_DOUBT: f32 = 0.05;
/// At most this many neighbours join on each side, and only within this many seconds.
const NEIGHBOURS: usize = 4;
const NEIGHBOUR_SECONDS: f64 = 1.5;

/// The most doubtful word comes first.
fn queue_order(a: &Rank, b: &Rank) -> Ordering {
    b.doubt.total_cmp(&a.doubt).then(a.word.cmp(&b.word))
}

impl Editor {
    /// The item under review, while the selection is in it.
    pub fn item(&self) -> Option<&Span> {
        let focus = self.focus()?;
        self.item.as_ref().filter(|item| item.holds(focus))
    }

    /// Goes to the next or previous item. After the last comes the first that was skipped.
    pub(super) fn next_doubt(&mut self, step: isize) -> String {
        self.is_in_pass = false;
        self.leg = None;
        let next = self.neighbour_in_queue(step);
        self.place_in_queue = next.or_else(|| self.queue().min_by(queue_order));
        let Some(Rank { word, .. }) = self.place_in_queue else {
            self.item = None;
            return "no doubts are left".to_owned();
        };
        self.item = Some(self.item_around(word));
        self.select(Some(word));
        String::new()
    }

    /// The words in the queue, in no particular order.
    fn queue(&self) -> impl Iterator<Item = Rank> {
        let ranks = self.transcript().words_with_ids().map(|(id, word)| Rank {
            doubt: word.expected_errors(),
            word: id,
        });
        ranks.filter(|rank| rank.doubt >= DOUBT)
    }

    fn neighbour_in_queue(&self, step: isize) -> Option<Rank> {
        let place = self.place_in_queue?;
        let is_in_item = |id| self.item.as_ref().is_some_and(|item| item.holds(id));
        let others = self.queue().filter(|rank| !is_in_item(rank.word));
        if step >= 0 {
            let later = others.filter(|rank| queue_order(rank, &place).is_gt());
            later.min_by(queue_order)
        } else {
            let earlier = others.filter(|rank| queue_order(rank, &place).is_lt());
            earlier.max_by(queue_order)
        }
    }

    /// A doubtful word with the doubtful words next to it.
    pub(super) fn item_around(&self, id: WordId) -> Span {
        let words = self.words(id.speaker);
        let centre = &words[id.index];
        let before = count_joining(centre, words[..id.index].iter().rev());
        let after = count_joining(centre, words[id.index + 1..].iter());
        Span {
            speaker: id.speaker,
            words: id.index - before..id.index + after + 1,
        }
    }

    pub(super) fn accept(&mut self) -> Result<String> {
        let span = match self.item() {
            Some(item) => item.clone(),
            None => self.required_span()?,
        };
        self.correct(&Correction::Confirm, &span)?;
        Ok(self.next_doubt(1))
    }

    pub(super) fn accept_su(&mut self) -> Result<()> {
        let place = self.focus().and_then(|id| self.unit_of(id));
        let unit = &self.units()[place.context("select a word first")?];
        let span = Span {
            speaker: unit.speaker,
            words: unit.words.clone(),
        };
        self.correct(&Correction::Confirm, &span)?;
        self.go(Motion::Su(1))
    }
}

/// How many of the words on one side, counted outward from `centre`, join its item.
fn count_joining<'a>(centre: &Word, outward: impl Iterator<Item = &'a Word>) -> usize {
    let mut count = 0;
    for word in outward.take(NEIGHBOURS) {
        let gap = (word.start - centre.end).max(centre.start - word.end);
        if word.expected_errors() < NEIGHBOUR_DOUBT || gap >= NEIGHBOUR_SECONDS {
            break;
        }
        count += 1;
    }
    count
}
