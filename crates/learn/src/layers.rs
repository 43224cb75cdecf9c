//! The small layers that the networks share. A sequence is rows of equal width, one after another.

use anyhow::Result;
use rten_simd::{SimdOp, SimdUnaryOp};
use rten_vecmath::{Gelu, Normalize, NormalizeOptions, Sum, SumSquareSub};

use super::weights::Weights;

/// Adds each of `values` to the same place in `sums`.
pub fn add(sums: &mut [f32], values: &[f32]) {
    for (sum, value) in sums.iter_mut().zip(values) {
        *sum += value;
    }
}

pub fn gelu(values: &mut [f32]) {
    Gelu {}.map_mut(values);
}

/// Normalization to a mean of 0 and a variance of 1, followed by a learned gain and bias for each column.
pub struct Norm {
    gains: Vec<f32>,
    biases: Vec<f32>,
    /// Added to the variance, so that constant values are not divided by 0.
    epsilon: f32,
}

impl Norm {
    pub fn new(weights: &Weights, name: &str, width: usize, epsilon: f32) -> Result<Self> {
        Ok(Self {
            gains: weights.floats(&format!("{name}.weight"), width)?,
            biases: weights.floats(&format!("{name}.bias"), width)?,
            epsilon,
        })
    }

    /// Normalizes each row over its columns.
    pub fn apply(&self, rows: &mut [f32]) {
        for row in rows.chunks_mut(self.gains.len()) {
            let width = row.len() as f32;
            let mean = Sum::new(row).dispatch() / width;
            let variance = SumSquareSub::new(row, mean).dispatch() / width;
            let options = NormalizeOptions {
                pre_scale_bias: mean,
                scale: (variance + self.epsilon).sqrt().recip(),
                element_scale: Some(&self.gains),
                bias: 0.0,
                element_bias: Some(&self.biases),
            };
            Normalize::new_mut(row, options).dispatch();
        }
    }

    /// A normalized copy of the rows.
    pub fn of(&self, rows: &[f32]) -> Vec<f32> {
        let mut rows = rows.to_vec();
        self.apply(&mut rows);
        rows
    }
}
