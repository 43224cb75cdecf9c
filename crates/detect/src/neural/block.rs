//! One layer of the encoder: attention with biases for distance and for repeats, and then a
//! feed-forward step.

use anyhow::Result;
use juncture_learn::attention::Heads;
use juncture_learn::layers::{Norm, gelu};
use juncture_learn::linear::{Buffers, Linear};
use juncture_learn::weights::Weights;

use super::input::Input;
use super::windows::WINDOW;

pub const HEADS: usize = 12;
pub const NORM_EPSILON: f32 = 1e-12;
/// Attention tells distances apart up to this many words.
const REACH: isize = 16;
const DISTANCES: usize = 2 * REACH as usize + 1;
/// A word's query, key and value lie side by side in one row.
const QKV_PARTS: usize = 3;
/// How many times as wide as a word's state the feed-forward step is.
const FEED_FORWARD_FACTOR: usize = 4;
/// Two equal words give a repeat bias to the pairs of words at these offsets from them: to themselves,
/// to the words before them, and to the words after them.
const REPEAT_OFFSETS: [isize; 3] = [0, -1, 1];
/// Each offset has one bias for attending ahead, and another for attending back.
const REPEAT_KINDS: usize = 2 * REPEAT_OFFSETS.len();

/// The fields have the names of the tensors in `training/network.py`.
pub struct Block {
    width: usize,
    qkv: Linear,
    mix: Linear,
    mix_norm: Norm,
    up: Linear,
    down: Linear,
    down_norm: Norm,
    /// For each head, the bias of every offset from `-WINDOW` to `WINDOW`, which is how far the sink can be.
    distance_bias: Vec<Vec<f32>>,
    /// For each head in turn, the bias of each kind of repeat.
    repeat_bias: Vec<f32>,
}

/// Buffers that outlive a window, because fresh ones of this size cost page faults.
#[derive(Default)]
pub struct Scratch {
    linear: Buffers,
    /// The rows that are wider than a word's state.
    wide: Vec<f32>,
}

impl Scratch {
    /// Makes `wide` hold `length` zeros.
    fn reset_wide(&mut self, length: usize) {
        self.wide.clear();
        self.wide.resize(length, 0.0);
    }
}

impl Block {
    pub fn new(weights: &Weights, name: &str, width: usize) -> Result<Self> {
        let part = |part: &str| format!("{name}.{part}");
        let hidden_width = FEED_FORWARD_FACTOR * width;
        Ok(Self {
            width,
            qkv: Linear::read_quantized(weights, &part("qkv"), width, QKV_PARTS * width)?,
            mix: Linear::read_quantized(weights, &part("mix"), width, width)?,
            mix_norm: Norm::new(weights, &part("mix_norm"), width, NORM_EPSILON)?,
            up: Linear::read_quantized(weights, &part("up"), width, hidden_width)?,
            down: Linear::read_quantized(weights, &part("down"), hidden_width, width)?,
            down_norm: Norm::new(weights, &part("down_norm"), width, NORM_EPSILON)?,
            distance_bias: weights
                .floats(&part("distance_bias"), HEADS * DISTANCES)?
                .chunks(DISTANCES)
                .map(bias_of_every_offset)
                .collect(),
            repeat_bias: weights.floats(&part("repeat_bias"), HEADS * REPEAT_KINDS)?,
        })
    }

    /// Updates `states`, which has a row for each word of a window.
    pub fn apply(
        &self,
        states: &mut [f32],
        repeats: &[Repeat],
        scratch: &mut Scratch,
    ) -> Result<()> {
        self.attend(states, repeats, scratch)?;
        self.feed_forward(states, scratch)
    }

    fn attend(&self, states: &mut [f32], repeats: &[Repeat], scratch: &mut Scratch) -> Result<()> {
        let width = self.width;
        let word_count = states.len() / width;

        scratch.reset_wide(QKV_PARTS * states.len());
        self.qkv
            .add_to(&mut scratch.wide, states, &mut scratch.linear)?;
        let queries = &scratch.wide[..];
        let keys = &scratch.wide[width..];
        let values = &scratch.wide[2 * width..];

        let heads = Heads {
            count: HEADS,
            width,
            stride: QKV_PARTS * width,
        };
        let mixed = heads.attend([queries, keys, values], |head, scores| {
            self.write_biases(head, word_count, repeats, scores);
        })?;
        self.mix.add_to(states, &mixed, &mut scratch.linear)?;
        self.mix_norm.apply(states);
        Ok(())
    }

    /// Sets one head's scores, which have a row for each attending word, to their biases.
    fn write_biases(&self, head: usize, word_count: usize, repeats: &[Repeat], scores: &mut [f32]) {
        let by_offset = &self.distance_bias[head];
        for (word, row) in scores.chunks_mut(word_count).enumerate() {
            // The row begins with the window's first word, which is at the offset `-word`.
            let start = WINDOW - word;
            row.copy_from_slice(&by_offset[start..start + word_count]);
        }
        for repeat in repeats {
            scores[repeat.cell] += self.repeat_bias[head * REPEAT_KINDS + repeat.kind];
        }
    }

    fn feed_forward(&self, states: &mut [f32], scratch: &mut Scratch) -> Result<()> {
        scratch.reset_wide(FEED_FORWARD_FACTOR * states.len());
        let hidden = &mut scratch.wide;
        self.up.add_to(hidden, states, &mut scratch.linear)?;
        gelu(hidden);
        self.down.add_to(states, hidden, &mut scratch.linear)?;
        self.down_norm.apply(states);
        Ok(())
    }
}

/// Extends one head's biases from the offsets within [`REACH`] to all that a window has.
fn bias_of_every_offset(within_reach: &[f32]) -> Vec<f32> {
    let farthest = WINDOW as isize;
    let mut biases = Vec::new();
    for offset in -farthest..=farthest {
        let index = offset.clamp(-REACH, REACH) + REACH;
        biases.push(within_reach[index as usize]);
    }
    biases
}

/// A pair of words whose attention gets a repeat bias.
pub struct Repeat {
    /// The pair's place in the matrix of scores.
    cell: usize,
    /// Which of the [`REPEAT_KINDS`] biases it gets.
    kind: usize,
}

/// The pairs of words that are the same, or have the same word after them, or before them.
/// The scores have `sinks` rows and columns before those of the words.
pub fn find_repeats(inputs: &[Input], sinks: usize) -> Vec<Repeat> {
    let word_count = inputs.len();
    let mut repeats = Vec::new();
    for from in 0..word_count {
        for to in 0..word_count {
            if from == to || inputs[from].identity != inputs[to].identity {
                continue;
            }
            let first_kind = if to > from { 0 } else { REPEAT_OFFSETS.len() };
            for (place, offset) in REPEAT_OFFSETS.into_iter().enumerate() {
                // A position before the first word wraps around, and so fails the test below.
                let row = from.wrapping_add_signed(offset);
                let column = to.wrapping_add_signed(offset);
                if row < word_count && column < word_count {
                    repeats.push(Repeat {
                        cell: (sinks + row) * (sinks + word_count) + sinks + column,
                        kind: first_kind + place,
                    });
                }
            }
        }
    }
    repeats
}
