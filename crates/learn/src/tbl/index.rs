//! Finds where a rule matches without trying every item.

use rustc_hash::FxHashMap;

use super::items::Items;
use super::rule::Rule;

/// For each attribute, the positions that have each value. Tags change, so they are not indexed.
pub struct Index {
    attributes: Vec<FxHashMap<u16, Vec<u32>>>,
}

impl Index {
    pub fn new(items: &Items) -> Self {
        let mut attributes = Vec::new();
        for column in &items.attributes {
            let mut positions: FxHashMap<u16, Vec<u32>> = FxHashMap::default();
            for (position, &value) in column.iter().enumerate() {
                positions.entry(value).or_default().push(position as u32);
            }
            attributes.push(positions);
        }
        Self { attributes }
    }

    fn positions(&self, attribute: u8, value: u16) -> Option<&[u32]> {
        let positions = self.attributes.get(usize::from(attribute))?.get(&value)?;
        Some(positions)
    }

    /// The positions where a rule matches. Only those where its rarest indexed condition holds are tried.
    pub fn matches(&self, rule: &Rule, items: &Items) -> Vec<usize> {
        let indexed = rule.conditions.iter().filter_map(|&(slot, value)| {
            let (attribute, offset) = slot;
            Some((self.positions(attribute, value)?, offset))
        });
        let Some((rarest, offset)) = indexed.min_by_key(|(positions, _)| positions.len()) else {
            return rule.scan(items);
        };

        let mut matches = Vec::new();
        for &slot_position in rarest {
            // A position before the start wraps around, and so lies beyond the end.
            let position = (slot_position as usize).wrapping_add_signed(-isize::from(offset));
            if position < items.tags.len() && rule.matches(items, position) {
                matches.push(position);
            }
        }
        matches
    }
}
