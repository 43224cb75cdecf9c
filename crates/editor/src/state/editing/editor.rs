//! The transcript, the selection and the undo history, and the few ways in which they change.

use std::ops::Range;
use std::sync::Arc;

use anyhow::{Context, Result};
use juncture_transcript::{
    Cast, CastChange, Correction, History, Seat, Signature, Span, Speaker, Splice, Step,
    Transcript, Unit, Word, WordId,
};

use super::change::{KeptFiles, TranscriptChange};
use super::tally::Tally;

/// How often each kind of change has happened. Whatever is computed from the transcript compares these counts to
/// learn that it is out of date.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Revision {
    pub any: u64,
    /// Changes of words and times.
    pub words: u64,
    /// Changes of speakers, their channels and their pitch ranges.
    pub speakers: u64,
    /// Changes of the list of speakers, after which a speaker may have another index.
    pub speaker_lists: u64,
    /// Changes that need saving: those that a person made or waited for.
    pub corrections: u64,
    /// Steps that were made, undone or redone.
    pub steps: u64,
    pub pitch: u64,
    pub alignments: u64,
    pub listenings: u64,
    pub detections: u64,
}

/// The work of a model that has changed the transcript.
#[derive(Clone, Copy)]
pub(super) enum ModelWork {
    Detection,
    /// What was heard unasked can be heard again, so it needs no saving.
    Listening {
        was_asked: bool,
    },
    Alignment,
    /// Typed words were aligned in the background.
    TypedAlignment,
    Transcription,
}

#[derive(Clone, Copy)]
struct Selection {
    /// The end that moves.
    focus: WordId,
    /// The index of the other end, among the same speaker's words.
    anchor: usize,
}

/// A transcript with its selection and its undo history.
#[derive(Default)]
pub struct Editor {
    /// Jobs share the transcript, and it is copied only if it changes while one of them runs.
    transcript: Arc<Transcript>,
    units: Vec<Unit>,
    turns: Vec<Span>,
    tally: Tally,
    revision: Revision,
    selection: Option<Selection>,
    history: History,
    /// The changes that have not been sent to the recovery file yet.
    changes: Vec<TranscriptChange>,
    /// What the last correction did to one speaker's words, until the suggestions have looked at it.
    latest_correction: Option<Splice>,
    /// The name that corrections are signed with. While it is empty, no name and no time are recorded.
    annotator: String,
    /// The seconds of work that have not been added to the annotator's time in the transcript yet.
    unrecorded_seconds: f64,
}

/// The transcript.
impl Editor {
    pub(crate) fn new(transcript: Transcript) -> Self {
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

    /// The transcript as it is now, for a job to work on.
    pub(crate) fn snapshot(&self) -> Arc<Transcript> {
        self.transcript.clone()
    }

    pub fn words(&self, speaker: usize) -> &[Word] {
        &self.transcript.speakers[speaker].words
    }

    pub fn units(&self) -> &[Unit] {
        &self.units
    }

    /// The turns, in the order in which they are read.
    pub fn turns(&self) -> &[Span] {
        &self.turns
    }

    /// The index in `turns` of the turn that holds a word.
    pub fn turn_of(&self, id: WordId) -> Option<usize> {
        self.turns.iter().position(|turn| turn.holds(id))
    }

    /// The index in `units` of the unit that holds a word.
    pub fn unit_of(&self, id: WordId) -> Option<usize> {
        self.units
            .iter()
            .position(|unit| unit.speaker == id.speaker && unit.words.contains(&id.index))
    }

    pub(super) fn first_word_of_unit(&self, place: usize) -> Option<WordId> {
        let unit = self.units.get(place)?;
        Some(WordId {
            speaker: unit.speaker,
            index: unit.words.start,
        })
    }

    pub fn tally(&self) -> &Tally {
        &self.tally
    }

    pub fn revision(&self) -> Revision {
        self.revision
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

    /// The selection, or the error for a command that needs one.
    pub(crate) fn required_span(&self) -> Result<Span> {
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
    pub(crate) fn select(&mut self, wanted: Option<WordId>) {
        let existing = wanted.and_then(|id| self.nearest_existing(id));
        let focus = existing.or_else(|| self.first_word_of_unit(0));
        self.selection = focus.map(|focus| Selection {
            focus,
            anchor: focus.index,
        });
    }

    /// Moves the selection's end to a word. A word of another speaker starts a new selection.
    pub(crate) fn select_to(&mut self, id: WordId) {
        match &mut self.selection {
            Some(Selection { focus, .. }) if focus.speaker == id.speaker => *focus = id,
            _ => self.select(Some(id)),
        }
    }

    /// Selects all words of a span, with the focus on the first.
    pub(crate) fn select_span(&mut self, span: &Span) {
        self.selection = Some(Selection {
            focus: span.first(),
            anchor: span.words.end - 1,
        });
    }

    fn nearest_existing(&self, id: WordId) -> Option<WordId> {
        let last = self
            .transcript
            .speakers
            .get(id.speaker)?
            .words
            .len()
            .checked_sub(1)?;
        Some(WordId {
            speaker: id.speaker,
            index: id.index.min(last),
        })
    }
}

/// Changes, and their history.
impl Editor {
    pub(crate) fn correct(&mut self, correction: &Correction, span: &Span) -> Result<()> {
        let step = correction.step(&self.transcript, span)?;
        if let [splice] = step.splices.as_slice() {
            self.latest_correction = Some(splice.clone());
        }
        self.apply_undoable(step);
        Ok(())
    }

    pub(crate) fn correct_selection(&mut self, correction: &Correction) -> Result<()> {
        self.correct(correction, &self.required_span()?)
    }

    /// Applies a step that a person asked for, signs it, and adds it to the history.
    pub(crate) fn apply_undoable(&mut self, mut step: Step) {
        step.sign(self.record_work_time());
        self.apply_unsigned(step);
    }

    /// Like [`Self::apply_undoable`], for changes that someone else has made.
    pub(super) fn apply_unsigned(&mut self, step: Step) {
        self.apply(&step);
        if step.changes_words() && step.focus.is_some() {
            self.select(step.focus);
        }
        self.revision.corrections += 1;
        self.revision.steps += 1;
        self.history.record(step);
    }

    /// Takes back the last step for good, so that a longer one can take its place.
    pub(crate) fn withdraw_last_step(&mut self) {
        if let Some(step) = self.history.withdraw(&self.transcript) {
            self.apply_from_history(&step);
        }
    }

    /// Does some work whose steps are undone together.
    pub(crate) fn in_one_step<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let depth = self.history.depth();
        let result = work(self);
        self.history.join_since(depth);
        result
    }

    /// Applies what a model has found. Only an alignment becomes a step of the history.
    pub(super) fn apply_model_work(&mut self, work: ModelWork, step: Step) {
        match work {
            ModelWork::Detection => {
                self.apply(&step);
                self.history.note_model_work();
                self.revision.detections += 1;
            }
            ModelWork::Listening { was_asked } => {
                self.apply(&step);
                self.history.note_model_work();
                self.revision.listenings += 1;
                self.revision.corrections += u64::from(was_asked);
            }
            ModelWork::Alignment => {
                self.apply_undoable(step);
                self.revision.alignments += 1;
            }
            ModelWork::TypedAlignment => {
                self.apply(&step);
                self.history.note_model_work();
            }
            ModelWork::Transcription => {
                // A transcription comes in many parts, and one undo leads back to having no words.
                if self.tally.words == 0 {
                    let empty = self.step_to("transcription", Cast::of(&self.transcript));
                    self.history.record(empty);
                }
                self.apply(&step);
                self.revision.corrections += 1;
            }
        }
    }

    /// Takes back the last step, and returns its label.
    pub(crate) fn undo(&mut self) -> Result<&'static str> {
        self.retrace(History::undo)
            .context("there is nothing to undo")
    }

    /// Applies the last step that was undone, and returns its label.
    pub(crate) fn redo(&mut self) -> Result<&'static str> {
        self.retrace(History::redo)
            .context("there is nothing to redo")
    }

    fn retrace(
        &mut self,
        next: fn(&mut History, &Transcript) -> Option<Step>,
    ) -> Option<&'static str> {
        loop {
            let step = next(&mut self.history, &self.transcript)?;
            self.apply_from_history(&step);
            if !self.history.is_inside_a_step() {
                return Some(step.label);
            }
        }
    }

    fn apply_from_history(&mut self, step: &Step) {
        self.apply(step);
        if step.cast.is_none() {
            self.select(step.focus.or(self.focus()));
        }
        self.revision.corrections += 1;
        self.revision.steps += 1;
    }

    /// Applies a step, and leaves the history alone.
    fn apply(&mut self, step: &Step) {
        if step.changes_words() {
            self.revision.words += 1;
        }
        let time = self
            .focused_word()
            .map(|word| word.start.midpoint(word.end));
        step.apply(Arc::make_mut(&mut self.transcript));
        if let Some(change) = &step.cast {
            self.changes
                .push(TranscriptChange::Cast(change.new.clone()));
            self.revision.speakers += 1;
            self.revision.speaker_lists += 1;
        }
        for splice in &step.splices {
            self.changes.push(TranscriptChange::Words(splice.clone()));
        }
        if let Some(change) = &step.pitch {
            self.changes
                .push(TranscriptChange::Pitch(change.new.clone()));
            self.revision.pitch += 1;
        }
        if step.tiers.is_some() {
            self.changes
                .push(TranscriptChange::Tiers(self.transcript.tiers.clone()));
        }
        self.refresh();
        // The speakers may have other indices now, so the selected word is found again by its time.
        if step.cast.is_some() {
            self.select(time.and_then(|time| self.transcript.nearest(time)));
        } else if self.focused_word().is_none()
            || self
                .span()
                .is_some_and(|span| span.words.end > self.words(span.speaker).len())
        {
            self.select(self.focus());
        }
    }

    /// A step that replaces the speakers and their words with those of `new`.
    pub(super) fn step_to(&self, label: &'static str, new: Cast) -> Step {
        let old = Cast::of(&self.transcript);
        Step {
            label,
            cast: Some(Box::new(CastChange { old, new })),
            ..Step::default()
        }
    }

    /// A splice that replaces all words of a speaker.
    pub(super) fn replacing_all(&self, speaker: usize, new: Vec<Word>) -> Splice {
        Splice {
            speaker,
            at: 0,
            old: self.words(speaker).to_vec(),
            new,
        }
    }

    /// Sets a speaker's name, channel and pitch range, or adds a speaker. This cannot be undone.
    pub(crate) fn describe_speaker(&mut self, index: usize, speaker: Speaker) {
        self.apply_outside_history(TranscriptChange::Speaker(index, speaker));
        self.revision.speakers += 1;
        self.revision.corrections += 1;
        self.refresh();
    }

    /// Sets the channels on which listening found the speakers. They are not saved, so this is no correction.
    pub(crate) fn set_seats(&mut self, seats: &[Seat]) {
        if self.transcript.seats() != seats {
            Arc::make_mut(&mut self.transcript).set_seats(seats);
            self.revision.any += 1;
        }
    }

    /// Says who is at work, and adds the seconds that they have worked since the last call.
    pub(crate) fn add_work_time(&mut self, annotator: &str, seconds: f64) {
        annotator.clone_into(&mut self.annotator);
        self.unrecorded_seconds += seconds;
    }

    /// Writes the time worked into the transcript, and returns the annotator's signature.
    pub(crate) fn record_work_time(&mut self) -> Option<Signature> {
        let seconds = std::mem::take(&mut self.unrecorded_seconds);
        if self.annotator.is_empty() {
            return None;
        }
        let mut annotators = self.transcript.annotators.clone();
        let signature = annotators.book(&self.annotator, seconds);
        self.apply_outside_history(TranscriptChange::Annotators(annotators));
        signature
    }

    /// Changes what is kept beside the words. `needs_saving` says whether a person would miss it.
    pub(super) fn set_files(&mut self, files: KeptFiles, needs_saving: bool) {
        self.apply_outside_history(TranscriptChange::Files(files));
        self.revision.corrections += u64::from(needs_saving);
        self.revision.any += 1;
    }

    pub(crate) fn set_language(&mut self, language: Option<juncture_transcript::Language>) {
        if language != self.transcript.stated_language {
            self.apply_outside_history(TranscriptChange::Language(language));
            self.revision.corrections += 1;
            self.revision.any += 1;
        }
    }

    pub(super) fn apply_outside_history(&mut self, change: TranscriptChange) {
        change.apply(Arc::make_mut(&mut self.transcript));
        self.changes.push(change);
    }

    /// The changes since the last call, for the recovery file.
    pub(crate) fn take_changes(&mut self) -> Vec<TranscriptChange> {
        std::mem::take(&mut self.changes)
    }

    /// What the last correction did, if one was made since the last call.
    pub(crate) fn take_latest_correction(&mut self) -> Option<Splice> {
        self.latest_correction.take()
    }

    fn refresh(&mut self) {
        self.revision.any += 1;
        self.units = self.transcript.units();
        self.turns = self.transcript.turns(&self.units);
        self.tally = Tally::new(&self.transcript);
    }
}
