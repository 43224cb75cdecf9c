//! The last step of detection, from probabilities to tags.

use juncture_transcript::{Layer, Named, Probs, Word, settle};

/// Stores probabilities on a speaker's words, and sets the tags that no person has set or confirmed.
pub fn tag(words: &mut [Word], probs: &[Probs]) {
    for (word, &word_probs) in words.iter_mut().zip(probs) {
        word.probs = Some(rounded(word_probs));
    }
    settle(words);
}

/// Rounds to the four decimals that files keep, which also makes a project a third smaller.
fn rounded(mut probs: Probs) -> Probs {
    for &layer in Layer::ALL {
        for p in probs.types_mut(layer) {
            *p = if p.is_finite() {
                (*p * 1e4).round() / 1e4
            } else {
                0.0
            };
        }
    }
    probs
}
