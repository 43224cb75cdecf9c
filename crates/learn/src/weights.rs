//! A safetensors file, whose every tensor is checked for type and size as it is taken.

use anyhow::{Context, Result, bail};
use safetensors::{Dtype, SafeTensors};

use super::vectors::{self, Bounds};

/// A matrix of 8-bit values, row after row, and what a value of 1 is worth in each row.
pub struct Quantized {
    pub values: Vec<i8>,
    pub scales: Vec<f32>,
}

impl Quantized {
    /// Rounds a matrix so that the largest value of each row becomes `levels`.
    pub fn of(values: &[f32], columns: usize, levels: u8) -> Self {
        // The vector routine writes unsigned bytes, in which this value stands for 0.
        const ZERO: u8 = 128;
        let mut bytes = vec![0; columns];
        let mut matrix = Self {
            values: Vec::with_capacity(values.len()),
            scales: Vec::new(),
        };
        for row in values.chunks(columns) {
            let Bounds { low, high } = vectors::bounds(row);
            let scale = (high.max(-low) / f32::from(levels)).max(f32::MIN_POSITIVE);
            vectors::quantize(row, scale.recip(), ZERO, &mut bytes);
            let signed = bytes.iter().map(|byte| byte.wrapping_sub(ZERO) as i8);
            matrix.values.extend(signed);
            matrix.scales.push(scale);
        }
        matrix
    }

    pub fn columns(&self) -> usize {
        self.values.len() / self.scales.len()
    }

    /// Adds one row, divided by `divisor`, to `sums`.
    pub fn add_row_to(&self, sums: &mut [f32], row: usize, divisor: f32) {
        let scale = self.scales[row] / divisor;
        let values = &self.values[row * self.columns()..][..self.columns()];
        for (sum, &value) in sums.iter_mut().zip(values) {
            *sum += f32::from(value) * scale;
        }
    }
}

pub struct Weights<'a> {
    tensors: SafeTensors<'a>,
}

impl<'a> Weights<'a> {
    pub fn new(bytes: &'a [u8]) -> Result<Self> {
        let tensors =
            SafeTensors::deserialize(bytes).context("the model's file is damaged or cut short")?;
        Ok(Self { tensors })
    }

    /// How many values a tensor has, if it is there.
    pub fn size(&self, name: &str) -> Option<usize> {
        let tensor = self.tensors.tensor(name).ok()?;
        Some(tensor.shape().iter().product())
    }

    /// The bytes of a tensor, which must hold `size` values of the type `kind`.
    fn bytes(&self, name: &str, kind: Dtype, size: usize) -> Result<&'a [u8]> {
        if let Ok(tensor) = self.tensors.tensor(name)
            && tensor.dtype() == kind
            && self.size(name) == Some(size)
        {
            return Ok(tensor.data());
        }
        bail!("the model has no tensor \"{name}\" of {size} {kind:?} values")
    }

    pub fn floats(&self, name: &str, size: usize) -> Result<Vec<f32>> {
        let (values, _) = self.bytes(name, Dtype::F32, size)?.as_chunks();
        Ok(values.iter().copied().map(f32::from_le_bytes).collect())
    }

    /// A layer's biases, which are 0 if the file has none for it.
    pub fn biases(&self, layer: &str, size: usize) -> Result<Vec<f32>> {
        let name = format!("{layer}.bias");
        if self.size(&name).is_none() {
            return Ok(vec![0.0; size]);
        }
        self.floats(&name, size)
    }

    pub fn quantized(&self, name: &str, rows: usize, columns: usize) -> Result<Quantized> {
        let bytes = self.bytes(name, Dtype::I8, rows * columns)?;
        Ok(Quantized {
            values: bytes.iter().map(|&byte| byte as i8).collect(),
            scales: self.floats(&format!("{name}.scale"), rows)?,
        })
    }

    /// A tensor of bytes, of any size, as UTF-8.
    pub fn text(&self, name: &str) -> Result<&'a str> {
        let size = self.size(name).unwrap_or(0);
        let bytes = self.bytes(name, Dtype::U8, size)?;
        Ok(std::str::from_utf8(bytes)?)
    }
}
