//! Logistic regression on a few real inputs, with a ridge penalty.

use super::sigmoid;

/// How many times each weight is updated.
const SWEEPS: usize = 30;
/// Added to the curvature, so that a step is never divided by 0.
const MIN_CURVATURE: f32 = 1e-3;
/// A Newton step may overshoot where the curvature is low, so it is limited to this.
const MAX_STEP: f32 = 0.5;

pub struct Example {
    /// Log odds that are added with a fixed weight of 1.
    pub offset: f32,
    pub inputs: Vec<f32>,
    pub outcome: bool,
}

pub fn dot(weights: &[f32], inputs: &[f32]) -> f32 {
    weights
        .iter()
        .zip(inputs)
        .map(|(weight, input)| weight * input)
        .sum()
}

/// Finds a weight for each input, by Newton steps on one weight at a time. `ridge` has a penalty for each weight.
pub fn fit(examples: &[&Example], ridge: &[f32]) -> Vec<f32> {
    let mut weights = vec![0.0; ridge.len()];
    let mut scores: Vec<f32> = examples.iter().map(|example| example.offset).collect();
    for _ in 0..SWEEPS {
        for (column, &penalty) in ridge.iter().enumerate() {
            let mut slope = -penalty * weights[column];
            let mut curvature = penalty + MIN_CURVATURE;
            for (example, &score) in examples.iter().zip(&scores) {
                let p = sigmoid(score);
                let input = example.inputs[column];
                slope += (f32::from(example.outcome) - p) * input;
                curvature += p * (1.0 - p) * input * input;
            }

            let step = (slope / curvature).clamp(-MAX_STEP, MAX_STEP);
            weights[column] += step;
            for (score, example) in scores.iter_mut().zip(examples) {
                *score += step * example.inputs[column];
            }
        }
    }
    weights
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn planted_weights_are_found() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut examples = Vec::new();
        for _ in 0..20_000 {
            let offset = random.f32() - 0.5;
            let x = random.f32() * 4.0 - 2.0;
            examples.push(Example {
                offset,
                inputs: vec![1.0, x],
                outcome: random.f32() < sigmoid(offset - 1.0 + 2.0 * x),
            });
        }

        let examples: Vec<&Example> = examples.iter().collect();
        let weights = fit(&examples, &[0.0; 2]);
        assert!((weights[0] + 1.0).abs() < 0.1, "{weights:?}");
        assert!((weights[1] - 2.0).abs() < 0.1, "{weights:?}");
    }
}
