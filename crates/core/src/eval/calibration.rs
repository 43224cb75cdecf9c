//! Whether probabilities can be trusted, and how well they lead a reviewer to the errors.

use juncture_transcript::{Layer, Named};

use super::align::Pair;
use super::score::percent;

/// Decisions at least this sure are left out of the calibration error, which they would only dilute.
const NEAR_CERTAIN: f32 = 0.99;
const BINS: usize = 10;

/// A model's choice to tag a word on one layer, or not to.
struct Decision {
    layer: Layer,
    /// The model's probability that the choice is right.
    confidence: f32,
    is_right: bool,
}

/// The decision on `layer`, if a model made one and the reference can judge it.
fn decision(pair: &Pair, layer: Layer) -> Option<Decision> {
    if !pair.is_scored(layer) {
        return None;
    }
    let p = pair.probs?.of(layer);
    let is_tagged = pair.hypothesis.has(layer);
    Some(Decision {
        layer,
        confidence: if is_tagged { p } else { 1.0 - p },
        is_right: pair.agrees(layer),
    })
}

fn decisions(pair: &Pair) -> impl Iterator<Item = Decision> {
    Layer::ALL.iter().filter_map(|&layer| decision(pair, layer))
}

/// The expected calibration error in percent, over ten bins of confidence, of one layer or of all.
pub fn calibration_error(pairs: &[Pair], only: Option<Layer>) -> f64 {
    // In each bin, this is how many more decisions the model expected to be right than are.
    let mut gaps = [0.0; BINS];
    let mut count = 0.0;
    for decision in pairs.iter().flat_map(decisions) {
        let is_wanted = only.is_none_or(|layer| layer == decision.layer);
        if is_wanted && decision.confidence < NEAR_CERTAIN {
            let bin = (decision.confidence * BINS as f32) as usize;
            gaps[bin] += f64::from(decision.confidence) - f64::from(decision.is_right);
            count += 1.0;
        }
    }
    let total_gap: f64 = gaps.iter().map(|gap| gap.abs()).sum();
    100.0 * total_gap / count
}

/// How many of the decisions on one word the model expects to be wrong, and how many are.
#[derive(Default)]
struct WordErrors {
    expected: f32,
    actual: usize,
}

/// `None` if no decision on the word can be judged.
fn word_errors(pair: &Pair) -> Option<WordErrors> {
    let mut word = None;
    for decision in decisions(pair) {
        let errors: &mut WordErrors = word.get_or_insert_default();
        errors.expected = errors.expected + 1.0 - decision.confidence;
        if !decision.is_right {
            errors.actual += 1;
        }
    }
    word
}

/// For each percentage of words, the least certain first, the percentage of all errors that lie in them.
pub fn review_curve<const N: usize>(pairs: &[Pair], percentages: [usize; N]) -> [f64; N] {
    let mut words: Vec<WordErrors> = pairs.iter().filter_map(word_errors).collect();
    words.sort_by(|a, b| b.expected.total_cmp(&a.expected));

    let all_errors = errors_in(&words);
    percentages.map(|percentage| {
        let reviewed = &words[..words.len() * percentage / 100];
        percent(errors_in(reviewed), all_errors)
    })
}

fn errors_in(words: &[WordErrors]) -> usize {
    words.iter().map(|errors| errors.actual).sum()
}

#[cfg(test)]
mod tests {
    use juncture_transcript::{Probs, Source, Sources};

    use super::*;

    #[test]
    fn overconfidence_is_measured_and_doubt_finds_errors() {
        // Twenty words are tagged at 85%, and 13 of them rightly. The rest are sure and right.
        let mut pairs = vec![Pair::default(); 100];
        for (index, pair) in pairs.iter_mut().enumerate() {
            pair.scored = Sources::all(Source::File);
            pair.reference.edit = index < 13;
            pair.hypothesis.edit = index < 20;
            pair.probs = Some(Probs {
                edit: if index < 20 { 0.85 } else { 0.0 },
                ..Probs::default()
            });
        }
        assert!((calibration_error(&pairs, None) - 20.0).abs() < 1e-3);
        assert_eq!(review_curve(&pairs, [10, 20]), [0.0, 100.0]);
    }
}
