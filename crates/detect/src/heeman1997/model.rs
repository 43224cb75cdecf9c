//! The model as it is stored, and the probabilities that it gives.

use juncture_learn::backoff::Backoff;
use juncture_learn::cart::Tree;
use juncture_learn::{Lexicon, normalize};
use serde::{Deserialize, Serialize};

use super::event::{EVENTS, Event, SilenceTable, Transition};
use super::state::{LINKS, Link, MAX_REPARANDUM, State, StateRow};
use crate::detector::About;
use crate::su_type::SuTyper;

/// What the trees are asked, in the order in which a step asks them.
#[derive(Clone, Copy)]
pub enum Question {
    /// Is there a tone at the boundary?
    Tone,
    /// Does a filler follow?
    EditingTerm,
    /// If no filler follows, which of the other transitions is it?
    Repair,
    /// Does the reparandum start at this word?
    Onset,
    /// Which [`Link`] does the next word have?
    Link,
    /// Which part of speech does the next word have?
    Tag,
}

impl Question {
    pub const ALL: [Self; 6] = [
        Self::Tone,
        Self::EditingTerm,
        Self::Repair,
        Self::Onset,
        Self::Link,
        Self::Tag,
    ];
}

#[derive(Serialize, Deserialize)]
pub struct Heeman1997 {
    pub(super) about: About,
    pub(super) lexicon: Lexicon,
    /// Each word's cluster.
    pub(super) clusters: Vec<u8>,
    /// For each word, a bit for each part of speech that it may have.
    pub(super) allowed_tags: Vec<u64>,
    /// A tree for each [`Question`].
    pub(super) trees: Vec<Tree>,
    /// The next part of speech, given the words before. It is averaged with the tree, which sees only clusters.
    pub(super) next_tags: Backoff,
    /// The next word, given its part of speech and the words before.
    pub(super) words: Backoff,
    /// In detection each word of a reparandum weighs this much, or a long one would explain away any unlikely phrase.
    pub(super) repair_weight: f32,
    /// For each class of silence, how much more likely it makes each event.
    pub(super) silences: Vec<SilenceTable>,
    pub(super) su_types: SuTyper,
}

impl Heeman1997 {
    pub const SYSTEM: &str = "heeman1997";

    /// The probability of each of a question's `K` answers.
    pub(super) fn ask<const K: usize>(&self, question: Question, row: StateRow) -> [f32; K] {
        self.trees[question as usize].probabilities(&row)
    }

    /// The probability of each event at the boundary after `state`, given the class of its silence if that is known.
    pub(super) fn event_probabilities(
        &self,
        state: &State,
        silence: Option<usize>,
    ) -> [f32; EVENTS] {
        let [p_no_tone, p_tone] = self.ask(Question::Tone, state.row());
        let mut events = [0.0; EVENTS];
        self.set_transitions(&mut events, state, false, p_no_tone);
        self.set_transitions(&mut events, &state.after_tone(), true, p_tone);

        if let Some(silence) = silence {
            let table = &self.silences[silence];
            let factors = if state.in_term {
                &table.in_term
            } else {
                &table.outside_term
            };
            for (p, factor) in events.iter_mut().zip(factors) {
                *p *= factor;
            }
            normalize(&mut events);
        }
        events
    }

    /// Shares out `p_total` among the events with a tone or among those without. `state` already has that tone.
    fn set_transitions(&self, events: &mut [f32; EVENTS], state: &State, tone: bool, p_total: f32) {
        let row = state.row();
        let [no_filler, filler] = self.ask(Question::EditingTerm, row);
        let [fluent, modification, fresh_start] = if state.reach() > 0 {
            self.ask(Question::Repair, row)
        } else {
            [1.0, 0.0, 0.0]
        };
        for transition in Transition::ALL {
            events[Event { tone, transition }.index()] = match transition {
                Transition::Fluent => p_total * no_filler * fluent,
                Transition::Modification => p_total * no_filler * modification,
                Transition::FreshStart => p_total * no_filler * fresh_start,
                Transition::Filler => p_total * filler,
            };
        }
    }

    /// The probability of each length of a repair's reparandum, from one word up.
    pub(super) fn length_probabilities(
        &self,
        state: &State,
        repair: Transition,
    ) -> [f32; MAX_REPARANDUM] {
        let mut lengths = [0.0; MAX_REPARANDUM];
        for length in 1..=state.reach() {
            let [_, is_onset] = self.ask(Question::Onset, state.onset_row(repair, length));
            lengths[length - 1] = is_onset;
        }
        normalize(&mut lengths);
        lengths
    }

    /// The probability of each link for the next word. A link that points at no word has none.
    pub(super) fn link_probabilities(&self, state: &State) -> [f32; LINKS] {
        let mut links = [0.0; LINKS];
        if !state.can_link() {
            links[Link::Unlinked as usize] = 1.0;
            return links;
        }
        links = self.ask(Question::Link, state.row());
        for link in Link::TO_A_WORD {
            if state.licensor(link).is_none() {
                links[link as usize] = 0.0;
            }
        }
        normalize(&mut links);
        links
    }
}
