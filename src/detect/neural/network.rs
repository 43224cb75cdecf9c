//! The forward pass of `training/network.py`, with 8-bit matrix products.

use anyhow::{Result, ensure};
use rten_gemm::{GemmExecutor, GemmInputA, GemmInputB, GemmOptions, PackedBMatrix};
use rten_simd::SimdOp;
use rten_simd::SimdUnaryOp;
use rten_tensor::NdTensorView;
use rten_vecmath::{Gelu, MinMax, Quantize, Softmax, Sum, SumSquareSub};

use super::input::{CUE_VALUES, CUES, Input};
use super::weights::Weights;

pub const WINDOW: usize = 96;
pub const LOGITS: usize = 13;
const HEADS: usize = 12;
const REACH: usize = 16;
const DISTANCES: usize = 2 * REACH + 1;

pub struct Network {
    width: usize,
    words: (Vec<i8>, Vec<f32>),
    positions: Vec<f32>,
    cues: Vec<f32>,
    norm: Norm,
    blocks: Vec<Block>,
    head: Vec<f32>,
    head_bias: Vec<f32>,
}

struct Block {
    qkv: Linear,
    mix: Linear,
    mix_norm: Norm,
    up: Linear,
    down: Linear,
    down_norm: Norm,
    /// For each head, the bias of every offset from `1 - WINDOW` up.
    distance_bias: Vec<Vec<f32>>,
    repeat_bias: Vec<f32>,
}

struct Norm {
    gains: Vec<f32>,
    biases: Vec<f32>,
}

struct Linear {
    inputs: usize,
    matrix: PackedBMatrix<i8>,
    scales: Vec<f32>,
    /// Each output's sum of weights, which takes out the inputs' zero point.
    sums: Vec<i32>,
    biases: Vec<f32>,
}

fn add(sum: &mut [f32], values: &[f32]) {
    sum.iter_mut().zip(values).for_each(|(sum, value)| *sum += value);
}

impl Norm {
    fn new(weights: &Weights, name: &str, width: usize) -> Result<Self> {
        Ok(Self {
            gains: weights.floats(&format!("{name}.weight"), width)?,
            biases: weights.floats(&format!("{name}.bias"), width)?,
        })
    }

    fn apply(&self, rows: &mut [f32]) {
        for row in rows.chunks_mut(self.gains.len()) {
            let mean = Sum::new(row).dispatch() / row.len() as f32;
            let scale = (SumSquareSub::new(row, mean).dispatch() / row.len() as f32 + 1e-12).sqrt().recip();
            row.iter_mut()
                .zip(self.gains.iter().zip(&self.biases))
                .for_each(|(x, (gain, bias))| *x = (*x - mean) * scale * gain + bias);
        }
    }
}

impl Linear {
    fn new(weights: &Weights, name: &str, inputs: usize, outputs: usize) -> Result<Self> {
        let (values, scales) = weights.quantized(&format!("{name}.weight"), outputs, inputs)?;
        let matrix =
            GemmExecutor::<u8, i8, i32>::new().prepack_b(NdTensorView::from_data([outputs, inputs], &values[..]).transposed());
        let sums = values.chunks(inputs).map(|row| row.iter().map(|&value| i32::from(value)).sum()).collect();
        Ok(Self { inputs, matrix, scales, sums, biases: weights.floats(&format!("{name}.bias"), outputs)? })
    }

    /// Each row is quantized on its own, so a word's result does not depend on its neighbours' sizes.
    fn apply(&self, rows: &[f32]) -> Result<Vec<f32>> {
        let mut bytes = Vec::with_capacity(rows.len());
        let mut scratch: Vec<u8> = Vec::with_capacity(self.inputs);
        let quantize = |row: &[f32]| {
            let (low, high) = MinMax::new(row).dispatch();
            let step = (high.max(0.0) - low.min(0.0)).max(1e-12) / 254.0;
            let zero = (-low / step).ceil() as u8;
            bytes.extend_from_slice(
                Quantize::new(row, &mut scratch.spare_capacity_mut()[..row.len()], step.recip(), zero).dispatch(),
            );
            (step, i32::from(zero))
        };
        let steps: Vec<(f32, i32)> = rows.chunks(self.inputs).map(quantize).collect();
        let mut products = vec![0; steps.len() * self.scales.len()];
        let left = GemmInputA::Unpacked(NdTensorView::from_data([steps.len(), self.inputs], &bytes[..]));
        GemmExecutor::<u8, i8, i32>::new().gemm(&mut products, left, GemmInputB::Packed(&self.matrix), GemmOptions::default())?;
        let mut out = Vec::with_capacity(products.len());
        for (row, (step, zero)) in products.chunks(self.scales.len()).zip(steps) {
            let columns = row.iter().zip(&self.sums).zip(self.scales.iter().zip(&self.biases));
            out.extend(columns.map(|((product, sum), (scale, bias))| (product - zero * sum) as f32 * step * scale + bias));
        }
        Ok(out)
    }
}

impl Block {
    fn new(weights: &Weights, name: &str, width: usize) -> Result<Self> {
        let linear = |part: &str, inputs: usize, outputs: usize| {
            Linear::new(weights, &format!("{name}.{part}"), inputs * width, outputs * width)
        };
        let unclamped =
            |head: &[f32]| (0..2 * WINDOW - 1).map(|k| head[(k + REACH + 1).saturating_sub(WINDOW).min(2 * REACH)]).collect();
        Ok(Self {
            qkv: linear("qkv", 1, 3)?,
            mix: linear("mix", 1, 1)?,
            mix_norm: Norm::new(weights, &format!("{name}.mix_norm"), width)?,
            up: linear("up", 1, 4)?,
            down: linear("down", 4, 1)?,
            down_norm: Norm::new(weights, &format!("{name}.down_norm"), width)?,
            distance_bias: weights
                .floats(&format!("{name}.distance_bias"), HEADS * DISTANCES)?
                .chunks(DISTANCES)
                .map(unclamped)
                .collect(),
            repeat_bias: weights.floats(&format!("{name}.repeat_bias"), HEADS * 6)?,
        })
    }

    /// `repeats` lists the cells of the attention matrix that get a repeat bias, and which one.
    fn apply(&self, x: &mut [f32], width: usize, repeats: &[(usize, usize)]) -> Result<()> {
        let (length, size) = (x.len() / width, width / HEADS);
        let qkv = self.qkv.apply(x)?;
        let gemm = GemmExecutor::<f32>::new();
        let (mut scores, mut heard, mut mixed) = (vec![0.0; length * length], vec![0.0; length * size], vec![0.0; x.len()]);
        for head in 0..HEADS {
            let part = |which: usize| {
                NdTensorView::from_slice_with_strides([length, size], &qkv[which * width + head * size..], [3 * width, 1])
            };
            for (word, row) in scores.chunks_mut(length).enumerate() {
                row.copy_from_slice(&self.distance_bias[head][WINDOW - 1 - word..][..length]);
            }
            repeats.iter().for_each(|&(cell, kind)| scores[cell] += self.repeat_bias[head * 6 + kind]);
            let scaled = GemmOptions { alpha: (size as f32).sqrt().recip(), beta: 1.0, ..GemmOptions::default() };
            gemm.gemm(&mut scores, GemmInputA::Unpacked(part(0)?), GemmInputB::Unpacked(part(1)?.transposed()), scaled)?;
            for row in scores.chunks_mut(length) {
                Softmax::new_mut(row).dispatch();
            }
            let attention = GemmInputA::Unpacked(NdTensorView::from_data([length, length], &scores[..]));
            gemm.gemm(&mut heard, attention, GemmInputB::Unpacked(part(2)?), GemmOptions::default())?;
            mixed
                .chunks_mut(width)
                .zip(heard.chunks(size))
                .for_each(|(row, heard)| row[head * size..][..size].copy_from_slice(heard));
        }
        add(x, &self.mix.apply(&mixed)?);
        self.mix_norm.apply(x);
        let mut hidden = self.up.apply(x)?;
        Gelu {}.map_mut(&mut hidden);
        add(x, &self.down.apply(&hidden)?);
        self.down_norm.apply(x);
        Ok(())
    }
}

impl Network {
    pub fn new(weights: &Weights, vocabulary: usize) -> Result<Self> {
        let width = weights.size("norm.weight").unwrap_or(0);
        ensure!(
            width > 0 && width.is_multiple_of(HEADS) && vocabulary >= 2,
            "the model's width or vocabulary is not one that this program can run"
        );
        let names =
            (0..).map(|layer| format!("blocks.{layer}")).take_while(|name| weights.size(&format!("{name}.qkv.weight")).is_some());
        Ok(Self {
            width,
            words: weights.quantized("words", vocabulary, width)?,
            positions: weights.floats("positions", WINDOW * width)?,
            cues: weights.floats("cues", CUES * CUE_VALUES * width)?,
            norm: Norm::new(weights, "norm", width)?,
            blocks: names.map(|name| Block::new(weights, &name, width)).collect::<Result<_>>()?,
            head: weights.floats("head.weight", LOGITS * width)?,
            head_bias: weights.floats("head.bias", LOGITS)?,
        })
    }

    /// At most [`WINDOW`] words at a time.
    pub fn logits(&self, inputs: &[Input]) -> Result<Vec<[f32; LOGITS]>> {
        let width = self.width;
        let mut x = self.positions[..inputs.len() * width].to_vec();
        for (row, input) in x.chunks_mut(width).zip(inputs) {
            let pieces = || input.pieces.iter().filter(|&&piece| piece > 0).map(|&piece| piece as usize);
            for piece in pieces() {
                let scale = self.words.1[piece] / (pieces().count() as f32).sqrt();
                row.iter_mut().zip(&self.words.0[piece * width..]).for_each(|(x, &value)| *x += f32::from(value) * scale);
            }
            input
                .cues
                .iter()
                .enumerate()
                .for_each(|(cue, &value)| add(row, &self.cues[(cue * CUE_VALUES + usize::from(value)) * width..]));
        }
        self.norm.apply(&mut x);
        let repeats = repeats(inputs);
        self.blocks.iter().try_for_each(|block| block.apply(&mut x, width, &repeats))?;
        let logit =
            |row: &[f32], k: usize| self.head_bias[k] + crate::learn::logistic::dot(&self.head[k * width..][..width], row);
        Ok(x.chunks(width).map(|row| std::array::from_fn(|k| logit(row, k))).collect())
    }
}

/// The pairs of words that are the same, or have the same word after them, or before them.
fn repeats(inputs: &[Input]) -> Vec<(usize, usize)> {
    let length = inputs.len();
    let mut cells = Vec::new();
    for (a, b) in (0..length)
        .flat_map(|a| (0..length).map(move |b| (a, b)))
        .filter(|&(a, b)| a != b && inputs[a].identity == inputs[b].identity)
    {
        for (kind, shift) in [0, -1, 1].into_iter().enumerate() {
            let (row, column) = (a.wrapping_add_signed(shift), b.wrapping_add_signed(shift));
            if row < length && column < length {
                cells.push((row * length + column, kind + if b > a { 0 } else { 3 }));
            }
        }
    }
    cells
}
