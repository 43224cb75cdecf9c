//! The three ways to combine the language model with a tree.

use juncture_learn::normalize;
use serde::{Deserialize, Serialize};

use super::event::Posteriors;

/// The number in a variant is the weight of the prosodic tree. Training reports the `Debug` form.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub enum Combination {
    /// A weighted mean of the two posteriors.
    Interpolated(f32),
    /// A weighted product of the language model's posteriors and the tree's likelihoods.
    Independent(f32),
    /// One tree decides, which asks about the language model's posteriors as well as about prosody.
    Joint,
}

impl Combination {
    pub fn apply(
        self,
        language: &Posteriors,
        tree: &Posteriors,
        priors: &Posteriors,
    ) -> Posteriors {
        let mut combined = std::array::from_fn(|event| match self {
            Self::Interpolated(weight) => weight * tree[event] + (1.0 - weight) * language[event],
            Self::Independent(weight) => {
                let likelihood = tree[event] / priors[event];
                language[event].powf(1.0 - weight) * likelihood.powf(weight)
            }
            Self::Joint => tree[event],
        });
        normalize(&mut combined);
        combined
    }
}
