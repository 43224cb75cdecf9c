//! The sequence that rules read and tag.

/// Tags are numbers below this.
pub const MAX_TAGS: usize = 8;
/// The attribute that is an item's current tag.
pub const TAG: u8 = u8::MAX;
/// The value of every attribute beyond the ends of the sequence.
pub const OUTSIDE: u16 = u16::MAX;

/// An attribute, and the offset of the item whose attribute it is.
pub type Slot = (u8, i8);

/// A sequence to tag: a column of values for each attribute, and the current tags.
#[derive(Clone, Default)]
pub struct Items {
    pub attributes: Vec<Vec<u16>>,
    pub tags: Vec<u8>,
}

impl Items {
    /// The value in a slot, as seen from the item at `position`.
    pub(super) fn value(&self, position: usize, (attribute, offset): Slot) -> u16 {
        // A position before the start wraps around, and so lies beyond the end.
        let position = position.wrapping_add_signed(offset.into());
        let value = match attribute {
            TAG => self.tags.get(position).map(|&tag| u16::from(tag)),
            _ => self.attributes[usize::from(attribute)]
                .get(position)
                .copied(),
        };
        value.unwrap_or(OUTSIDE)
    }

    /// Adds the items of `other` at the end.
    pub fn append(&mut self, other: &Items) {
        self.attributes.resize(other.attributes.len(), Vec::new());
        for (column, added) in self.attributes.iter_mut().zip(&other.attributes) {
            column.extend(added);
        }
        self.tags.extend(&other.tags);
    }
}
