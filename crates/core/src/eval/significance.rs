//! Whether one hypothesis is better than another by more than chance.

use std::f64::consts::LN_2;

use juncture_transcript::Layer;

use super::align::Pair;

pub struct SignTest {
    /// On how many of the reference's words the first hypothesis is right and the second is not.
    pub only_first_right: usize,
    pub only_second_right: usize,
    /// The two-sided p-value of that split.
    pub p: f64,
}

/// Compares two hypotheses that are aligned with the same reference.
pub fn sign_test(first: &[Pair], second: &[Pair], layer: Layer) -> SignTest {
    let mut only_first_right = 0;
    let mut only_second_right = 0;
    for (first, second) in scored_words(first, layer).zip(scored_words(second, layer)) {
        match (first.agrees(layer), second.agrees(layer)) {
            (true, false) => only_first_right += 1,
            (false, true) => only_second_right += 1,
            _ => {}
        }
    }
    SignTest {
        only_first_right,
        only_second_right,
        p: two_sided_p(only_first_right, only_second_right),
    }
}

fn scored_words(pairs: &[Pair], layer: Layer) -> impl Iterator<Item = &Pair> {
    pairs
        .iter()
        .filter(move |pair| pair.has_reference_word() && pair.is_scored(layer))
}

/// The probability that a fair coin splits its tosses at least this unevenly.
fn two_sided_p(heads: usize, tails: usize) -> f64 {
    let n = (heads + tails) as f64;
    let mut log_n_choose_k = 0.0;
    let mut one_sided = 0.0;
    for k in 0..=heads.min(tails) {
        let k = k as f64;
        one_sided += (log_n_choose_k - n * LN_2).exp();
        log_n_choose_k += ((n - k) / (k + 1.0)).ln();
    }
    (2.0 * one_sided).min(1.0)
}

#[cfg(test)]
mod tests {
    use juncture_formats::parse;

    use super::*;
    use crate::eval::pairs;

    #[test]
    fn the_sign_test_matches_the_binomial() {
        let reference = parse("a / b / c / d / e / f / g h /");
        let first = pairs(&reference, &parse("a / b / c / d / e / f / g / h /"));
        let second = pairs(&reference, &parse("a b c d e f g h /"));

        let test = sign_test(&first, &second, Layer::Su);
        assert_eq!(test.only_first_right, 6);
        assert_eq!(test.only_second_right, 1);
        assert!((test.p - 2.0 * 8.0 / 128.0).abs() < 1e-12);
    }
}
