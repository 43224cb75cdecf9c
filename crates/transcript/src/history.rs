//! Changes to a transcript, and their undoing.
//!
//! The history holds only what a person did. A model may tag the transcript again in between, so a step that
//! is older than the model's tags is fitted to them before it is applied.

use super::{Cast, PitchEdits, Transcript, Word, WordId, settle};

/// One speaker's words `old`, from index `at`, give way to `new`.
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

    /// The same change of words and of a person's tags, with the probabilities that the transcript has now.
    fn fitted_to(&self, transcript: &Transcript) -> Self {
        let present = &transcript.speakers[self.speaker].words;
        let place = self.at..self.at + self.old.len();

        let mut arriving = self.new.clone();
        copy_probabilities(&present[place.clone()], &mut arriving);

        let mut words = present.clone();
        words.splice(place, arriving);
        settle(&mut words);
        Self::between(self.speaker, present, &words)
    }
}

fn is_same_word(a: &Word, b: &Word) -> bool {
    a.text == b.text && a.start == b.start && a.end == b.end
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
}

/// All the corrections of the pitch, before and after a step.
#[derive(Clone, Debug)]
pub struct PitchChange {
    pub old: PitchEdits,
    pub new: PitchEdits,
}

/// All the speakers with their words, before and after a step.
#[derive(Clone, Debug)]
pub struct CastChange {
    pub old: Cast,
    pub new: Cast,
}

/// What one undo takes back. It has at most one splice for each speaker.
#[derive(Clone, Debug, Default)]
pub struct Step {
    pub label: &'static str,
    /// It comes before the splices.
    pub cast: Option<Box<CastChange>>,
    pub splices: Vec<Splice>,
    pub pitch: Option<PitchChange>,
    /// The word to select once the step is made or undone.
    pub focus: Option<WordId>,
}

impl Step {
    pub fn apply(&self, transcript: &mut Transcript) {
        if let Some(change) = &self.cast {
            change.new.apply(transcript);
        }
        for splice in &self.splices {
            splice.apply(transcript);
        }
        if let Some(change) = &self.pitch {
            transcript.pitch = change.new.clone();
        }
    }

    pub fn changes_words(&self) -> bool {
        self.cast.is_some() || self.splices.iter().any(Splice::changes_words)
    }

    fn reversed(mut self) -> Self {
        if let Some(change) = &mut self.cast {
            std::mem::swap(&mut change.old, &mut change.new);
            // The old cast has the words as they were before the splices too.
            self.splices.clear();
        }
        for splice in &mut self.splices {
            std::mem::swap(&mut splice.old, &mut splice.new);
        }
        if let Some(change) = &mut self.pitch {
            std::mem::swap(&mut change.old, &mut change.new);
        }
        self
    }
}

/// A step that waits to be applied by an undo or a redo.
struct Entry {
    step: Step,
    /// A model has tagged the transcript since the step's words were copied.
    outdated: bool,
}

#[derive(Default)]
pub struct History {
    undos: Vec<Entry>,
    redos: Vec<Entry>,
}

impl History {
    /// Remembers a step that was just applied.
    pub fn record(&mut self, step: Step) {
        self.redos.clear();
        self.undos.push(Entry {
            step: step.reversed(),
            outdated: false,
        });
    }

    /// Call this when a model has given the words new probabilities.
    pub fn note_detection(&mut self) {
        for entry in self.undos.iter_mut().chain(&mut self.redos) {
            entry.outdated = true;
        }
    }

    /// The step that takes the last one back. The caller applies it to `transcript`.
    pub fn undo(&mut self, transcript: &Transcript) -> Option<Step> {
        retrace(&mut self.undos, &mut self.redos, transcript)
    }

    /// The step that takes the last undo back. The caller applies it to `transcript`.
    pub fn redo(&mut self, transcript: &Transcript) -> Option<Step> {
        retrace(&mut self.redos, &mut self.undos, transcript)
    }
}

/// Takes the top step off one stack, and puts the way back on the other.
fn retrace(from: &mut Vec<Entry>, to: &mut Vec<Entry>, transcript: &Transcript) -> Option<Step> {
    let Entry { mut step, outdated } = from.pop()?;
    if outdated {
        for splice in &mut step.splices {
            *splice = splice.fitted_to(transcript);
        }
    }
    if let Some(change) = &mut step.cast {
        let present = Cast::of(transcript);
        change.new.keep_later_work(&change.old, &present);
        change.old = present;
    }
    to.push(Entry {
        step: step.clone().reversed(),
        outdated: false,
    });
    Some(step)
}
