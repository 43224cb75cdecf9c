//! Error rates and agreement, counted over aligned words.

use juncture_transcript::{Layer, Named};

use super::align::Pair;

/// How often a tag is in both annotations, in one of them, or in neither.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Counts {
    pub hits: usize,
    pub misses: usize,
    pub false_alarms: usize,
    pub neither: usize,
    /// Hits that also have the same type.
    pub same_type: usize,
}

impl Counts {
    /// How many tags the reference has.
    pub fn events(&self) -> usize {
        self.hits + self.misses
    }

    pub fn errors(&self) -> usize {
        self.misses + self.false_alarms
    }

    /// The slot error rate, in percent like the figures below.
    pub fn error_rate(&self) -> f64 {
        percent(self.errors(), self.events())
    }

    pub fn recall(&self) -> f64 {
        percent(self.hits, self.events())
    }

    pub fn precision(&self) -> f64 {
        percent(self.hits, self.hits + self.false_alarms)
    }

    pub fn f1(&self) -> f64 {
        percent(2 * self.hits, 2 * self.hits + self.errors())
    }

    pub fn type_accuracy(&self) -> f64 {
        percent(self.same_type, self.hits)
    }

    /// Cohen's kappa, from -1 to 1.
    pub fn kappa(&self) -> f64 {
        // These are the four cells of the contingency table.
        let a = self.hits as f64;
        let b = self.misses as f64;
        let c = self.false_alarms as f64;
        let d = self.neither as f64;
        2.0 * (a * d - b * c) / ((a + b) * (b + d) + (a + c) * (c + d))
    }

    fn add(&mut self, pair: &Pair, layer: Layer) {
        match (pair.reference.has(layer), pair.hypothesis.has(layer)) {
            (false, false) => self.neither += 1,
            (false, true) => self.false_alarms += 1,
            (true, false) => self.misses += 1,
            (true, true) => {
                self.hits += 1;
                if pair.reference.class(layer) == pair.hypothesis.class(layer) {
                    self.same_type += 1;
                }
            }
        }
    }
}

/// `part` as a percentage of `whole`, which is NaN if `whole` is 0.
pub fn percent(part: usize, whole: usize) -> f64 {
    if whole == 0 {
        f64::NAN
    } else {
        100.0 * part as f64 / whole as f64
    }
}

/// Counts for each [`Layer`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Score([Counts; 4]);

impl Score {
    /// A layer that the reference leaves unannotated is not scored.
    pub fn new(pairs: &[Pair]) -> Self {
        let mut score = Self::default();
        score.add(pairs);
        score
    }

    pub fn add(&mut self, pairs: &[Pair]) {
        for pair in pairs {
            for &layer in Layer::ALL {
                if pair.is_scored(layer) {
                    self.0[layer as usize].add(pair, layer);
                }
            }
        }
    }

    pub fn of(&self, layer: Layer) -> Counts {
        self.0[layer as usize]
    }
}

#[cfg(test)]
mod tests {
    use juncture_formats::parse;

    use super::*;
    use crate::eval::pairs;

    fn score(reference: &str, hypothesis: &str) -> Score {
        Score::new(&pairs(&parse(reference), &parse(hypothesis)))
    }

    fn hits_misses_false_alarms(counts: Counts) -> [usize; 3] {
        [counts.hits, counts.misses, counts.false_alarms]
    }

    #[test]
    fn the_same_words_are_compared_one_by_one() {
        let score = score(
            "A: ( a b ) + a c / d /\nB: e /",
            "B: e /\nA: a ( b ) + a / c d /",
        );
        assert_eq!(hits_misses_false_alarms(score.of(Layer::Edit)), [1, 1, 0]);
        assert_eq!(hits_misses_false_alarms(score.of(Layer::Su)), [2, 1, 1]);
    }

    #[test]
    fn a_boundary_after_a_misrecognized_word_still_counts() {
        let score = score(
            "it was ( a ) + a cold day / we left early /",
            "It was a cold / we left a lee /",
        );
        assert_eq!(hits_misses_false_alarms(score.of(Layer::Edit)), [0, 1, 0]);
        assert_eq!(hits_misses_false_alarms(score.of(Layer::Su)), [2, 0, 0]);
    }

    #[test]
    fn kappa_matches_a_worked_example() {
        let counts = Counts {
            hits: 20,
            misses: 5,
            false_alarms: 10,
            neither: 15,
            same_type: 0,
        };
        assert!((counts.kappa() - (0.7 - 0.5) / (1.0 - 0.5)).abs() < 1e-12);
    }
}
