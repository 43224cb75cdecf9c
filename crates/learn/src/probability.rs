//! Arithmetic on probabilities and scores.

/// In a softmax, a score this many nats below the highest gets a probability of 0.
const NEGLIGIBLE_NATS: f32 = 20.0;
/// How near to 0 or 1 a probability may be when it becomes log odds, so that those are finite.
const LOGIT_MARGIN: f32 = 1e-6;

/// The index of the highest value, or of the first if several are equal.
pub fn argmax(values: &[f32]) -> usize {
    let mut best = 0;
    for index in 1..values.len() {
        if values[index] > values[best] {
            best = index;
        }
    }
    best
}

/// Scales weights to sum to 1. Weights that are all 0 stay so.
pub fn normalize(weights: &mut [f32]) {
    let total = weights.iter().sum::<f32>().max(f32::MIN_POSITIVE);
    for weight in weights {
        *weight /= total;
    }
}

/// The share of each of `K` classes in a list, with one added to each count.
pub fn shares<const K: usize>(classes: &[u8]) -> [f32; K] {
    let mut counts = [1.0; K];
    for &class in classes {
        counts[usize::from(class)] += 1.0;
    }
    normalize(&mut counts);
    counts
}

/// Turns scores into probabilities, in place.
pub fn softmax(scores: &mut [f32]) {
    let highest = scores[argmax(scores)];
    for score in scores.iter_mut() {
        *score = if *score > highest - NEGLIGIBLE_NATS {
            (*score - highest).exp()
        } else {
            0.0
        };
    }
    normalize(scores);
}

pub fn logit(p: f32) -> f32 {
    let p = p.clamp(LOGIT_MARGIN, 1.0 - LOGIT_MARGIN);
    (p / (1.0 - p)).ln()
}

pub fn sigmoid(x: f32) -> f32 {
    1.0 / (1.0 + (-x).exp())
}

/// Rounds to about three digits. That is plenty for a stored probability, and the zero bits compress well.
pub fn coarse(value: f32) -> f32 {
    const DROPPED_BITS: u32 = 13;
    const STEP: u32 = 1 << DROPPED_BITS;
    f32::from_bits((value.to_bits() + STEP / 2) & !(STEP - 1))
}
