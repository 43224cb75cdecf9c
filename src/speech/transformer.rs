//! The two halves of a transformer layer, as Hugging Face names their weights.

use anyhow::Result;

use crate::learn::layers::{Dense, Heads, Norm, gelu};
use crate::learn::weights::Weights;

pub const HEAD_SIZE: usize = 64;
/// The hidden layer of the feed-forward half is this many times as wide as the model.
const HIDDEN_FACTOR: usize = 4;
const NORM_EPSILON: f32 = 1e-5;
/// Adding this to a score leaves it no share of the attention.
const MASKED: f32 = -1e4;

pub fn read_norm(weights: &Weights, name: &str, width: usize) -> Result<Norm> {
    Norm::new(weights, name, width, NORM_EPSILON)
}

/// The rows that attention looks at.
#[derive(Default)]
pub struct Memory {
    keys: Vec<f32>,
    values: Vec<f32>,
}

impl Memory {
    pub fn extend(&mut self, later: Memory) {
        self.keys.extend(later.keys);
        self.values.extend(later.values);
    }

    /// Forgets the last rows, which are so many branches, but for the one that is kept.
    pub fn keep_branch(&mut self, width: usize, branches: usize, kept: Option<usize>) {
        for rows in [&mut self.keys, &mut self.values] {
            let branch_rows = rows.split_off(rows.len() - branches * width);
            if let Some(kept) = kept {
                rows.extend(&branch_rows[kept * width..][..width]);
            }
        }
    }
}

/// Which of the memory a row may see.
#[derive(Clone, Copy, PartialEq)]
pub enum Sight {
    All,
    /// The rows that ask are the last ones of the memory, and none sees a later one. The very last are
    /// so many branches, which stand for the same place, and do not see each other either.
    Causal {
        branches: usize,
    },
}

pub struct Attention {
    heads: Heads,
    to_queries: Dense,
    to_keys: Dense,
    to_values: Dense,
    to_output: Dense,
}

impl Attention {
    pub fn read(weights: &Weights, name: &str, width: usize) -> Result<Self> {
        let projection = |part: &str| Dense::new(weights, &format!("{name}.{part}"), width, width);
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

    pub fn remember(&self, rows: &[f32]) -> Result<Memory> {
        Ok(Memory {
            keys: self.to_keys.apply(rows)?,
            values: self.to_values.apply(rows)?,
        })
    }

    pub fn apply(&self, rows: &[f32], memory: &Memory, sight: Sight) -> Result<Vec<f32>> {
        let query_count = rows.len() / self.heads.width;
        let key_count = memory.keys.len() / self.heads.width;
        let mask = |_head: usize, scores: &mut [f32]| {
            scores.fill(0.0);
            if let Sight::Causal { branches } = sight {
                for (query, row) in scores.chunks_mut(key_count).enumerate() {
                    let position = key_count - query_count + query;
                    row[position + 1..].fill(MASKED);
                    row[(key_count - branches).min(position)..position].fill(MASKED);
                }
            }
        };

        let queries = self.to_queries.apply(rows)?;
        let attended = self
            .heads
            .attend([&queries, &memory.keys, &memory.values], mask)?;
        self.to_output.apply(&attended)
    }
}

pub struct FeedForward {
    up: Dense,
    down: Dense,
}

impl FeedForward {
    pub fn read(weights: &Weights, up_name: &str, down_name: &str, width: usize) -> Result<Self> {
        let hidden_width = HIDDEN_FACTOR * width;
        Ok(Self {
            up: Dense::new(weights, up_name, width, hidden_width)?,
            down: Dense::new(weights, down_name, hidden_width, width)?,
        })
    }

    pub fn apply(&self, rows: &[f32]) -> Result<Vec<f32>> {
        let mut hidden = self.up.apply(rows)?;
        gelu(&mut hidden);
        self.down.apply(&hidden)
    }
}
