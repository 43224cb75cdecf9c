//! The review tools of one session, and how they keep up with its editor.

use anyhow::{Context, Result};
use juncture_transcript::{Correction, Span};

use super::comparison::Comparison;
use super::pass::{Pass, PassOptions, PassStep};
use super::queue::Queue;
use super::search::Search;
use super::suggestions::Suggestions;
use crate::state::editing::{Editor, Revision};

/// The tools with which a person goes through a transcript. The editor knows none of them.
#[derive(Default)]
pub struct Review {
    pub pass: Pass,
    queue: Queue,
    pub suggestions: Suggestions,
    pub search: Option<Search>,
    pub comparison: Option<Comparison>,
    /// The revision of the editor that the tools are up to date with.
    followed: Revision,
    /// How many words were in conflict then.
    in_conflict: usize,
}

impl Review {
    /// Brings every tool up to date with the changes that the editor has made since the last call.
    pub(crate) fn follow(&mut self, editor: &mut Editor) {
        let now = editor.revision();
        let before = std::mem::replace(&mut self.followed, now);
        if now == before {
            return;
        }
        if now.words != before.words {
            self.pass.drop_item();
            self.queue.drop_item();
            self.suggestions.withdraw();
        }
        if now.speaker_lists != before.speaker_lists {
            self.pass.drop_segment();
            self.queue.restart();
        }
        let correction = editor.take_latest_correction();
        self.suggestions
            .follow(editor.transcript(), correction.as_ref());
        if let Some(search) = &mut self.search {
            search.follow(editor);
        }
        if let Some(comparison) = &mut self.comparison {
            comparison.follow(editor);
        }
        // Conflicts show by themselves when they arise, and make way for the review once they are settled.
        let in_conflict = editor.tally().in_conflict;
        if std::mem::replace(&mut self.in_conflict, in_conflict) < in_conflict {
            self.show_conflicts(editor);
        }
        self.comparison
            .take_if(|comparison| comparison.other.is_none() && in_conflict == 0);
    }

    fn show_conflicts(&mut self, editor: &Editor) {
        if editor.tally().in_conflict > 0 {
            self.comparison
                .get_or_insert_with(|| Comparison::of_conflicts(editor));
        }
    }

    /// The words at which the pass or the queue has stopped, while the selection is among them.
    pub fn item(&self, editor: &Editor) -> Option<&Span> {
        let focus = editor.focus()?;
        let item = self.pass.item().or(self.queue.item());
        item.filter(|item| item.holds(focus))
    }

    /// Takes a step of the pass, which ends the review of the queue's item. Returns a line for the status bar.
    pub(crate) fn step_pass(
        &mut self,
        editor: &mut Editor,
        step: PassStep,
        options: PassOptions,
    ) -> Result<&'static str> {
        let status = self.pass.step(editor, step, options)?;
        self.queue.drop_item();
        Ok(status)
    }

    /// Goes to the next or previous item of the queue, which ends the pass. Returns a line for the status bar.
    pub(crate) fn step_queue(&mut self, editor: &mut Editor, step: isize) -> &'static str {
        self.pass = Pass::default();
        self.queue.step(editor, step)
    }

    /// Confirms the item under review, or else the selection, and goes on in the queue.
    pub(crate) fn accept_item(&mut self, editor: &mut Editor) -> Result<&'static str> {
        let span = match self.item(editor) {
            Some(item) => item.clone(),
            None => editor.required_span()?,
        };
        editor.correct(&Correction::Confirm, &span)?;
        Ok(self.step_queue(editor, 1))
    }

    /// The search, or the error for a command that needs one.
    pub(crate) fn required_search(&self) -> Result<&Search> {
        self.search.as_ref().context("open Find first")
    }

    /// The comparison, or the error for a command that needs one.
    pub(crate) fn required_comparison(&mut self, editor: &Editor) -> Result<&mut Comparison> {
        self.show_conflicts(editor);
        let comparison = self.comparison.as_mut();
        comparison.context("compare with a file or the model first, in the Review menu")
    }
}
