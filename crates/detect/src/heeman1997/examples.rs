//! Collects training examples: each question that the model would ask on the true analysis of some words, with its
//! answer.

use juncture_learn::cart::{Column, Data, Tree};
use juncture_transcript::{EditType, Word, edit_type};

use super::event::{EVENTS, Event, SILENCE_CLASSES, SilenceTable, Transition, silence_class};
use super::model::Question;
use super::state::{COLUMNS, Item, LINKS, Link, State, StateRow, TAGS};

/// A leaf is kept only if it improves the log likelihood by this many nats.
const PRICE: f32 = 8.0;
/// A leaf of the tree of parts of speech holds many probabilities, so it must improve the likelihood more.
const TAG_PRICE: f32 = 30.0;
/// Added to each count of an event with a class of silence.
const SILENCE_SMOOTHING: f32 = 0.5;

/// What one tree learns from.
#[derive(Default)]
struct TreeExamples {
    rows: Vec<StateRow>,
    answers: Vec<u8>,
}

#[derive(Default)]
pub struct Examples {
    /// The examples for each [`Question`].
    asked: [TreeExamples; Question::ALL.len()],
    /// Each part of speech that had to be predicted, after its contexts.
    pub tags: Vec<([u32; 4], u16)>,
    /// Each word that had to be predicted, after its contexts.
    pub words: Vec<([u32; 5], u16)>,
    /// For each class of silence, how often each event came with it.
    silences: [SilenceTable; SILENCE_CLASSES],
}

impl Examples {
    /// Adds the examples of one stretch. `items` has each word with its true part of speech.
    pub fn walk(&mut self, words: &[Word], items: &[Item]) {
        let mut state = State::new();
        for (position, &item) in items.iter().enumerate() {
            let was_in_term = state.in_term;
            let event = self.cross_boundary(&mut state, words, position);
            if let Some(silence) = silence_class(words, position) {
                let table = &mut self.silences[silence];
                let counts = if was_in_term {
                    &mut table.in_term
                } else {
                    &mut table.outside_term
                };
                counts[event.index()] += 1.0;
            }
            self.say_word(&mut state, item);
        }
    }

    fn note(&mut self, question: Question, row: StateRow, answer: u8) {
        let asked = &mut self.asked[question as usize];
        asked.rows.push(row);
        asked.answers.push(answer);
    }

    /// Takes the state over the boundary before the word at `position`, and returns what happened there.
    fn cross_boundary(&mut self, state: &mut State, words: &[Word], position: usize) -> Event {
        let tone = position > 0 && words[position - 1].tags.su.is_some();
        self.note(Question::Tone, state.row(), tone.into());
        if tone {
            *state = state.after_tone();
        }

        let is_filler = words[position].tags.filler.is_some();
        self.note(Question::EditingTerm, state.row(), is_filler.into());
        let transition = if is_filler {
            Transition::Filler
        } else {
            self.repair_if_any(state, words)
        };
        state.in_term = is_filler;
        Event { tone, transition }
    }

    /// Makes the repair that the last word of the cleaned context calls for, if it ends in an IP.
    fn repair_if_any(&mut self, state: &mut State, words: &[Word]) -> Transition {
        let reach = state.reach();
        if reach == 0 {
            return Transition::Fluent;
        }
        let transition = match edit_type(words, state.clean[0].position as usize) {
            None => Transition::Fluent,
            Some(EditType::Restart) => Transition::FreshStart,
            Some(_) => Transition::Modification,
        };
        self.note(Question::Repair, state.row(), transition as u8);
        if !transition.is_repair() {
            return transition;
        }

        let earlier_edit_words = state.clean[1..reach]
            .iter()
            .take_while(|item| words[item.position as usize].tags.edit)
            .count();
        let length = 1 + earlier_edit_words;
        for tried in 1..=reach {
            let row = state.onset_row(transition, tried);
            self.note(Question::Onset, row, (tried == length).into());
        }
        *state = state.after_repair(transition, length);
        transition
    }

    /// Takes the state over a word. A link fixes the part of speech, and a match fixes the word too.
    fn say_word(&mut self, state: &mut State, item: Item) {
        let mut link = Link::Unlinked;
        if state.can_link() {
            link = true_link(state, item);
            self.note(Question::Link, state.row(), link as u8);
        }
        if link == Link::Unlinked {
            self.note(Question::Tag, state.row(), item.tag);
            self.tags.push((state.tag_contexts(), item.tag.into()));
        }
        if matches!(link, Link::Unlinked | Link::Replaces) {
            self.words.push((state.word_contexts(item.tag), item.word));
        }
        *state = state.after_word(item, link);
    }

    /// Grows the tree that answers one question.
    pub fn tree(&self, question: Question) -> Tree {
        let asked = &self.asked[question as usize];
        let data = Data {
            columns: &[const { Column::Category }; COLUMNS],
            bins: asked.rows.as_flattened(),
            classes: &asked.answers,
        };
        match question {
            Question::Tone | Question::EditingTerm | Question::Onset => {
                Tree::fit::<2>(&data, PRICE)
            }
            Question::Repair => Tree::fit::<3>(&data, PRICE),
            Question::Link => Tree::fit::<LINKS>(&data, PRICE),
            Question::Tag => Tree::fit::<TAGS>(&data, TAG_PRICE),
        }
    }

    /// P(silence | event), which is P(event | silence) / P(event) up to a factor that normalizing removes.
    pub fn silence_factors(&self) -> Vec<SilenceTable> {
        let outside_term = shares_by_event(self.silences.map(|counts| counts.outside_term));
        let in_term = shares_by_event(self.silences.map(|counts| counts.in_term));
        (0..SILENCE_CLASSES)
            .map(|class| SilenceTable {
                outside_term: outside_term[class],
                in_term: in_term[class],
            })
            .collect()
    }
}

/// The nearest match of a word in the reparandum, or else a replacement if the parts of speech agree.
fn true_link(state: &State, item: Item) -> Link {
    for link in Link::MATCHES {
        if let Some(licensor) = state.licensor(link)
            && licensor.word == item.word
        {
            return link;
        }
    }
    match state.licensor(Link::Replaces) {
        Some(licensor) if licensor.tag == item.tag => Link::Replaces,
        _ => Link::Unlinked,
    }
}

/// Turns counts into each class of silence's smoothed share of each event.
fn shares_by_event(
    mut counts: [[f32; EVENTS]; SILENCE_CLASSES],
) -> [[f32; EVENTS]; SILENCE_CLASSES] {
    for event in 0..EVENTS {
        let total: f32 = counts
            .iter()
            .map(|row| row[event] + SILENCE_SMOOTHING)
            .sum();
        for row in &mut counts {
            row[event] = (row[event] + SILENCE_SMOOTHING) / total;
        }
    }
    counts
}
