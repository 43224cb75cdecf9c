//! Turns probabilities into tags that are consistent with each other and with what people set.
//!
//! This is a Viterbi search. The state between two words is whether an edit region is open there,
//! and the cost of a path is its expected number of wrong tags.

use super::{Layer, Named, Source, SuType, Tags, Word};

/// The cost of going against a person's tag. It is far above any sum of probabilities nearby, so
/// that the person's tag always wins.
const OVERRULING: f32 = 1000.0;
/// The cost of a filler inside an open edit region. That is a person's choice; the machine closes
/// the region first.
const FILLER_INSIDE: f32 = 50.0;

/// What a word can be, apart from the end of an SU.
#[derive(Clone, Copy, Default, PartialEq)]
enum Role {
    #[default]
    Fluent,
    Filler,
    /// An edit word whose region goes on.
    Edit,
    /// An edit word with an IP, which closes its region.
    LastEdit,
}

/// Of two roles that cost the same, the earlier one wins.
const ROLES: [Role; 4] = [Role::Fluent, Role::Filler, Role::Edit, Role::LastEdit];

/// One way to tag a word, together with the state before the word.
#[derive(Clone, Copy, Default)]
struct Choice {
    was_open: bool,
    role: Role,
    ends_su: bool,
}

impl Choice {
    fn has(self, layer: Layer) -> bool {
        match layer {
            Layer::Edit => matches!(self.role, Role::Edit | Role::LastEdit),
            Layer::Filler => self.role == Role::Filler,
            Layer::Ip => self.role == Role::LastEdit,
            Layer::Su => self.ends_su,
        }
    }

    /// Whether an edit region is open after the word.
    fn leaves_open(self) -> bool {
        match self.role {
            Role::Edit => true,
            Role::Filler => self.was_open,
            Role::Fluent | Role::LastEdit => false,
        }
    }

    fn is_allowed(self, is_last_word: bool) -> bool {
        let region_lacks_ip = self.was_open && self.role == Role::Fluent;
        let region_crosses_su_end = self.leaves_open() && self.ends_su;
        let last_su_lacks_end = is_last_word && !self.ends_su;
        !(region_lacks_ip || region_crosses_su_end || last_su_lacks_end)
    }
}

/// A value for each state: with no edit region open, and with one open.
#[derive(Clone, Copy, Default)]
struct ByState<T> {
    closed: T,
    open: T,
}

impl<T: Copy> ByState<T> {
    fn get(&self, is_open: bool) -> T {
        if is_open { self.open } else { self.closed }
    }

    fn set(&mut self, is_open: bool, value: T) {
        if is_open {
            self.open = value;
        } else {
            self.closed = value;
        }
    }
}

/// The cheapest path to each state after some word.
struct Paths {
    costs: ByState<f32>,
    /// How each path tags that word.
    choices: ByState<Choice>,
}

/// Sets every layer that no person stands behind, with the fewest expected errors under the rules:
/// an edit region ends in an IP and only there, crosses no SU end, and the last word ends an SU.
pub fn settle(words: &mut [Word]) {
    let mut costs = ByState {
        closed: 0.0,
        open: f32::INFINITY,
    };
    let mut best_choices = Vec::with_capacity(words.len());
    for (index, word) in words.iter().enumerate() {
        let is_last_word = index + 1 == words.len();
        let paths = extend_paths(costs, word, is_last_word);
        // Only the difference matters, and small numbers keep their precision.
        costs = ByState {
            closed: 0.0,
            open: paths.costs.open - paths.costs.closed,
        };
        best_choices.push(paths.choices);
    }

    // No region is open after the last word, so the best path is followed back from there.
    let mut is_open = false;
    for (word, choices) in words.iter_mut().zip(best_choices).rev() {
        let choice = choices.get(is_open);
        set_tags(word, choice);
        is_open = choice.was_open;
    }
    for unit in words.split_inclusive_mut(|word| word.tags.su.is_some()) {
        retype_if_abandoned(unit);
    }
}

/// An SU that holds nothing but an edit and fillers states nothing, so the machine calls it incomplete.
fn retype_if_abandoned(unit: &mut [Word]) {
    let is_abandoned = unit.iter().any(|word| word.tags.edit)
        && unit
            .iter()
            .all(|word| word.tags.edit || word.tags.filler.is_some());
    if let Some(last) = unit.last_mut()
        && is_abandoned
        && last.set_by[Layer::Su] == Source::Machine
        && last.probs.is_some()
        && last.tags.su == Some(SuType::Statement)
    {
        last.tags.su = Some(SuType::Incomplete);
    }
}

/// The cheapest paths through `word`, given the costs of the states before it.
fn extend_paths(costs_before: ByState<f32>, word: &Word, is_last_word: bool) -> Paths {
    let mut best = Paths {
        costs: ByState {
            closed: f32::INFINITY,
            open: f32::INFINITY,
        },
        choices: ByState::default(),
    };
    for role in ROLES {
        for ends_su in [false, true] {
            for was_open in [false, true] {
                let choice = Choice {
                    was_open,
                    role,
                    ends_su,
                };
                if !choice.is_allowed(is_last_word) {
                    continue;
                }

                let mut cost = costs_before.get(was_open) + word_cost(word, choice);
                if was_open && role == Role::Filler {
                    cost += FILLER_INSIDE;
                }

                let is_open = choice.leaves_open();
                if cost < best.costs.get(is_open) {
                    best.costs.set(is_open, cost);
                    best.choices.set(is_open, choice);
                }
            }
        }
    }
    best
}

fn word_cost(word: &Word, choice: Choice) -> f32 {
    Layer::ALL
        .iter()
        .map(|&layer| layer_cost(word, layer, choice.has(layer)))
        .sum()
}

/// The cost of giving a word a tag on `layer`, or of giving it none.
fn layer_cost(word: &Word, layer: Layer, tagged: bool) -> f32 {
    // A break lies inside an SU.
    if layer == Layer::Su && tagged && word.tags.marks.clause_break.is_some() {
        return OVERRULING;
    }
    if layer == Layer::Su && !tagged && word.ends_turn {
        return OVERRULING;
    }
    if let Some(probs) = &word.probs
        && !word.set_by[layer].is_human()
    {
        let p = probs.of(layer);
        return if tagged { 1.0 - p } else { p };
    }
    if word.tags.has(layer) == tagged {
        0.0
    } else {
        OVERRULING
    }
}

/// Tags a word as chosen, with the likeliest types, on the layers that no person stands behind.
/// A word without probabilities stays as it is.
fn set_tags(word: &mut Word, choice: Choice) {
    let Some(probs) = word.probs else { return };
    let mut tags = Tags {
        edit: choice.has(Layer::Edit),
        ip: choice.has(Layer::Ip),
        ..Tags::default()
    };
    if choice.has(Layer::Filler) {
        tags.filler = Some(probs.likeliest_filler());
    }
    if choice.has(Layer::Su) {
        tags.su = Some(probs.likeliest_su());
    }

    for &layer in Layer::ALL {
        if !word.set_by[layer].is_human() {
            word.tags.copy_layer(layer, &tags);
            word.set_by[layer] = Source::Machine;
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::{Probs, violation};

    /// A word with these probabilities. If it ends an SU, that is a question.
    fn word([edit, filler, ip, su]: [f32; 4]) -> Word {
        let probs = Probs {
            edit,
            filler: [filler, 0.0, 0.0],
            ip,
            su: [0.0, su, 0.0, 0.0],
            writing: None,
        };
        Word {
            probs: Some(probs),
            ..Word::new("w", 0.0, 0.0)
        }
    }

    #[test]
    fn a_likely_edit_brings_its_doubtful_ip() {
        let mut words = [
            word([0.9, 0.0, 0.1, 0.0]),
            word([0.8, 0.0, 0.4, 0.0]),
            word([0.0, 0.0, 0.0, 0.2]),
        ];
        settle(&mut words);

        let tags = words.map(|word| word.tags);
        assert_eq!(tags.map(|tags| tags.edit), [true, true, false]);
        assert_eq!(tags.map(|tags| tags.ip), [false, true, false]);
        assert_eq!(tags[2].su, Some(SuType::Question));
    }

    #[test]
    fn an_su_of_nothing_but_an_edit_is_incomplete() {
        let (edit, filler, fluent) = ([0.9, 0.0, 0.9, 0.0], [0.0, 0.9, 0.0, 0.0], [0.0; 4]);
        for (probs, expected) in [
            ([edit, filler], SuType::Incomplete),
            ([filler, edit], SuType::Incomplete),
            ([edit, fluent], SuType::Statement),
            ([filler, filler], SuType::Statement),
        ] {
            let mut words = probs.map(word);
            settle(&mut words);
            assert_eq!(words[1].tags.su, Some(expected));
        }
    }

    fn any_word() -> impl Strategy<Value = Word> {
        prop::array::uniform4(0.0f32..1.0).prop_map(word)
    }

    proptest! {
        #[test]
        fn any_probabilities_settle(mut words in prop::collection::vec(any_word(), 0..40)) {
            settle(&mut words);
            prop_assert_eq!(violation(&words), None);
        }
    }
}
