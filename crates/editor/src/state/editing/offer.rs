//! Offering a habit's other places, and taking the answer.

use anyhow::{Context, Result};
use juncture_transcript::{Span, Splice, Step, Transcript};

use super::editor::Editor;
use super::habit::Habit;

const NO_OFFER: &str = "nothing is offered; it comes after three equal corrections";

pub struct Offer {
    pub habit: Habit,
    pub places: Vec<Span>,
    /// The places that the person has taken off the list.
    pub unticked: Vec<Span>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Verdict {
    /// Takes a place off the list, or puts it back.
    Toggle(Span),
    Accept,
    Refuse,
}

impl Editor {
    pub fn offer(&self) -> Option<&Offer> {
        self.offer.as_ref()
    }

    /// Offers the first of these habits that has places, unless it has had its answer.
    pub(super) fn consider(&mut self, habits: Vec<Habit>) {
        for habit in habits {
            if self.answered.contains(&habit) {
                continue;
            }
            let places = habit.places(self.transcript());
            if !places.is_empty() {
                self.offer = Some(Offer {
                    habit,
                    places,
                    unticked: Vec::new(),
                });
                return;
            }
        }
    }

    pub(super) fn answer_offer(&mut self, verdict: &Verdict) -> Result<String> {
        if let Verdict::Toggle(span) = verdict {
            let unticked = &mut self.offer.as_mut().context(NO_OFFER)?.unticked;
            match unticked.iter().position(|other| other == span) {
                Some(place) => _ = unticked.remove(place),
                None => unticked.push(span.clone()),
            }
            return Ok(String::new());
        }
        let offer = self.offer.take().context(NO_OFFER)?;
        self.answered.push(offer.habit.clone());
        if *verdict == Verdict::Refuse {
            return Ok(String::new());
        }

        let mut changed = Transcript::clone(self.transcript());
        let mut count = 0;
        for span in &offer.places {
            if !offer.unticked.contains(span)
                && let Some(step) = offer.habit.harmless_step(&changed, span)
            {
                step.apply(&mut changed);
                count += 1;
            }
        }
        let mut splices = Vec::new();
        for (index, speaker) in changed.speakers.iter().enumerate() {
            splices.push(Splice::between(index, self.words(index), &speaker.words));
        }
        if count > 0 {
            self.make_undoable(Step {
                label: "list of corrections",
                splices,
                cast: None,
                pitch: None,
                focus: self.focus(),
            });
        }
        Ok(format!(
            "corrected {count} of {} places",
            offer.places.len()
        ))
    }
}
