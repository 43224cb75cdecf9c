//! A linear layer whose matrix product is done in 8 bits. A convolution is such a layer over overlapping rows.

use anyhow::Result;
use rten_gemm::{GemmExecutor, GemmInputA, GemmInputB, GemmOptions, PackedBMatrix};
use rten_simd::{Isa, SimdOp};
use rten_tensor::NdTensorView;

use super::vectors::{self, Bounds};
use super::weights::{Quantized, Weights};

/// The range of an input row is divided into this many steps.
const STEPS: f32 = 254.0;
/// Keeps the step above zero for a row of zeros.
const MIN_RANGE: f32 = 1e-12;
/// This many rows are worked on at a time, which keeps them in the processor's cache. The tiles of all
/// kernels divide this number.
pub const BLOCK_ROWS: usize = 192;

/// Multiplies bytes by signed 8-bit weights, and sums in 32 bits.
type Gemm = GemmExecutor<u8, i8, i32>;

thread_local! {
    /// The kernel is made only once, because that asks the processor for its features, which is slow in a virtual
    /// machine.
    static GEMM: Gemm = Gemm::new();
}

pub struct Linear {
    /// How many values one output row is computed from.
    inputs: usize,
    matrix: PackedBMatrix<i8>,
    /// For each output, what a quantized weight of 1 is worth.
    scales: Vec<f32>,
    /// Each output's sum of quantized weights, which takes the inputs' zero point out of a product.
    weight_sums: Vec<i32>,
    biases: Vec<f32>,
}

/// The space that a layer works in. It can be used again for any layer, since fresh memory costs page faults.
#[derive(Default)]
pub struct Buffers {
    quantized_rows: Vec<u8>,
    products: Vec<i32>,
}

/// How a row was quantized: a byte stands for `(byte - zero_point) * step`.
#[derive(Clone, Copy)]
struct Quantization {
    step: f32,
    zero_point: u8,
}

impl Linear {
    /// Reads a layer that the file holds in 8 bits.
    pub fn read_quantized(
        weights: &Weights,
        name: &str,
        inputs: usize,
        outputs: usize,
    ) -> Result<Self> {
        let matrix = weights.quantized(&format!("{name}.weight"), outputs, inputs)?;
        let biases = weights.floats(&format!("{name}.bias"), outputs)?;
        Ok(Self::new(matrix, biases))
    }

    /// Reads a layer that the file holds in floating point.
    pub fn read(weights: &Weights, name: &str, inputs: usize, outputs: usize) -> Result<Self> {
        Self::read_convolution(weights, name, inputs, outputs, 1)
    }

    /// Reads a convolution from `inputs` channels to `outputs`.
    pub fn read_convolution(
        weights: &Weights,
        name: &str,
        inputs: usize,
        outputs: usize,
        kernel: usize,
    ) -> Result<Self> {
        let values = weights.floats(&format!("{name}.weight"), outputs * inputs * kernel)?;
        let biases = weights.biases(name, outputs)?;
        Ok(Self::from_floats(&values, biases, kernel))
    }

    /// `values` is laid out as PyTorch does: by output, then input channel, then place in the kernel.
    pub fn from_floats(values: &[f32], biases: Vec<f32>, kernel: usize) -> Self {
        // AVX2 adds products in pairs within 16 bits, so there the weights can have only 7 bits.
        let levels = if GEMM.with(Gemm::may_saturate) {
            63
        } else {
            127
        };
        let inputs = values.len() / biases.len();
        let mut matrix = Quantized::of(values, inputs, levels);
        if kernel > 1 {
            matrix.values = ordered_by_place(&matrix.values, inputs / kernel, kernel);
        }
        Self::new(matrix, biases)
    }

    fn new(matrix: Quantized, biases: Vec<f32>) -> Self {
        let inputs = matrix.columns();
        let by_output = NdTensorView::from_data([biases.len(), inputs], &matrix.values[..]);
        let rows = matrix.values.chunks(inputs);
        Self {
            inputs,
            matrix: GEMM.with(|gemm| gemm.prepack_b(by_output.transposed())),
            weight_sums: rows
                .map(|row| row.iter().copied().map(i32::from).sum())
                .collect(),
            scales: matrix.scales,
            biases,
        }
    }

    pub fn outputs(&self) -> usize {
        self.biases.len()
    }

    /// One output row for each input row.
    pub fn apply(&self, rows: &[f32], buffers: &mut Buffers) -> Result<Vec<f32>> {
        self.slide(rows, self.inputs, buffers)
    }

    /// One output row for each `step` values, as far as whole inputs fit.
    pub fn slide(&self, values: &[f32], step: usize, buffers: &mut Buffers) -> Result<Vec<f32>> {
        let count = (values.len() + step).saturating_sub(self.inputs) / step;
        let mut out = vec![0.0; count * self.outputs()];
        self.slide_and_add_to(&mut out, values, step, buffers)?;
        Ok(out)
    }

    /// Applies the layer to each of the `rows`, and adds the results to the rows of `out`.
    pub fn add_to(&self, out: &mut [f32], rows: &[f32], buffers: &mut Buffers) -> Result<()> {
        self.slide_and_add_to(out, rows, self.inputs, buffers)
    }

    fn slide_and_add_to(
        &self,
        out: &mut [f32],
        values: &[f32],
        step: usize,
        buffers: &mut Buffers,
    ) -> Result<()> {
        let mut rows = values.windows(self.inputs).step_by(step);
        for block in out.chunks_mut(BLOCK_ROWS * self.outputs()) {
            let count = block.len() / self.outputs();
            let bytes = room_in(&mut buffers.quantized_rows, count * self.inputs);
            let places = bytes.chunks_mut(self.inputs).zip(&mut rows);
            let quantizations: Vec<_> = places.map(|(bytes, row)| quantize(row, bytes)).collect();
            let quantized_rows = NdTensorView::from_data([count, self.inputs], &*bytes);

            let products = room_in(&mut buffers.products, block.len());
            let left = GemmInputA::Unpacked(quantized_rows);
            let right = GemmInputB::Packed(&self.matrix);
            GEMM.with(|gemm| gemm.gemm(products, left, right, GemmOptions::default()))?;

            let dequantize = AddDequantized {
                layer: self,
                products,
                quantizations: &quantizations,
                out: block,
            };
            dequantize.dispatch();
        }
        Ok(())
    }
}

/// The first `length` items of a buffer, which grows if it must.
fn room_in<T: Clone + Default>(buffer: &mut Vec<T>, length: usize) -> &mut [T] {
    if buffer.len() < length {
        buffer.resize(length, T::default());
    }
    &mut buffer[..length]
}

/// Each row is quantized on its own, so that its result does not depend on the size of its neighbours' values.
fn quantize(row: &[f32], bytes: &mut [u8]) -> Quantization {
    let Bounds { low, high } = vectors::bounds(row);
    let step = (high - low).max(MIN_RANGE) / STEPS;
    let zero_point = (-low / step).ceil() as u8;
    vectors::quantize(row, step.recip(), zero_point, bytes);
    Quantization { step, zero_point }
}

/// Reorders each output's weights from channel by channel to place by place, which is how the input rows lie.
fn ordered_by_place(values: &[i8], channels: usize, kernel: usize) -> Vec<i8> {
    let mut ordered = Vec::with_capacity(values.len());
    for output in values.chunks(channels * kernel) {
        for place in 0..kernel {
            ordered.extend(output[place..].iter().step_by(kernel));
        }
    }
    ordered
}

/// Turns rows of integer products into outputs, and adds those to `out`. As a [`SimdOp`], its plain loop is
/// compiled for the widest vectors that the processor has.
struct AddDequantized<'a> {
    layer: &'a Linear,
    products: &'a [i32],
    quantizations: &'a [Quantization],
    out: &'a mut [f32],
}

impl SimdOp for AddDequantized<'_> {
    type Output = ();

    #[inline(always)]
    fn eval<I: Isa>(self, _: I) {
        // With slices of one known length, the inner loop needs no bounds checks.
        let outputs = self.layer.outputs();
        let weight_sums = &self.layer.weight_sums[..outputs];
        let scales = &self.layer.scales[..outputs];
        let biases = &self.layer.biases[..outputs];

        for (row, quantization) in self.quantizations.iter().enumerate() {
            let products = &self.products[row * outputs..][..outputs];
            let out = &mut self.out[row * outputs..][..outputs];
            let zero_point = i32::from(quantization.zero_point);
            for output in 0..outputs {
                // Nothing here can overflow, and wrapping spares the tests' builds the checks.
                let offset = zero_point.wrapping_mul(weight_sums[output]);
                let product = products[output].wrapping_sub(offset) as f32;
                out[output] += product * quantization.step * scales[output] + biases[output];
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_convolution_matches_a_worked_example() {
        // One output over two channels and two places: channel 0 has weights 1, 2 and channel 1 has 10, 20.
        let layer = Linear::from_floats(&[1.0, 2.0, 10.0, 20.0], vec![0.5], 2);
        let rows = [1.0, 0.0, 0.0, 1.0, 3.0, 0.0];
        let out = layer.slide(&rows, 2, &mut Buffers::default()).unwrap();
        assert_eq!(out.len(), 2);
        // In 7 bits a weight is off by up to 10 / 63, and the inputs add up to 4.
        for (found, right) in out.iter().zip([21.5, 16.5]) {
            assert!((found - right).abs() < 0.7, "{out:?}");
        }
    }

    #[test]
    fn a_row_gives_the_same_in_any_block() {
        let layer = Linear::from_floats(&[1.0, -2.0, 0.5, 3.0], vec![0.0, 1.0], 1);
        let rows = [0.25, -4.0].repeat(BLOCK_ROWS + 5);
        let out = layer.apply(&rows, &mut Buffers::default()).unwrap();
        assert_eq!(out, out[..2].repeat(BLOCK_ROWS + 5));
    }
}
