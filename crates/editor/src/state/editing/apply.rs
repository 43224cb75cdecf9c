//! Carries out an `Edit`.

use anyhow::{Context, Result};
use juncture_transcript::{Correction, EditType, FillerType, Mark, Span, Step, SuType, Tags};

use super::edit::Edit;
use super::editor::Editor;

impl Editor {
    /// Returns a line for the status bar. An error changes nothing.
    pub fn apply(&mut self, edit: &Edit) -> Result<String> {
        match edit {
            Edit::Su(kind) => self.toggle_su(*kind)?,
            Edit::Region => self.toggle_region()?,
            Edit::Ip => self.correct_selection(&Correction::Ip(!self.last_tags().ip))?,
            Edit::Filler(kind) => self.toggle_filler(*kind)?,
            Edit::Type(kind) => self.toggle_edit_type(*kind)?,
            Edit::Mark(mark) => self.toggle_mark(*mark)?,
            Edit::Correct(correction) => self.correct_selection(correction)?,
            Edit::Merge => self.merge()?,
            Edit::Speaker(name) => return self.hand_over(name.trim()),
            Edit::Describe(index, speaker) => self.describe(*index, speaker.clone()),
            Edit::Undo => return self.undo(),
            Edit::Redo => return self.redo(),
            Edit::Select(id) => self.select(Some(*id)),
            Edit::SelectTo(id) => self.select_to(*id),
            Edit::Move(motion) => self.go(*motion)?,
            Edit::Match(step) => return self.next_match(*step),
            Edit::Doubt(step) => return Ok(self.next_doubt(*step)),
            Edit::Accept => return self.accept(),
            Edit::Pass(stride, manner) => return self.stride(*stride, *manner),
            Edit::AcceptSu => self.accept_su()?,
            Edit::Change => self.take_runner_up()?,
            Edit::Extent(place) => self.take_extent(*place)?,
            Edit::Offer(verdict) => return self.answer_offer(verdict),
            Edit::Disagreement(step) => return self.next_disagreement(*step),
            Edit::Yours => return self.keep_yours(),
            Edit::Theirs => return self.use_theirs(),
            Edit::EndComparison => self.comparison = None,
        }
        Ok(String::new())
    }

    fn correct_selection(&mut self, correction: &Correction) -> Result<()> {
        self.correct(correction, &self.required_span()?)
    }

    /// The tags of the selection's last word.
    fn last_tags(&self) -> Tags {
        match self.selected().last() {
            Some(word) => word.tags,
            None => Tags::default(),
        }
    }

    fn toggle_su(&mut self, kind: SuType) -> Result<()> {
        let is_set = self.last_tags().su == Some(kind);
        self.correct_selection(&Correction::Su(toggled(kind, is_set)))
    }

    fn toggle_region(&mut self) -> Result<()> {
        let all_disfluent = self.selected().iter().all(|word| word.tags.is_disfluent());
        let is_set = all_disfluent && self.last_tags().edit;
        self.correct_selection(&Correction::Edit(!is_set))
    }

    fn toggle_filler(&mut self, kind: FillerType) -> Result<()> {
        let words = self.selected();
        let is_set = words.iter().all(|word| word.tags.filler == Some(kind));
        self.correct_selection(&Correction::Filler(toggled(kind, is_set)))
    }

    fn toggle_edit_type(&mut self, kind: EditType) -> Result<()> {
        let is_set = self.last_tags().edit_type == Some(kind);
        self.correct_selection(&Correction::EditType(toggled(kind, is_set)))
    }

    fn toggle_mark(&mut self, mark: Mark) -> Result<()> {
        let is_set = match mark {
            Mark::Break(_) => self.last_tags().marks.has(mark),
            Mark::Aside | Mark::Unscored(_) => {
                self.selected().iter().all(|word| word.tags.marks.has(mark))
            }
        };
        self.correct_selection(&Correction::Mark(mark, !is_set))
    }

    fn undo(&mut self) -> Result<String> {
        let step = self.history.undo(&self.snapshot());
        let step = step.context("there is nothing to undo")?;
        self.retrace(&step);
        Ok(format!("undid the {}", step.label))
    }

    fn redo(&mut self) -> Result<String> {
        let step = self.history.redo(&self.snapshot());
        let step = step.context("there is nothing to redo")?;
        self.retrace(&step);
        Ok(format!("redid the {}", step.label))
    }

    fn retrace(&mut self, step: &Step) {
        // The pass begins again at the words that are no longer confirmed.
        if step.label == Correction::Confirm.label() {
            self.leg = None;
        }
        self.make(step);
        if step.cast.is_none() {
            self.select(step.focus);
        }
        self.revision.corrections += 1;
    }

    /// Makes one word of the selected ones. A single word is merged with the next.
    fn merge(&mut self) -> Result<()> {
        let mut span: Span = self.required_span()?;
        if span.words.len() == 1 {
            span.words.end += 1;
        }
        let parts = self.words(span.speaker).get(span.words.clone());
        let parts = parts.context("there is no next word to merge with")?;
        let text = parts.iter().map(|word| word.text.as_str()).collect();
        self.correct(&Correction::Retype(text), &span)
    }
}

/// A tag's key sets the tag, or takes it off if it is set already.
fn toggled<T>(tag: T, is_set: bool) -> Option<T> {
    if is_set { None } else { Some(tag) }
}
