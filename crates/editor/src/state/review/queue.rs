//! The review queue: the words that the models are least sure of, or whose tags they are.

use std::cmp::Ordering;

use juncture_transcript::{Span, Transcript, Word, WordId};

use crate::state::editing::{DOUBT, Editor};

/// An item takes in neighbours with this much doubt, since one repair or one misplaced SU end spans them.
const NEIGHBOUR_DOUBT: f32 = 0.05;
/// At most this many neighbours join on each side, and only within this many seconds.
const NEIGHBOURS: usize = 4;
const NEIGHBOUR_SECONDS: f64 = 1.5;

/// A word's place in the queue.
#[derive(Clone, Copy)]
struct Rank {
    doubt: f32,
    word: WordId,
}

/// The most doubtful word comes first.
fn queue_order(a: &Rank, b: &Rank) -> Ordering {
    b.doubt.total_cmp(&a.doubt).then(a.word.cmp(&b.word))
}

/// The words in the queue, in no particular order.
fn doubtful_words(transcript: &Transcript) -> impl Iterator<Item = Rank> {
    let ranks = transcript.words_with_ids().map(|(id, word)| Rank {
        doubt: word.doubt(),
        word: id,
    });
    ranks.filter(|rank| rank.doubt >= DOUBT)
}

/// How far a person has come in the queue. The order is found anew at each step, since corrections change it.
#[derive(Default)]
pub struct Queue {
    /// The rank of the last item, from which the queue goes on.
    place: Option<Rank>,
    /// The words under review, which Accept confirms.
    item: Option<Span>,
}

impl Queue {
    pub fn item(&self) -> Option<&Span> {
        self.item.as_ref()
    }

    pub fn drop_item(&mut self) {
        self.item = None;
    }

    pub fn restart(&mut self) {
        self.place = None;
    }

    /// Selects the next or previous item, and returns a line for the status bar. After the last item comes the
    /// first that was skipped.
    pub fn step(&mut self, editor: &mut Editor, step: isize) -> &'static str {
        let transcript = editor.transcript();
        let next = self.neighbour(transcript, step);
        self.place = next.or_else(|| doubtful_words(transcript).min_by(queue_order));
        self.item = self.place.map(|rank| item_around(transcript, rank.word));
        let Some(Rank { word, .. }) = self.place else {
            return "no doubts are left";
        };
        editor.select(Some(word));
        ""
    }

    fn neighbour(&self, transcript: &Transcript, step: isize) -> Option<Rank> {
        let place = self.place?;
        let is_in_item = |id| self.item.as_ref().is_some_and(|item| item.holds(id));
        let others = doubtful_words(transcript).filter(|rank| !is_in_item(rank.word));
        if step >= 0 {
            let later = others.filter(|rank| queue_order(rank, &place).is_gt());
            later.min_by(queue_order)
        } else {
            let earlier = others.filter(|rank| queue_order(rank, &place).is_lt());
            earlier.max_by(queue_order)
        }
    }
}

/// The item that a doubtful word is reviewed in: the word itself, and the doubtful words next to it.
pub fn item_around(transcript: &Transcript, id: WordId) -> Span {
    let words = &transcript.speakers[id.speaker].words;
    let centre = &words[id.index];
    let before = count_joining(centre, words[..id.index].iter().rev());
    let after = count_joining(centre, words[id.index + 1..].iter());
    Span {
        speaker: id.speaker,
        words: id.index - before..id.index + after + 1,
    }
}

/// How many of the words on one side, counted outward from `centre`, join its item.
fn count_joining<'a>(centre: &Word, outward: impl Iterator<Item = &'a Word>) -> usize {
    let mut count = 0;
    for word in outward.take(NEIGHBOURS) {
        let gap = (word.start - centre.end).max(centre.start - word.end);
        if word.doubt() < NEIGHBOUR_DOUBT || gap >= NEIGHBOUR_SECONDS {
            break;
        }
        count += 1;
    }
    count
}
