//! Suggests making a repeated correction in the other places where it fits, and takes the person's answer.

use anyhow::{Context, Result};
use juncture_transcript::{Span, Splice, Step, Transcript};

use super::repeated_correction::RepeatedCorrection;
use crate::state::editing::Editor;

const NO_SUGGESTION: &str = "nothing is offered; it comes after three equal corrections";

/// A repeated correction, and the other places where it could be made.
pub struct Suggestion {
    pub repeated: RepeatedCorrection,
    pub places: Vec<Span>,
    /// The places that the person has taken off the list.
    pub unticked: Vec<Span>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum SuggestionAnswer {
    /// Takes a place off the list, or puts it back.
    Toggle(Span),
    Accept,
    Refuse,
}

#[derive(Default)]
pub struct Suggestions {
    current: Option<Suggestion>,
    /// The corrections that were accepted or refused, and so are not suggested again.
    answered: Vec<RepeatedCorrection>,
}

impl Suggestions {
    pub fn current(&self) -> Option<&Suggestion> {
        self.current.as_ref()
    }

    pub(super) fn withdraw(&mut self) {
        self.current = None;
    }

    /// Finds the places of the current suggestion again, and makes a new one if `correction` repeats earlier ones.
    pub(super) fn follow(&mut self, transcript: &Transcript, correction: Option<&Splice>) {
        if let Some(current) = &mut self.current {
            current.places = current.repeated.places(transcript);
        }
        self.current.take_if(|current| current.places.is_empty());

        let candidates = correction.map(RepeatedCorrection::candidates);
        for repeated in candidates.unwrap_or_default() {
            if self.answered.contains(&repeated) {
                continue;
            }
            let places = repeated.places(transcript);
            if !places.is_empty() {
                self.current = Some(Suggestion {
                    repeated,
                    places,
                    unticked: Vec::new(),
                });
                return;
            }
        }
    }

    /// Takes the answer to the current suggestion. Returns a line for the status bar.
    pub(crate) fn answer(
        &mut self,
        editor: &mut Editor,
        answer: &SuggestionAnswer,
    ) -> Result<String> {
        if let SuggestionAnswer::Toggle(span) = answer {
            self.current.as_mut().context(NO_SUGGESTION)?.toggle(span);
            return Ok(String::new());
        }
        let suggestion = self.current.take().context(NO_SUGGESTION)?;
        self.answered.push(suggestion.repeated.clone());
        if *answer == SuggestionAnswer::Refuse {
            return Ok(String::new());
        }
        let count = suggestion.apply(editor);
        Ok(format!(
            "corrected {count} of {} places",
            suggestion.places.len()
        ))
    }
}

impl Suggestion {
    fn toggle(&mut self, span: &Span) {
        match self.unticked.iter().position(|other| other == span) {
            Some(place) => _ = self.unticked.remove(place),
            None => self.unticked.push(span.clone()),
        }
    }

    /// Corrects the ticked places in one step of the history, and returns how many they were.
    fn apply(&self, editor: &mut Editor) -> usize {
        let mut changed = editor.transcript().clone();
        let mut count = 0;
        for span in &self.places {
            if !self.unticked.contains(span)
                && let Some(step) = self.repeated.harmless_step(&changed, span)
            {
                step.apply(&mut changed);
                count += 1;
            }
        }
        if count == 0 {
            return 0;
        }
        let mut splices = Vec::new();
        for (index, speaker) in changed.speakers.iter().enumerate() {
            splices.push(Splice::between(index, editor.words(index), &speaker.words));
        }
        editor.apply_undoable(Step {
            label: "list of corrections",
            splices,
            focus: editor.focus(),
            ..Step::default()
        });
        count
    }
}
