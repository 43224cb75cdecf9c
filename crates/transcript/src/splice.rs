//! The replacement of some of one speaker's words.

use super::timing::keep_in_order;
use super::{Timing, Transcript, Word, settle};

/// Replaces one speaker's words `old`, which start at index `at`, with `new`.
#[derive(Clone, Debug)]
pub struct Splice {
    pub speaker: usize,
    pub at: usize,
    pub old: Vec<Word>,
    pub new: Vec<Word>,
}

impl Splice {
    pub fn apply(&self, transcript: &mut Transcript) {
        let words = &mut transcript.speakers[self.speaker].words;
        words.splice(self.at..self.at + self.old.len(), self.new.iter().cloned());
    }

    /// Whether words or times change, and not only their tags.
    pub fn changes_words(&self) -> bool {
        if self.old.len() != self.new.len() {
            return true;
        }
        let mut pairs = self.old.iter().zip(&self.new);
        pairs.any(|(old, new)| !is_same_word(old, new))
    }

    /// The smallest splice that turns `old` into `new`, which are all of a speaker's words.
    pub fn between(speaker: usize, old: &[Word], new: &[Word]) -> Self {
        let shared = SharedEnds::of(old, new, Word::eq);
        Self {
            speaker,
            at: shared.front,
            old: old[shared.front..old.len() - shared.back].to_vec(),
            new: new[shared.front..new.len() - shared.back].to_vec(),
        }
    }

    /// The same change of words and of a person's tags, with the models' results that the transcript has now.
    pub(crate) fn fitted_to(&self, transcript: &Transcript) -> Self {
        let present = &transcript.speakers[self.speaker].words;
        let place = self.at..self.at + self.old.len();

        let mut arriving = self.new.clone();
        copy_probabilities(&present[place.clone()], &mut arriving);

        let mut words = present.clone();
        words.splice(place, arriving);
        keep_in_order(&mut words);
        settle(&mut words);
        Self::between(self.speaker, present, &words)
    }
}

fn is_same_word(a: &Word, b: &Word) -> bool {
    a.text == b.text && a.start == b.start && a.end == b.end && a.phones == b.phones
}

/// How many words two runs have in common at each end. The two ends do not overlap.
struct SharedEnds {
    front: usize,
    back: usize,
}

impl SharedEnds {
    fn of(a: &[Word], b: &[Word], same: impl Fn(&Word, &Word) -> bool) -> Self {
        let from_front = a.iter().zip(b);
        let front = from_front.take_while(|(a, b)| same(a, b)).count();
        let from_back = a[front..].iter().rev().zip(b[front..].iter().rev());
        let back = from_back.take_while(|(a, b)| same(a, b)).count();
        Self { front, back }
    }
}

/// Gives each `arriving` word the probabilities of the `leaving` word in its place.
/// A word that has no such counterpart keeps its own.
fn copy_probabilities(leaving: &[Word], arriving: &mut [Word]) {
    let shared = if leaving.len() == arriving.len() {
        SharedEnds {
            front: leaving.len(),
            back: 0,
        }
    } else {
        SharedEnds::of(leaving, arriving, |a, b| a.text == b.text)
    };
    for (to, from) in arriving.iter_mut().zip(leaving).take(shared.front) {
        take_model_results(to, from);
    }
    let from_back = arriving.iter_mut().rev().zip(leaving.iter().rev());
    for (to, from) in from_back.take(shared.back) {
        take_model_results(to, from);
    }
}

fn take_model_results(to: &mut Word, from: &Word) {
    to.probs = from.probs.or(to.probs);
    to.heard = from.heard.or(to.heard);
    let was_aligned = from.fit.is_some() && to.fit.is_none() && from.text == to.text;
    if was_aligned && to.awaits_alignment() && from.timing == Timing::Given {
        (to.start, to.end, to.timing, to.fit) = (from.start, from.end, from.timing, from.fit);
        to.phones.clone_from(&from.phones);
    }
}
