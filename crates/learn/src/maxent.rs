//! A maximum-entropy classifier over hashed binary features, trained by AdaGrad.

use std::ops::Range;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::softmax;

const DEFAULT_RATE: f32 = 0.15;
/// AdaGrad's sums of squared gradients start above 0, which keeps a rare feature's first step small.
const INITIAL_SQUARE: f32 = 0.1;
/// An example is skipped if the probability of its class is already this near to 1.
const TOLERANCE: f32 = 0.002;
/// Weights are rounded to this many steps a unit. That loses nothing, and they compress to a third.
const WEIGHT_STEPS: f32 = 64.0;

/// The settings of training.
#[derive(Clone, Copy)]
pub struct Schedule {
    pub epochs: usize,
    pub rate: f32,
}

/// A feature has a weight only for the classes that it was seen with.
#[derive(Clone, Serialize, Deserialize)]
pub struct Maxent {
    classes: usize,
    features: FxHashMap<u32, Span>,
    weights: Vec<Weight>,
}

/// Where one feature's weights lie among all the weights.
#[derive(Clone, Copy, Serialize, Deserialize)]
struct Span {
    first: u32,
    count: u8,
}

impl Span {
    fn range(self) -> Range<usize> {
        let first = self.first as usize;
        first..first + usize::from(self.count)
    }
}

#[derive(Clone, Copy, Serialize, Deserialize)]
struct Weight {
    class: u8,
    value: f32,
}

/// What the examples hold of one feature.
#[derive(Default)]
struct Occurrences {
    count: u32,
    /// A bit for each class that the feature was seen with.
    classes: u128,
}

impl Maxent {
    /// An example is its features and its class. There are at most 128 classes.
    ///
    /// Features that are seen fewer than `min_count` times are dropped.
    pub fn train<const N: usize>(
        examples: &[([u32; N], u8)],
        classes: usize,
        min_count: u32,
        epochs: usize,
    ) -> Self {
        let schedule = Schedule {
            epochs,
            rate: DEFAULT_RATE,
        };
        Self::train_from(examples, classes, min_count, schedule, |_| {
            vec![0.0; classes]
        })
    }

    /// Learns what to add to the scores that `base_scores` gives for each example's index.
    pub fn train_from<const N: usize>(
        examples: &[([u32; N], u8)],
        classes: usize,
        min_count: u32,
        schedule: Schedule,
        base_scores: impl Fn(usize) -> Vec<f32>,
    ) -> Self {
        let mut model = Self::with_zero_weights(examples, classes, min_count);

        let mut squares = vec![INITIAL_SQUARE; model.weights.len()];
        let mut order: Vec<usize> = (0..examples.len()).collect();
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..schedule.epochs {
            random.shuffle(&mut order);
            for &index in &order {
                let (features, class) = &examples[index];
                let class = usize::from(*class);
                // The gradient of the log loss is the probabilities, less 1 for the true class.
                let mut gradient = model.shifted(features, base_scores(index));
                gradient[class] -= 1.0;
                if gradient[class] > -TOLERANCE {
                    continue;
                }
                model.descend(features, &gradient, schedule.rate, &mut squares);
            }
        }

        for weight in &mut model.weights {
            weight.value = (weight.value * WEIGHT_STEPS).round() / WEIGHT_STEPS;
        }
        model
    }

    /// A model with a weight of 0 for each frequent feature and each class that it was seen with.
    fn with_zero_weights<const N: usize>(
        examples: &[([u32; N], u8)],
        classes: usize,
        min_count: u32,
    ) -> Self {
        let mut by_feature: FxHashMap<u32, Occurrences> = FxHashMap::default();
        for (features, class) in examples {
            for &feature in features {
                let occurrences = by_feature.entry(feature).or_default();
                occurrences.count += 1;
                occurrences.classes |= 1 << class;
            }
        }

        let mut features = FxHashMap::default();
        let mut weights = Vec::new();
        for (feature, occurrences) in by_feature {
            if occurrences.count < min_count {
                continue;
            }
            let span = Span {
                first: weights.len() as u32,
                count: occurrences.classes.count_ones() as u8,
            };
            features.insert(feature, span);
            for class in 0..classes as u8 {
                if occurrences.classes & (1 << class) != 0 {
                    weights.push(Weight { class, value: 0.0 });
                }
            }
        }
        Self {
            classes,
            features,
            weights,
        }
    }

    /// One step of AdaGrad. `squares` holds each weight's sum of squared gradients.
    fn descend(&mut self, features: &[u32], gradient: &[f32], rate: f32, squares: &mut [f32]) {
        for feature in features {
            let Some(span) = self.features.get(feature) else {
                continue;
            };
            let weights = &mut self.weights[span.range()];
            for (weight, square) in weights.iter_mut().zip(&mut squares[span.range()]) {
                let slope = gradient[usize::from(weight.class)];
                *square += slope * slope;
                weight.value -= rate * slope / square.sqrt();
            }
        }
    }

    /// The probability of each class.
    pub fn probabilities(&self, features: &[u32]) -> Vec<f32> {
        self.shifted(features, vec![0.0; self.classes])
    }

    /// The probability of each class, once the features' weights are added to `scores`.
    pub fn shifted(&self, features: &[u32], mut scores: Vec<f32>) -> Vec<f32> {
        for feature in features {
            let Some(span) = self.features.get(feature) else {
                continue;
            };
            for weight in &self.weights[span.range()] {
                scores[usize::from(weight.class)] += weight.value;
            }
        }
        softmax(&mut scores);
        scores
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn probabilities_approach_the_frequencies() {
        // Feature 1 comes with class 1 a quarter of the time, and feature 2 always with class 2.
        let mut examples = Vec::new();
        for _ in 0..500 {
            for class in [1, 0, 0, 0] {
                examples.push(([0, 1], class));
                examples.push(([0, 2], 2));
            }
        }
        let model = Maxent::train(&examples, 3, 1, 5);
        assert!((model.probabilities(&[0, 1])[1] - 0.25).abs() < 0.04);
        assert!(model.probabilities(&[0, 2])[2] > 0.97);
    }
}
