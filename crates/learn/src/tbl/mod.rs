//! Transformation-based learning: an ordered list of rules that each change a tag in a context.

mod index;
mod items;
mod learn;
mod rule;

use index::Index;
use items::MAX_TAGS;
pub use items::{Items, OUTSIDE, Slot, TAG};
pub use rule::Rule;
use serde::{Deserialize, Serialize};

use super::normalize;

/// The base attribute has values below this.
const BASE_VALUES: usize = 5;
/// Added to each count of how often a tag was right, so that no tag is impossible.
const SMOOTHING: f32 = 0.02;

/// Learned rules, and how far each can be trusted.
#[derive(Serialize, Deserialize)]
pub struct Rules {
    pub list: Vec<Rule>,
    /// The attribute by which the items that no rule changes are told apart.
    base: u8,
    /// How often each tag was right in training.
    ///
    /// First comes a row for the unchanged items with each value of `base`. Then comes a row for each rule,
    /// for the items that it was the last to change.
    outcomes: Vec<[f32; MAX_TAGS]>,
}

impl Rules {
    /// Learns rules that each mend at least `min_gain` more errors than they make.
    ///
    /// The items' tags start at 0, and end as the rules leave them.
    pub fn train(
        items: &mut Items,
        truth: &[u8],
        templates: &[Vec<Slot>],
        min_gain: i64,
        base: u8,
    ) -> Self {
        let list = learn::learn(items, truth, templates, min_gain);
        let mut rules = Self {
            outcomes: vec![[SMOOTHING; MAX_TAGS]; BASE_VALUES + list.len()],
            list,
            base,
        };

        items.tags.fill(0);
        let rows = rules.run(items);
        for (row, &tag) in rows.into_iter().zip(truth) {
            rules.outcomes[row][usize::from(tag)] += 1.0;
        }
        for outcome in &mut rules.outcomes {
            normalize(outcome);
        }
        rules
    }

    /// Tags the items, and returns each one's row of `outcomes`.
    fn run(&self, items: &mut Items) -> Vec<usize> {
        let base_values = &items.attributes[usize::from(self.base)];
        let mut rows: Vec<usize> = base_values.iter().map(|&value| value.into()).collect();
        let index = Index::new(items);
        for (number, rule) in self.list.iter().enumerate() {
            for position in index.matches(rule, items) {
                items.tags[position] = rule.to;
                rows[position] = BASE_VALUES + number;
            }
        }
        rows
    }

    /// Tags the items, and returns each tag's probability on each.
    pub fn apply(&self, items: &mut Items) -> Vec<[f32; MAX_TAGS]> {
        let rows = self.run(items);
        rows.into_iter().map(|row| self.outcomes[row]).collect()
    }

    /// Tags the items, and gives the rules that change the one at `position`, in order.
    pub fn fired(&self, items: &mut Items, position: usize) -> impl Iterator<Item = &Rule> {
        let mut fired = Vec::new();
        for rule in &self.list {
            let changed = rule.apply(items);
            if changed.contains(&position) {
                fired.push(rule);
            }
        }
        fired.into_iter()
    }
}
