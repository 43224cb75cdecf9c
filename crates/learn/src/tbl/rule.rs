//! One rule.

use serde::{Deserialize, Serialize};

use super::items::{Items, Slot};

/// Changes the tag `from` into `to` wherever all conditions hold.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Rule {
    /// Slots, each with the value that it must have.
    pub conditions: Vec<(Slot, u16)>,
    pub from: u8,
    pub to: u8,
}

impl Rule {
    pub(super) fn matches(&self, items: &Items, position: usize) -> bool {
        items.tags[position] == self.from
            && self
                .conditions
                .iter()
                .all(|&(slot, value)| items.value(position, slot) == value)
    }

    /// The positions where the rule matches, found by trying every item.
    pub(super) fn scan(&self, items: &Items) -> Vec<usize> {
        (0..items.tags.len())
            .filter(|&position| self.matches(items, position))
            .collect()
    }

    /// Changes every match at once, and returns their positions.
    pub(super) fn apply(&self, items: &mut Items) -> Vec<usize> {
        let matches = self.scan(items);
        for &position in &matches {
            items.tags[position] = self.to;
        }
        matches
    }
}
