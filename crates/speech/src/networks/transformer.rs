//! The two halves of a transformer layer, as Hugging Face names their weights.

use anyhow::Result;
use juncture_learn::attention::{Heads, Packed};
use juncture_learn::layers::{Norm, gelu};
use juncture_learn::linear::{BLOCK_ROWS, Buffers, Linear};
use juncture_learn::weights::Weights;

pub const HEAD_SIZE: usize = 64;
/// The hidden layer of the feed-forward half is this many times as wide as the model.
const HIDDEN_FACTOR: usize = 4;
const NORM_EPSILON: f32 = 1e-5;
/// Adding this to a score leaves it no share of the attention.
const MASKED: f32 = -1e4;

pub fn read_norm(weights: &Weights, name: &str, width: usize) -> Result<Norm> {
    Norm::new(weights, name, width, NORM_EPSILON)
}

/// The rows of a text that have been read so far, as attention looks at them.
#[derive(Default)]
pub struct KeyValueCache {
    keys: Vec<f32>,
    values: Vec<f32>,
}

impl KeyValueCache {
    /// Of the last rows, which are alternative branches, forgets all but the one that is kept.
    pub fn keep_branch(&mut self, width: usize, branches: usize, kept: Option<usize>) {
        for rows in [&mut self.keys, &mut self.values] {
            let branch_rows = rows.split_off(rows.len() - branches * width);
            if let Some(kept) = kept {
                rows.extend(&branch_rows[kept * width..][..width]);
            }
        }
    }
}

pub struct Attention {
    heads: Heads,
    to_queries: Linear,
    to_keys: Linear,
    to_values: Linear,
    to_output: Linear,
}

impl Attention {
    pub fn read(weights: &Weights, name: &str, width: usize) -> Result<Self> {
        let projection =
            |part: &str| Linear::read(weights, &format!("{name}.{part}"), width, width);
        Ok(Self {
            heads: Heads {
                count: width / HEAD_SIZE,
                width,
                stride: width,
            },
            to_queries: projection("q_proj")?,
            to_keys: projection("k_proj")?,
            to_values: projection("v_proj")?,
            to_output: projection("out_proj")?,
        })
    }

    /// Computes the keys and values of some rows, for later attention.
    pub fn remember(&self, rows: &[f32], buffers: &mut Buffers) -> Result<Packed> {
        let keys = self.to_keys.apply(rows, buffers)?;
        let values = self.to_values.apply(rows, buffers)?;
        self.heads.pack(&keys, &values)
    }

    /// Lets `rows` attend to all of `memory`, and adds the result to `out`. `watch` is as in [`Heads::attend_to`].
    pub fn add_from_memory(
        &self,
        out: &mut [f32],
        rows: &[f32],
        memory: &Packed,
        watch: impl FnMut(usize, &[f32]),
        buffers: &mut Buffers,
    ) -> Result<()> {
        let queries = self.to_queries.apply(rows, buffers)?;
        let attended = self.heads.attend_to(&queries, memory, watch)?;
        self.to_output.add_to(out, &attended, buffers)
    }

    /// Lets `rows` attend to each other, and adds the result to `out`.
    pub fn add_from_all(&self, out: &mut [f32], rows: &[f32], buffers: &mut Buffers) -> Result<()> {
        let memory = self.remember(rows, buffers)?;
        self.add_from_memory(out, rows, &memory, |_, _| {}, buffers)
    }

    /// Adds `rows` to the `past`, lets them attend to it, and adds the result to `out`. The last `branches` rows are
    /// alternatives for one position, and do not attend to each other.
    pub fn add_from_past(
        &self,
        out: &mut [f32],
        rows: &[f32],
        past: &mut KeyValueCache,
        branches: usize,
        buffers: &mut Buffers,
    ) -> Result<()> {
        let earlier_count = past.keys.len() / self.heads.width;
        past.keys.extend(self.to_keys.apply(rows, buffers)?);
        past.values.extend(self.to_values.apply(rows, buffers)?);
        let key_count = past.keys.len() / self.heads.width;
        let mask = |_head: usize, scores: &mut [f32]| {
            scores.fill(0.0);
            for (position, row) in (earlier_count..).zip(scores.chunks_mut(key_count)) {
                row[position + 1..].fill(MASKED);
                row[(key_count - branches).min(position)..position].fill(MASKED);
            }
        };

        let queries = self.to_queries.apply(rows, buffers)?;
        let attended = self
            .heads
            .attend([&queries, &past.keys, &past.values], mask)?;
        self.to_output.add_to(out, &attended, buffers)
    }
}

pub struct FeedForward {
    up: Linear,
    down: Linear,
}

impl FeedForward {
    pub fn read(weights: &Weights, up_name: &str, down_name: &str, width: usize) -> Result<Self> {
        let hidden_width = HIDDEN_FACTOR * width;
        Ok(Self {
            up: Linear::read(weights, up_name, width, hidden_width)?,
            down: Linear::read(weights, down_name, hidden_width, width)?,
        })
    }

    /// Applies the layer to `rows`, and adds the result to `out`.
    pub fn add_to(&self, out: &mut [f32], rows: &[f32], buffers: &mut Buffers) -> Result<()> {
        let block_length = BLOCK_ROWS * self.down.outputs();
        for (out, rows) in out.chunks_mut(block_length).zip(rows.chunks(block_length)) {
            let mut hidden = self.up.apply(rows, buffers)?;
            gelu(&mut hidden);
            self.down.add_to(out, &hidden, buffers)?;
        }
        Ok(())
    }
}
