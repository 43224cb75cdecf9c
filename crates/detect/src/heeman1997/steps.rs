//! The ways to extend one reading over the next boundary and the next word.

use super::event::{Event, Transition};
use super::model::{Heeman1997, Question};
use super::state::{Item, Link, State, TAGS, is_filler};

/// An extension is dropped if its share of all readings is below this before its word is weighed.
const MIN_WEIGHT: f32 = 2e-6;

/// The next word, and how the boundary before it is weighed.
pub struct Upcoming {
    /// The next word, whose part of speech is not chosen yet.
    pub item: Item,
    /// The class of the silence before the word, if that is known and used.
    pub silence: Option<usize>,
    /// The factor for each word of a reparandum that ends before the next word.
    pub repair_weight: f32,
}

/// What a step does at the boundary before its word.
#[derive(Clone, Copy)]
pub struct Crossing {
    /// The place in the beam of the reading that the step starts from.
    pub from: usize,
    pub tone: bool,
    /// The length of the reparandum that ends here, or 0.
    pub reparandum: usize,
}

/// One extension of a reading by a word.
pub struct Step {
    pub crossing: Crossing,
    /// The part of speech that the word gets.
    pub tag: u8,
    /// The state after the word.
    pub state: State,
    pub weight: f32,
}

impl Heeman1997 {
    /// Adds the steps from the reading at place `from` in the beam, which has this state and weight.
    pub(super) fn add_steps(
        &self,
        from: usize,
        state: &State,
        reading_weight: f32,
        upcoming: &Upcoming,
        steps: &mut Vec<Step>,
    ) {
        let events = self.event_probabilities(state, upcoming.silence);
        for (index, p_event) in events.into_iter().enumerate() {
            let weight = reading_weight * p_event;
            // The first reading always goes on, so that the beam never empties.
            let must_go_on = from == 0 && p_event != 0.0;
            if weight < MIN_WEIGHT && !must_go_on {
                continue;
            }

            let Event { tone, transition } = Event::from_index(index);
            let mut state = if tone { state.after_tone() } else { *state };
            let mut crossing = Crossing {
                from,
                tone,
                reparandum: 0,
            };
            if !transition.is_repair() {
                state.in_term = transition == Transition::Filler;
                self.add_word_steps(crossing, &state, weight, upcoming.item, steps);
                continue;
            }

            for (length, p_length) in (1..).zip(self.length_probabilities(&state, transition)) {
                let weight = weight * p_length * upcoming.repair_weight.powi(length as i32);
                if weight >= MIN_WEIGHT {
                    let mut repaired = state.after_repair(transition, length);
                    repaired.in_term = false;
                    crossing.reparandum = length;
                    self.add_word_steps(crossing, &repaired, weight, upcoming.item, steps);
                }
            }
        }
    }

    /// Adds a step for each part of speech and link that `item` may have. `state` is the one after the crossing.
    fn add_word_steps(
        &self,
        crossing: Crossing,
        state: &State,
        weight: f32,
        item: Item,
        steps: &mut Vec<Step>,
    ) {
        let links = self.link_probabilities(state);
        let mut add = |tag: u8, link: Link, p_tagged_word: f32| {
            steps.push(Step {
                crossing,
                tag,
                state: state.after_word(Item { tag, ..item }, link),
                weight: weight * links[link as usize] * p_tagged_word,
            });
        };

        let tags_by_tree = self.ask::<TAGS>(Question::Tag, state.row());
        let tag_contexts = state.tag_contexts();
        let allowed_tags = self.allowed_tags[usize::from(item.word)];
        for tag in 0..TAGS as u8 {
            if allowed_tags & (1 << tag) == 0 || is_filler(tag) != state.in_term {
                continue;
            }
            let p_by_words = self.next_tags.probability(&tag_contexts, tag.into());
            let p_tag = (tags_by_tree[usize::from(tag)] + p_by_words) / 2.0;
            let p_word = self.words.probability(&state.word_contexts(tag), item.word);
            add(tag, Link::Unlinked, p_tag * p_word);

            // A replacement has its licensor's part of speech, so only the word is uncertain.
            if state.can_link()
                && let Some(licensor) = state.licensor(Link::Replaces)
                && licensor.tag == tag
            {
                add(tag, Link::Replaces, p_word);
            }
        }

        // A match fixes both the word and its part of speech.
        if state.can_link() {
            for link in Link::MATCHES {
                if let Some(licensor) = state.licensor(link)
                    && licensor.word == item.word
                {
                    add(licensor.tag, link, 1.0);
                }
            }
        }
    }
}
