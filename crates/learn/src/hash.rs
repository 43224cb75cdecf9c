//! Hashes of values and texts. Saved models hold these hashes, so the formulas can never change.

/// Folds a value into a hash.
pub fn mix(hash: u64, value: u64) -> u64 {
    let product = (hash ^ value)
        .wrapping_add(1)
        .wrapping_mul(0x9e37_79b9_7f4a_7c15);
    product ^ (product >> 29)
}

pub fn hash_text(text: &str) -> u64 {
    text.bytes()
        .fold(0, |hash, byte| mix(hash, u64::from(byte)))
}

/// The number of a feature or context: a hash of its template's number and of the values that fill the template.
pub fn feature(template: u64, values: &[u64]) -> u32 {
    let mut hash = mix(0, template);
    for &value in values {
        hash = mix(hash, value);
    }
    (hash >> 20) as u32
}
