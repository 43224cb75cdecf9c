//! The editor's data, and the few ways in which its transcript changes.

use std::ops::Range;
use std::sync::Arc;

use anyhow::{Context, Result};
use juncture_transcript::{
    Correction, History, Seat, Span, Speaker, Step, Transcript, Unit, Word, WordId,
};

use super::attendance::Attendance;
use super::change::Change;
use super::comparison::Comparison;
use super::habit::Habit;
use super::offer::Offer;
use super::pass::Leg;
use super::search::Search;
use super::tally::Tally;

/// Counts of each kind of change. The keys of computed results are made from them.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Revision {
    pub any: u64,
    /// Changes of words and times.
    pub words: u64,
    /// Changes of speakers, their channels and their pitch ranges.
    pub speakers: u64,
    /// Changes that a person made or waited for.
    pub corrections: u64,
    pub pitch: u64,
    pub alignments: u64,
    pub listenings: u64,
    pub detections: u64,
}

#[derive(Clone, Copy)]
pub(super) struct Selection {
    /// The end that moves.
    pub focus: WordId,
    /// The index of the other end, among the same speaker's words.
    pub anchor: usize,
}

/// A word's place in the review queue.
#[derive(Clone, Copy)]
pub(super) struct Rank {
    pub doubt: f32,
    pub word: WordId,
}

#[derive(Default)]
pub struct Editor {
    /// Jobs share it, and it is copied only if it changes while one runs.
    transcript: Arc<Transcript>,
    units: Vec<Unit>,
    tally: Tally,
    /// What the recovery file has not been told yet.
    changes: Vec<Change>,
    pub(super) revision: Revision,
    pub(super) history: History,
    pub(super) selection: Option<Selection>,
    /// The words under review, which Accept confirms.
    pub(super) item: Option<Span>,
    /// The rank of the last item, from which the queue goes on.
    pub(super) place_in_queue: Option<Rank>,
    pub(super) leg: Option<Leg>,
    /// The last review key was one of the pass.
    pub is_in_pass: bool,
    /// The file came with all its tags, so the pass checks those.
    pub(super) rehears: bool,
    pub(super) offer: Option<Offer>,
    /// The habits whose offer was accepted or refused.
    pub(super) answered: Vec<Habit>,
    pub attendance: Attendance,
    pub comparison: Option<Comparison>,
    pub search: Option<Search>,
}

impl Editor {
    pub fn new(transcript: Transcript) -> Self {
        let mut editor = Self {
            transcript: Arc::new(transcript),
            ..Self::default()
        };
        editor.refresh();
        editor.select(None);
        editor
    }

    pub fn transcript(&self) -> &Transcript {
        &self.transcript
    }

    /// The transcript as it is now, for a job to take along.
    pub fn snapshot(&self) -> Arc<Transcript> {
        self.transcript.clone()
    }

    pub fn words(&self, speaker: usize) -> &[Word] {
        &self.transcript.speakers[speaker].words
    }

    pub fn units(&self) -> &[Unit] {
        &self.units
    }

    /// The place in `units` of the unit that holds a word.
    pub fn unit_of(&self, id: WordId) -> Option<usize> {
        self.units
            .iter()
            .position(|unit| unit.speaker == id.speaker && unit.words.contains(&id.index))
    }

    pub fn tally(&self) -> &Tally {
        &self.tally
    }

    pub fn revision(&self) -> Revision {
        self.revision
    }

    pub fn take_changes(&mut self) -> Vec<Change> {
        std::mem::take(&mut self.changes)
    }
}

/// The selection.
impl Editor {
    pub fn focus(&self) -> Option<WordId> {
        Some(self.selection?.focus)
    }

    pub fn focused_word(&self) -> Option<&Word> {
        self.transcript.word(self.focus()?)
    }

    pub fn span(&self) -> Option<Span> {
        let Selection { focus, anchor } = self.selection?;
        Some(Span {
            speaker: focus.speaker,
            words: focus.index.min(anchor)..focus.index.max(anchor) + 1,
        })
    }

    /// The selection, for a command that needs one.
    pub(super) fn required_span(&self) -> Result<Span> {
        self.span().context("select a word first")
    }

    pub fn selected(&self) -> &[Word] {
        match self.span() {
            Some(span) => &self.words(span.speaker)[span.words],
            None => &[],
        }
    }

    pub fn selected_time(&self) -> Option<Range<f64>> {
        let words = self.selected();
        Some(words.first()?.start..words.last()?.end)
    }

    /// Selects this word, or its speaker's last. If there is neither, it selects the first word of all.
    pub(super) fn select(&mut self, wanted: Option<WordId>) {
        let existing = wanted.and_then(|id| self.nearest_existing(id));
        let focus = existing.or_else(|| self.first_word_of_unit(0));
        self.selection = focus.map(|focus| Selection {
            focus,
            anchor: focus.index,
        });
    }

    fn nearest_existing(&self, id: WordId) -> Option<WordId> {
        let last = self.words(id.speaker).len().checked_sub(1)?;
        Some(WordId {
            speaker: id.speaker,
            index: id.index.min(last),
        })
    }

    pub(super) fn first_word_of_unit(&self, place: usize) -> Option<WordId> {
        let unit = self.units.get(place)?;
        Some(WordId {
            speaker: unit.speaker,
            index: unit.words.start,
        })
    }
}

/// Changes.
impl Editor {
    pub(super) fn correct(&mut self, correction: &Correction, span: &Span) -> Result<()> {
        let step = correction.step(&self.transcript, span)?;
        let habits = Habit::shown_by(&step);
        self.make_undoable(step);
        self.consider(habits);
        Ok(())
    }

    /// Applies a step that a person asked for.
    pub(super) fn make_undoable(&mut self, mut step: Step) {
        step.sign(self.book_time());
        self.make(&step);
        if step.changes_words() && step.focus.is_some() {
            self.select(step.focus);
        }
        self.revision.corrections += 1;
        self.history.record(step);
    }

    /// Applies a step, and leaves the history alone.
    pub(super) fn make(&mut self, step: &Step) {
        if step.changes_words() {
            self.revision.words += 1;
            self.item = None;
            self.offer = None;
        }
        let time = self
            .focused_word()
            .map(|word| word.start.midpoint(word.end));
        step.apply(Arc::make_mut(&mut self.transcript));
        if let Some(change) = &step.cast {
            self.changes.push(Change::Cast(change.new.clone()));
            self.revision.speakers += 1;
        }
        for splice in &step.splices {
            self.changes.push(Change::Words(splice.clone()));
        }
        if let Some(change) = &step.pitch {
            self.changes.push(Change::Pitch(change.new.clone()));
            self.revision.pitch += 1;
        }
        self.refresh();
        // The speakers have other indices, so all that points at words begins anew.
        if step.cast.is_some() {
            self.leg = None;
            self.place_in_queue = None;
            self.select(time.and_then(|time| self.transcript.nearest(time)));
        }
    }

    /// Sets a speaker's name, channel and pitch range, or adds a speaker.
    pub(super) fn describe(&mut self, index: usize, speaker: Speaker) {
        self.record(Change::Speaker(index, speaker));
        self.revision.speakers += 1;
        self.revision.corrections += 1;
        self.refresh();
    }

    /// Takes where listening found the speakers. It is no correction, and is not saved.
    pub fn take_seats(&mut self, seats: &[Seat]) {
        if self.transcript.seats() != seats {
            Arc::make_mut(&mut self.transcript).set_seats(seats);
            self.revision.any += 1;
        }
    }

    /// Makes a change that is no step of the history.
    pub(super) fn record(&mut self, change: Change) {
        change.apply(Arc::make_mut(&mut self.transcript));
        self.changes.push(change);
    }

    /// Brings up to date all that follows from the transcript.
    pub(super) fn refresh(&mut self) {
        self.revision.any += 1;
        self.units = self.transcript.units();
        self.tally = Tally::new(&self.transcript);
        if let Some(comparison) = &mut self.comparison {
            comparison.refresh(&self.transcript, self.revision.words);
        }
        if let Some(offer) = &mut self.offer {
            offer.places = offer.habit.places(&self.transcript);
        }
        self.offer.take_if(|offer| offer.places.is_empty());
        if let Some(search) = &mut self.search {
            search.refresh(&self.transcript, self.revision.words);
        }
    }
}
