//! Whisper's network, in any of its multilingual sizes.

use anyhow::{Result, ensure};
use juncture_learn::attention::Packed;
use juncture_learn::layers::{Norm, add, gelu};
use juncture_learn::linear::{Buffers, Linear};
use juncture_learn::weights::{Quantized, Weights};
use rayon::prelude::*;

use super::mel::{FRAMES, spectrogram};
use super::transformer::{Attention, FeedForward, HEAD_SIZE, KeyValueCache, read_norm};
use super::vocabulary::Controls;

/// The decoder can read this many tokens in all.
pub const POSITIONS: usize = 448;
/// Both convolutions span this many frames.
const KERNEL: usize = 3;
/// The second convolution makes one row of this many frames.
const FRAMES_PER_ROW: usize = 2;
const SOUND_ROWS: usize = FRAMES / FRAMES_PER_ROW;
const EMBEDDINGS: &str = "model.decoder.embed_tokens.weight";
const EMBEDDING_LEVELS: u8 = 127;

/// One head of the decoder's attention to the sound.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Head {
    pub layer: usize,
    pub number: usize,
}

pub struct Whisper {
    pub controls: Controls,
    width: usize,
    /// The number of mel bands that it hears.
    bands: usize,
    first_convolution: Linear,
    second_convolution: Linear,
    encoder: Stack<EncoderLayer>,
    decoder: Stack<DecoderLayer>,
    /// A row for each token.
    embeddings: Quantized,
    to_logits: Linear,
}

/// Up to 30 seconds of encoded sound, as keys and values for each of the decoder's layers.
pub struct Sound(Vec<Packed>);

/// The decoder's state while it reads a text that goes with a sound.
pub struct Text<'a> {
    model: &'a Whisper,
    sound: &'a Sound,
    /// The keys and values of the text so far, for each of the decoder's layers.
    pasts: Vec<KeyValueCache>,
    tokens_read: usize,
    watched_heads: &'a [Head],
    /// The mean attention of the watched heads to each 20 ms of the sound, while the latest tokens were read.
    attention: Vec<f32>,
    buffers: Buffers,
}

impl Whisper {
    pub fn read(weights: &Weights) -> Result<Self> {
        let width = weights.size("model.encoder.conv1.bias").unwrap_or(0);
        ensure!(
            width > 0 && width.is_multiple_of(HEAD_SIZE),
            "this is not a Whisper model"
        );

        let bands = weights.size("model.encoder.conv1.weight").unwrap_or(0) / (KERNEL * width);
        let tokens = weights.size(EMBEDDINGS).unwrap_or(0) / width;
        let controls = Controls::among(tokens)?;
        let (embeddings, to_logits) = {
            let floats = weights.floats(EMBEDDINGS, tokens * width)?;
            rayon::join(
                || Quantized::of(&floats, width, EMBEDDING_LEVELS),
                || Linear::from_floats(&floats, vec![0.0; tokens], 1),
            )
        };
        let convolution = |name: &str, inputs: usize| {
            Linear::read_convolution(weights, name, inputs, width, KERNEL)
        };
        Ok(Self {
            controls,
            width,
            bands,
            first_convolution: convolution("model.encoder.conv1", bands)?,
            second_convolution: convolution("model.encoder.conv2", width)?,
            encoder: Stack::read(weights, "encoder", width, SOUND_ROWS, EncoderLayer::read)?,
            decoder: Stack::read(weights, "decoder", width, POSITIONS, DecoderLayer::read)?,
            embeddings,
            to_logits,
        })
    }

    /// Encodes up to 30 seconds of samples.
    pub fn hear(&self, samples: &[f32]) -> Result<Sound> {
        let levels = spectrogram(samples, self.bands)?;
        let buffers = &mut Buffers::default();
        let rows = convolve(&self.first_convolution, &levels, self.bands, 1, buffers)?;
        let second = &self.second_convolution;
        let mut rows = convolve(second, &rows, self.width, FRAMES_PER_ROW, buffers)?;
        add(&mut rows, &self.encoder.positions);
        for layer in &self.encoder.layers {
            layer.apply(&mut rows, buffers)?;
        }
        self.encoder.norm.apply(&mut rows);

        let mut memories = Vec::new();
        for layer in &self.decoder.layers {
            memories.push(layer.to_sound.remember(&rows, buffers)?);
        }
        Ok(Sound(memories))
    }

    /// Starts the decoder on a new text for a sound.
    pub fn text<'a>(&'a self, sound: &'a Sound, watched_heads: &'a [Head]) -> Text<'a> {
        Text {
            model: self,
            sound,
            pasts: sound.0.iter().map(|_| KeyValueCache::default()).collect(),
            tokens_read: 0,
            watched_heads,
            attention: Vec::new(),
            buffers: Buffers::default(),
        }
    }

    fn embed(&self, token: usize, position: usize) -> Vec<f32> {
        let mut row = self.decoder.positions[position * self.width..][..self.width].to_vec();
        self.embeddings.add_row_to(&mut row, token, 1.0);
        row
    }
}

impl Text<'_> {
    /// How many more tokens the decoder can read.
    pub fn room(&self) -> usize {
        POSITIONS - self.tokens_read
    }

    /// Where in the sound the watched heads looked, while the latest tokens were read.
    pub fn attention(&self) -> &[f32] {
        &self.attention
    }

    /// Reads on through `tokens`, and returns the logits of the token after them.
    pub fn next_logits(&mut self, tokens: &[usize]) -> Result<Vec<f32>> {
        Ok(self.try_branches(tokens, &[])?.swap_remove(0))
    }

    /// Reads on through `tokens`, and then each of the `branches` as if it alone came next. Returns the
    /// logits after the tokens, and then those after each branch. [`Self::keep_branch`] must follow.
    pub fn try_branches(&mut self, tokens: &[usize], branches: &[usize]) -> Result<Vec<Vec<f32>>> {
        let model = self.model;
        let mut rows = Vec::with_capacity((tokens.len() + branches.len()) * model.width);
        for &token in tokens {
            rows.extend(model.embed(token, self.tokens_read));
            self.tokens_read += 1;
        }
        for &branch in branches {
            rows.extend(model.embed(branch, self.tokens_read));
        }

        self.attention = vec![0.0; SOUND_ROWS];
        for layer in 0..model.decoder.layers.len() {
            self.apply_layer(layer, &mut rows, branches.len())?;
        }
        let last_rows = &mut rows[(tokens.len() - 1) * model.width..];
        model.decoder.norm.apply(last_rows);
        let logits = model.to_logits.apply(last_rows, &mut self.buffers)?;
        Ok(logits
            .chunks(model.to_logits.outputs())
            .map(<[f32]>::to_vec)
            .collect())
    }

    /// Goes on with one of the branches that were just tried, or with none.
    pub fn keep_branch(&mut self, branches: usize, kept: Option<usize>) {
        for past in &mut self.pasts {
            past.keep_branch(self.model.width, branches, kept);
        }
        self.tokens_read += usize::from(kept.is_some());
    }

    fn apply_layer(&mut self, layer: usize, rows: &mut [f32], branches: usize) -> Result<()> {
        let parts = &self.model.decoder.layers[layer];
        let buffers = &mut self.buffers;
        let input = parts.self_norm.of(rows);
        let past = &mut self.pasts[layer];
        parts
            .to_self
            .add_from_past(rows, &input, past, branches, buffers)?;

        let weight = (self.watched_heads.len() as f32).recip();
        let watch = |number: usize, shares: &[f32]| {
            if self.watched_heads.contains(&Head { layer, number }) {
                for (mean, share) in self.attention.iter_mut().zip(shares) {
                    *mean += weight * share;
                }
            }
        };
        let input = parts.sound_norm.of(rows);
        let sound = &self.sound.0[layer];
        parts
            .to_sound
            .add_from_memory(rows, &input, sound, watch, buffers)?;
        parts.feed_forward.apply(rows, buffers)
    }
}

/// Applies a convolution, with a row of zeros before and after the rows, and then its activation.
fn convolve(
    convolution: &Linear,
    rows: &[f32],
    width: usize,
    stride: usize,
    buffers: &mut Buffers,
) -> Result<Vec<f32>> {
    let padding = vec![0.0; width];
    let padded = [&padding, rows, &padding].concat();
    let mut out = convolution.slide(&padded, stride * width, buffers)?;
    gelu(&mut out);
    Ok(out)
}

/// The encoder or the decoder.
struct Stack<Layer> {
    /// A row for each position, which is added before the first layer.
    positions: Vec<f32>,
    layers: Vec<Layer>,
    /// The normalization after the last layer.
    norm: Norm,
}

impl<Layer: Send> Stack<Layer> {
    /// Reads as many layers as the file has.
    fn read(
        weights: &Weights,
        name: &str,
        width: usize,
        position_count: usize,
        read_layer: fn(&Weights, &str, usize) -> Result<Layer>,
    ) -> Result<Self> {
        let positions_name = format!("model.{name}.embed_positions.weight");
        let layer_names: Vec<String> = (0..)
            .map(|index| format!("model.{name}.layers.{index}"))
            .take_while(|layer| weights.size(&format!("{layer}.fc1.bias")).is_some())
            .collect();
        Ok(Self {
            positions: weights.floats(&positions_name, position_count * width)?,
            layers: layer_names
                .par_iter()
                .map(|layer| read_layer(weights, layer, width))
                .collect::<Result<_>>()?,
            norm: read_norm(weights, &format!("model.{name}.layer_norm"), width)?,
        })
    }
}

/// In both kinds of layer, each part takes a normalized copy of the rows and adds its result to them.
struct EncoderLayer {
    self_norm: Norm,
    to_self: Attention,
    feed_forward: FeedForwardPart,
}

impl EncoderLayer {
    fn read(weights: &Weights, layer: &str, width: usize) -> Result<Self> {
        Ok(Self {
            self_norm: read_norm(weights, &format!("{layer}.self_attn_layer_norm"), width)?,
            to_self: Attention::read(weights, &format!("{layer}.self_attn"), width)?,
            feed_forward: FeedForwardPart::read(weights, layer, width)?,
        })
    }

    fn apply(&self, rows: &mut [f32], buffers: &mut Buffers) -> Result<()> {
        let input = self.self_norm.of(rows);
        self.to_self.add_from_all(rows, &input, buffers)?;
        self.feed_forward.apply(rows, buffers)
    }
}

struct DecoderLayer {
    self_norm: Norm,
    to_self: Attention,
    sound_norm: Norm,
    to_sound: Attention,
    feed_forward: FeedForwardPart,
}

impl DecoderLayer {
    fn read(weights: &Weights, layer: &str, width: usize) -> Result<Self> {
        let name = |part: &str| format!("{layer}.{part}");
        Ok(Self {
            self_norm: read_norm(weights, &name("self_attn_layer_norm"), width)?,
            to_self: Attention::read(weights, &name("self_attn"), width)?,
            sound_norm: read_norm(weights, &name("encoder_attn_layer_norm"), width)?,
            to_sound: Attention::read(weights, &name("encoder_attn"), width)?,
            feed_forward: FeedForwardPart::read(weights, layer, width)?,
        })
    }
}

struct FeedForwardPart {
    norm: Norm,
    feed_forward: FeedForward,
}

impl FeedForwardPart {
    fn read(weights: &Weights, layer: &str, width: usize) -> Result<Self> {
        let name = |part: &str| format!("{layer}.{part}");
        Ok(Self {
            norm: read_norm(weights, &name("final_layer_norm"), width)?,
            feed_forward: FeedForward::read(weights, &name("fc1"), &name("fc2"), width)?,
        })
    }

    fn apply(&self, rows: &mut [f32], buffers: &mut Buffers) -> Result<()> {
        let input = self.norm.of(rows);
        self.feed_forward.add_to(rows, &input, buffers)
    }
}
