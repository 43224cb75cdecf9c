//! Whisper's network, in its multilingual tiny, base and small sizes.

use anyhow::{Result, ensure};

use super::mel::{BANDS, FRAMES};
use super::transformer::{Attention, FeedForward, HEAD_SIZE, Memory, Sight, read_norm};
use crate::learn::layers::{Dense, Norm, add, gelu};
use crate::learn::weights::Weights;

const TOKENS: usize = 51865;
/// The decoder can read this many tokens in all.
pub const POSITIONS: usize = 448;
/// Both convolutions span this many frames.
const KERNEL: usize = 3;
/// The second convolution makes one row of this many frames.
const FRAMES_PER_ROW: usize = 2;

pub struct Whisper {
    width: usize,
    first_convolution: Dense,
    second_convolution: Dense,
    encoder: Stack<EncoderLayer>,
    decoder: Stack<DecoderLayer>,
    /// A row for each token.
    embeddings: Vec<f32>,
    head: Dense,
}

/// What the decoder has heard and read of one piece of sound.
pub struct State {
    /// There is one memory for each of the decoder's layers.
    memories: Vec<DecoderMemory>,
    tokens_read: usize,
}

impl State {
    /// How many more tokens the decoder can read.
    pub fn room(&self) -> usize {
        POSITIONS - self.tokens_read
    }
}

struct DecoderMemory {
    tokens: Memory,
    sound: Memory,
}

impl Whisper {
    pub fn read(bytes: &[u8]) -> Result<Self> {
        let weights = &Weights::new(bytes)?;
        let width = weights.size("model.encoder.conv1.bias").unwrap_or(0);
        ensure!(
            width > 0 && width.is_multiple_of(HEAD_SIZE),
            "this is not a Whisper model"
        );

        let embeddings = weights.floats("model.decoder.embed_tokens.weight", TOKENS * width)?;
        let convolution =
            |name: &str, inputs: usize| Dense::convolution(weights, name, inputs, width, KERNEL);
        let sound_rows = FRAMES / FRAMES_PER_ROW;
        Ok(Self {
            width,
            first_convolution: convolution("model.encoder.conv1", BANDS)?,
            second_convolution: convolution("model.encoder.conv2", width)?,
            encoder: Stack::read(weights, "encoder", width, sound_rows, EncoderLayer::read)?,
            decoder: Stack::read(weights, "decoder", width, POSITIONS, DecoderLayer::read)?,
            head: Dense::from_values(&embeddings, vec![0.0; TOKENS], 1),
            embeddings,
        })
    }

    /// Encodes a spectrogram, and readies the decoder to write about it.
    pub fn listen(&self, spectrogram: Vec<f32>) -> Result<State> {
        let rows = convolve(&self.first_convolution, spectrogram, BANDS, 1)?;
        let mut rows = convolve(&self.second_convolution, rows, self.width, FRAMES_PER_ROW)?;
        add(&mut rows, &self.encoder.positions);
        for layer in &self.encoder.layers {
            layer.apply(&mut rows)?;
        }
        self.encoder.norm.apply(&mut rows);

        let mut memories = Vec::new();
        for layer in &self.decoder.layers {
            memories.push(DecoderMemory {
                tokens: Memory::default(),
                sound: layer.to_sound.attention.remember(&rows)?,
            });
        }
        Ok(State {
            memories,
            tokens_read: 0,
        })
    }

    /// Reads on through `tokens`, and returns the logits of the token after them.
    pub fn next_logits(&self, state: &mut State, tokens: &[usize]) -> Result<Vec<f32>> {
        Ok(self.try_branches(state, tokens, &[])?.swap_remove(0))
    }

    /// Reads on through `tokens`, and then each of the `branches` as if it alone came next. Returns the
    /// logits after the tokens, and then those after each branch. [`Self::keep_branch`] must follow.
    pub fn try_branches(
        &self,
        state: &mut State,
        tokens: &[usize],
        branches: &[usize],
    ) -> Result<Vec<Vec<f32>>> {
        let mut rows = Vec::with_capacity((tokens.len() + branches.len()) * self.width);
        for &token in tokens {
            rows.extend(self.embed(token, state.tokens_read));
            state.tokens_read += 1;
        }
        for &branch in branches {
            rows.extend(self.embed(branch, state.tokens_read));
        }

        let sight = Sight::Causal {
            branches: branches.len(),
        };
        for (layer, memory) in self.decoder.layers.iter().zip(&mut state.memories) {
            layer.apply(&mut rows, memory, sight)?;
        }
        let last_rows = &rows[(tokens.len() - 1) * self.width..];
        let logits = self.head.apply(&normed(&self.decoder.norm, last_rows))?;
        Ok(logits.chunks(TOKENS).map(<[f32]>::to_vec).collect())
    }

    /// Goes on with one of the branches that were just tried, or with none.
    pub fn keep_branch(&self, state: &mut State, branches: usize, kept: Option<usize>) {
        for memory in &mut state.memories {
            memory.tokens.keep_branch(self.width, branches, kept);
        }
        state.tokens_read += usize::from(kept.is_some());
    }

    fn embed(&self, token: usize, position: usize) -> Vec<f32> {
        let mut row = self.embeddings[token * self.width..][..self.width].to_vec();
        add(&mut row, &self.decoder.positions[position * self.width..]);
        row
    }
}

/// Applies a convolution, with a row of zeros before and after the rows, and then its activation.
fn convolve(convolution: &Dense, rows: Vec<f32>, width: usize, stride: usize) -> Result<Vec<f32>> {
    let padded = [vec![0.0; width], rows, vec![0.0; width]].concat();
    let mut out = convolution.slide(&padded, stride * width)?;
    gelu(&mut out);
    Ok(out)
}

fn normed(norm: &Norm, rows: &[f32]) -> Vec<f32> {
    let mut rows = rows.to_vec();
    norm.apply(&mut rows);
    rows
}

/// The encoder or the decoder.
struct Stack<Layer> {
    /// A row for each position, which is added before the first layer.
    positions: Vec<f32>,
    layers: Vec<Layer>,
    /// This comes after the last layer.
    norm: Norm,
}

impl<Layer> Stack<Layer> {
    /// Reads as many layers as the file has.
    fn read(
        weights: &Weights,
        name: &str,
        width: usize,
        position_count: usize,
        read_layer: fn(&Weights, &str, usize) -> Result<Layer>,
    ) -> Result<Self> {
        let positions_name = format!("model.{name}.embed_positions.weight");
        let positions = weights.floats(&positions_name, position_count * width)?;

        let mut layers = Vec::new();
        loop {
            let layer = format!("model.{name}.layers.{}", layers.len());
            if weights.size(&format!("{layer}.fc1.bias")).is_none() {
                break;
            }
            layers.push(read_layer(weights, &layer, width)?);
        }

        Ok(Self {
            positions,
            layers,
            norm: read_norm(weights, &format!("model.{name}.layer_norm"), width)?,
        })
    }
}

struct EncoderLayer {
    to_self: AttentionBlock,
    feed_forward: FeedForwardBlock,
}

impl EncoderLayer {
    fn read(weights: &Weights, layer: &str, width: usize) -> Result<Self> {
        Ok(Self {
            to_self: AttentionBlock::read(weights, &format!("{layer}.self_attn"), width)?,
            feed_forward: FeedForwardBlock::read(weights, layer, width)?,
        })
    }

    fn apply(&self, rows: &mut [f32]) -> Result<()> {
        self.to_self
            .attend_to_self(rows, &mut Memory::default(), Sight::All)?;
        self.feed_forward.apply(rows)
    }
}

struct DecoderLayer {
    to_self: AttentionBlock,
    to_sound: AttentionBlock,
    feed_forward: FeedForwardBlock,
}

impl DecoderLayer {
    fn read(weights: &Weights, layer: &str, width: usize) -> Result<Self> {
        Ok(Self {
            to_self: AttentionBlock::read(weights, &format!("{layer}.self_attn"), width)?,
            to_sound: AttentionBlock::read(weights, &format!("{layer}.encoder_attn"), width)?,
            feed_forward: FeedForwardBlock::read(weights, layer, width)?,
        })
    }

    fn apply(&self, rows: &mut [f32], memory: &mut DecoderMemory, sight: Sight) -> Result<()> {
        self.to_self
            .attend_to_self(rows, &mut memory.tokens, sight)?;
        self.to_sound.attend_to(rows, &memory.sound)?;
        self.feed_forward.apply(rows)
    }
}

/// Attention that takes a normalized copy of the rows, and adds its result to them.
struct AttentionBlock {
    norm: Norm,
    attention: Attention,
}

impl AttentionBlock {
    fn read(weights: &Weights, name: &str, width: usize) -> Result<Self> {
        Ok(Self {
            norm: read_norm(weights, &format!("{name}_layer_norm"), width)?,
            attention: Attention::read(weights, name, width)?,
        })
    }

    /// The rows join the memory of earlier rows, and attend to it.
    fn attend_to_self(&self, rows: &mut [f32], memory: &mut Memory, sight: Sight) -> Result<()> {
        let input = normed(&self.norm, rows);
        memory.extend(self.attention.remember(&input)?);
        add(rows, &self.attention.apply(&input, memory, sight)?);
        Ok(())
    }

    fn attend_to(&self, rows: &mut [f32], memory: &Memory) -> Result<()> {
        let input = normed(&self.norm, rows);
        add(rows, &self.attention.apply(&input, memory, Sight::All)?);
        Ok(())
    }
}

/// A feed-forward half that takes a normalized copy of the rows, and adds its result to them.
struct FeedForwardBlock {
    norm: Norm,
    feed_forward: FeedForward,
}

impl FeedForwardBlock {
    fn read(weights: &Weights, layer: &str, width: usize) -> Result<Self> {
        let name = |part: &str| format!("{layer}.{part}");
        Ok(Self {
            norm: read_norm(weights, &name("final_layer_norm"), width)?,
            feed_forward: FeedForward::read(weights, &name("fc1"), &name("fc2"), width)?,
        })
    }

    fn apply(&self, rows: &mut [f32]) -> Result<()> {
        let input = normed(&self.norm, rows);
        add(rows, &self.feed_forward.apply(&input)?);
        Ok(())
    }
}
