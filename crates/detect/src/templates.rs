//! Feature templates for the maximum-entropy classifiers.

use juncture_learn::feature;

/// Makes one feature of each template's values. A template's place in the list goes into the hash,
/// so saved models depend on the order.
pub fn hash_templates<const N: usize>(templates: [&[u64]; N]) -> [u32; N] {
    std::array::from_fn(|place| feature(place as u64, templates[place]))
}
