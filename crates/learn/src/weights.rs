//! A safetensors file, whose every tensor is checked for type and size as it is taken.

use std::borrow::Cow;
use std::fs::File;
use std::io::{BufReader, Read, Seek, SeekFrom};
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use anyhow::{Context, Result, bail, ensure};
use half::f16;
use half::slice::HalfFloatSliceExt;
use safetensors::tensor::Metadata;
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
    tensors: Metadata,
    /// Where the tensors' bytes begin.
    start: usize,
    source: Source<'a>,
}

enum Source<'a> {
    Memory(&'a [u8]),
    File(Mutex<File>),
}

const DAMAGED: &str = "the model's file is damaged or cut short";
/// The file begins with the length of its header, in this many bytes.
const LENGTH_BYTES: usize = 8;

impl<'a> Weights<'a> {
    pub fn new(bytes: &'a [u8]) -> Result<Self> {
        let (length, tensors) = SafeTensors::read_metadata(bytes).context(DAMAGED)?;
        Ok(Self {
            tensors,
            start: LENGTH_BYTES + length,
            source: Source::Memory(bytes),
        })
    }

    /// Each tensor is read when it is taken, so that a large file is never in memory as a whole.
    pub fn open(path: &Path) -> Result<Self> {
        let mut file = File::open(path)?;
        let mut length = [0; LENGTH_BYTES];
        file.read_exact(&mut length).context(DAMAGED)?;
        let length = u64::from_le_bytes(length);
        let tensors: Metadata =
            serde_json::from_reader(BufReader::new((&file).take(length))).context(DAMAGED)?;
        let start = LENGTH_BYTES + length as usize;
        ensure!(
            file.metadata()?.len() == (start + tensors.data_len()) as u64,
            DAMAGED
        );
        Ok(Self {
            tensors,
            start,
            source: Source::File(Mutex::new(file)),
        })
    }

    /// How many values a tensor has, if it is there.
    pub fn size(&self, name: &str) -> Option<usize> {
        Some(self.tensors.info(name)?.shape.iter().product())
    }

    /// The bytes of a tensor, which must hold `size` values of the type `kind`.
    fn bytes(&self, name: &str, kind: Dtype, size: usize) -> Result<Cow<'a, [u8]>> {
        let Some(tensor) = self
            .tensors
            .info(name)
            .filter(|tensor| tensor.dtype == kind && self.size(name) == Some(size))
        else {
            bail!("the model has no tensor \"{name}\" of {size} {kind:?} values")
        };
        let place = self.start + tensor.data_offsets.0..self.start + tensor.data_offsets.1;
        match &self.source {
            Source::Memory(bytes) => Ok(Cow::Borrowed(&bytes[place])),
            Source::File(file) => {
                let mut bytes = vec![0; place.len()];
                let mut file = file.lock().unwrap_or_else(PoisonError::into_inner);
                file.seek(SeekFrom::Start(place.start as u64))?;
                file.read_exact(&mut bytes)?;
                Ok(Cow::Owned(bytes))
            }
        }
    }

    /// A tensor of 32 or 16 bits.
    pub fn floats(&self, name: &str, size: usize) -> Result<Vec<f32>> {
        if self
            .tensors
            .info(name)
            .is_some_and(|tensor| tensor.dtype == Dtype::F16)
        {
            let bytes = self.bytes(name, Dtype::F16, size)?;
            let halves: Vec<f16> = bytes
                .as_chunks()
                .0
                .iter()
                .copied()
                .map(f16::from_le_bytes)
                .collect();
            return Ok(halves.to_f32_vec());
        }
        let bytes = self.bytes(name, Dtype::F32, size)?;
        Ok(bytes
            .as_chunks()
            .0
            .iter()
            .copied()
            .map(f32::from_le_bytes)
            .collect())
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
    pub fn text(&self, name: &str) -> Result<String> {
        let size = self.size(name).unwrap_or(0);
        let bytes = self.bytes(name, Dtype::U8, size)?;
        Ok(String::from_utf8(bytes.into_owned())?)
    }
}
