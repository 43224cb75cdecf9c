//! The convolutions with which wav2vec 2.0 turns samples into frames.

use anyhow::Result;
use juncture_learn::layers::gelu;
use juncture_learn::linear::{Buffers, Linear};
use juncture_learn::weights::Weights;
use rten_gemm::{GemmExecutor, GemmInputA, GemmInputB, GemmOptions};
use rten_tensor::NdTensorView;

use super::FRAME_SAMPLES;

pub const CHANNELS: usize = 512;
const FIRST_KERNEL: usize = 10;
const FIRST_STRIDE: usize = 5;
const LATER_KERNELS: [usize; 6] = [3, 3, 3, 3, 2, 2];
const LATER_STRIDE: usize = 2;
/// A frame is computed from this many samples.
const FRAME_REACH: usize = 400;
/// This many frames go through all the convolutions at a time. The first one makes 64 rows for each.
const BLOCK_FRAMES: usize = 24;
/// These keep the scaling of silence from dividing by zero.
const SAMPLE_VARIANCE_FLOOR: f64 = 1e-7;
const CHANNEL_VARIANCE_FLOOR: f64 = 1e-5;

type Kernel = [f32; FIRST_KERNEL];

pub struct Convolutions {
    /// The first convolution has a kernel for each channel. It is done in floating point, since 8 bits would
    /// drown the weak high frequencies.
    kernels: Vec<Kernel>,
    /// Each of its channels is normalized over time, and then given a gain and a bias.
    gains: Vec<f32>,
    biases: Vec<f32>,
    later: Vec<Linear>,
}

impl Convolutions {
    pub fn read(weights: &Weights) -> Result<Self> {
        let name = |part: &str| format!("wav2vec2.feature_extractor.conv_layers.{part}");
        let kernels = weights.floats(&name("0.conv.weight"), CHANNELS * FIRST_KERNEL)?;
        let mut later = Vec::new();
        for (index, kernel) in (1..).zip(LATER_KERNELS) {
            let name = name(&format!("{index}.conv"));
            later.push(Linear::read_convolution(
                weights, &name, CHANNELS, CHANNELS, kernel,
            )?);
        }
        Ok(Self {
            kernels: kernels.as_chunks().0.to_vec(),
            gains: weights.floats(&name("0.layer_norm.weight"), CHANNELS)?,
            biases: weights.floats(&name("0.layer_norm.bias"), CHANNELS)?,
            later,
        })
    }

    /// A row of [`CHANNELS`] values for each frame.
    pub fn frames(&self, samples: &[f32], buffers: &mut Buffers) -> Result<Vec<f32>> {
        let samples = standardized(samples);
        let first = self.first_for(&samples);
        let mut frames = Vec::new();
        let starts = 0..(samples.len() + 1).saturating_sub(FRAME_REACH);
        for start in starts.step_by(BLOCK_FRAMES * FRAME_SAMPLES) {
            let end = start + (BLOCK_FRAMES - 1) * FRAME_SAMPLES + FRAME_REACH;
            let mut rows = first.apply(&samples[start..end.min(samples.len())])?;
            gelu(&mut rows);
            for convolution in &self.later {
                rows = convolution.slide(&rows, LATER_STRIDE * CHANNELS, buffers)?;
                gelu(&mut rows);
            }
            frames.extend(rows);
        }
        Ok(frames)
    }

    /// Folds the normalization over these samples into the first convolution. A channel's mean and variance
    /// follow from those of the windows, so its output need never be held whole.
    fn first_for(&self, samples: &[f32]) -> FirstConvolution {
        let moments = Moments::of(samples);
        let mut first = FirstConvolution::default();
        for (channel, kernel) in self.kernels.iter().enumerate() {
            let mean = moments.mean_through(kernel);
            let variance = (moments.square_through(kernel) - mean * mean).max(0.0);
            let scale = self.gains[channel] / (variance + CHANNEL_VARIANCE_FLOOR).sqrt() as f32;
            first.kernels.extend(kernel.map(|weight| scale * weight));
            first
                .biases
                .push(self.biases[channel] - scale * mean as f32);
        }
        first
    }
}

#[derive(Default)]
struct FirstConvolution {
    kernels: Vec<f32>,
    biases: Vec<f32>,
}

impl FirstConvolution {
    fn apply(&self, samples: &[f32]) -> Result<Vec<f32>> {
        let count = (samples.len() - FIRST_KERNEL) / FIRST_STRIDE + 1;
        let shape = [count, FIRST_KERNEL];
        let windows = NdTensorView::from_slice_with_strides(shape, samples, [FIRST_STRIDE, 1])?;
        let kernels = NdTensorView::from_data([CHANNELS, FIRST_KERNEL], &self.kernels[..]);

        let mut rows = self.biases.repeat(count);
        let adding = GemmOptions {
            beta: 1.0,
            ..GemmOptions::default()
        };
        GemmExecutor::<f32>::new().gemm(
            &mut rows,
            GemmInputA::Unpacked(windows),
            GemmInputB::Unpacked(kernels.transposed()),
            adding,
        )?;
        Ok(rows)
    }
}

/// Over all windows of the first convolution: the mean of each place, and of the product of each two places.
#[derive(Default)]
struct Moments {
    means: [f64; FIRST_KERNEL],
    products: [[f64; FIRST_KERNEL]; FIRST_KERNEL],
}

impl Moments {
    fn of(samples: &[f32]) -> Self {
        let windows = samples.array_windows().step_by(FIRST_STRIDE);
        let share = (windows.len() as f64).recip();
        let mut moments = Self::default();
        for window in windows {
            let window: [f64; FIRST_KERNEL] = window.map(f64::from);
            for (place, value) in window.into_iter().enumerate() {
                moments.means[place] += share * value;
                for (product, other) in moments.products[place].iter_mut().zip(window) {
                    *product += share * value * other;
                }
            }
        }
        moments
    }

    /// The mean of what a kernel makes of the windows.
    fn mean_through(&self, kernel: &Kernel) -> f64 {
        weighted_sum(kernel, &self.means)
    }

    /// The mean square of what a kernel makes of the windows.
    fn square_through(&self, kernel: &Kernel) -> f64 {
        let by_place = self.products.map(|row| weighted_sum(kernel, &row));
        weighted_sum(kernel, &by_place)
    }
}

fn weighted_sum(kernel: &Kernel, values: &[f64]) -> f64 {
    let terms = kernel.iter().zip(values);
    terms
        .map(|(&weight, value)| f64::from(weight) * value)
        .sum()
}

/// The samples with a mean of 0 and a variance of 1.
fn standardized(samples: &[f32]) -> Vec<f32> {
    let count = samples.len() as f64;
    let values = || samples.iter().copied().map(f64::from);
    let mean = values().sum::<f64>() / count;
    let variance = values().map(|x| (x - mean).powi(2)).sum::<f64>() / count;
    let deviation = (variance + SAMPLE_VARIANCE_FLOOR).sqrt();
    values().map(|x| ((x - mean) / deviation) as f32).collect()
}
