//! wav2vec 2.0 (base) with its CTC head. It takes samples, and scores every letter every 20 ms.

use anyhow::Result;
use juncture_learn::argmax;
use juncture_learn::layers::{Norm, add, gelu};
use juncture_learn::linear::{Buffers, Linear};
use juncture_learn::weights::Weights;
use rayon::prelude::*;

use super::transformer::{Attention, FeedForward, read_norm};
use super::waveform::{CHANNELS, Convolutions};

pub const LABELS: usize = 32;
/// The label of a frame in which no letter sounds anew.
pub const BLANK: u8 = 0;
/// The label that parts two words.
pub const SPACE: u8 = 4;

/// Each label's log odds against the best label, in one frame.
pub type Emission = [f32; LABELS];

const WIDTH: usize = 768;
const DEPTH: usize = 12;
/// The rows after so many layers know the phones well, and still lie at their true times.
const INNER_LAYERS: [usize; 2] = [2, 6];
pub const INNER_WIDTH: usize = INNER_LAYERS.len() * WIDTH;
/// Positions come from a convolution over this many frames.
const POSITION_KERNEL: usize = 128;
/// The convolution for positions takes the channels in groups of this many.
const GROUP_WIDTH: usize = 48;

/// What the network makes of some samples, frame by frame.
pub struct Outputs {
    pub emissions: Vec<Emission>,
    /// The rows of the inner layers, side by side.
    pub inner: Vec<f32>,
}

pub struct Wav2Vec2 {
    convolutions: Convolutions,
    projection_norm: Norm,
    /// The normalization before the first layer.
    encoder_norm: Norm,
    projection: Linear,
    /// There is one convolution for each group of channels.
    positions: Vec<Linear>,
    layers: Vec<Layer>,
    head: Linear,
}

impl Wav2Vec2 {
    pub fn read(weights: &Weights) -> Result<Self> {
        let norm = |name: &str, width| read_norm(weights, &format!("wav2vec2.{name}"), width);
        let projection_name = "wav2vec2.feature_projection.projection";
        Ok(Self {
            convolutions: Convolutions::read(weights)?,
            projection_norm: norm("feature_projection.layer_norm", CHANNELS)?,
            encoder_norm: norm("encoder.layer_norm", WIDTH)?,
            projection: Linear::read(weights, projection_name, CHANNELS, WIDTH)?,
            positions: read_position_groups(weights)?,
            layers: (0..DEPTH)
                .into_par_iter()
                .map(|index| Layer::read(weights, index))
                .collect::<Result<_>>()?,
            head: Linear::read(weights, "lm_head", WIDTH, LABELS)?,
        })
    }

    pub fn hear(&self, samples: &[f32]) -> Result<Outputs> {
        let buffers = &mut Buffers::default();
        let mut frames = self.convolutions.frames(samples, buffers)?;
        self.projection_norm.apply(&mut frames);
        let mut rows = self.projection.apply(&frames, buffers)?;
        self.add_positions(&mut rows, buffers)?;
        self.encoder_norm.apply(&mut rows);
        let mut inner = vec![0.0; INNER_LAYERS.len() * rows.len()];
        for (layer, depth) in self.layers.iter().zip(1..) {
            layer.apply(&mut rows, buffers)?;
            if let Some(place) = INNER_LAYERS.iter().position(|&kept| kept == depth) {
                for (kept, row) in inner.chunks_mut(INNER_WIDTH).zip(rows.chunks(WIDTH)) {
                    kept[place * WIDTH..][..WIDTH].copy_from_slice(row);
                }
            }
        }

        let logits = self.head.apply(&rows, buffers)?;
        let (frames, _) = logits.as_chunks::<LABELS>();
        let emissions = frames.iter().map(against_best).collect();
        Ok(Outputs { emissions, inner })
    }

    /// Adds to each group of channels its own convolution over time.
    fn add_positions(&self, rows: &mut [f32], buffers: &mut Buffers) -> Result<()> {
        let padding = [0.0; POSITION_KERNEL / 2 * GROUP_WIDTH];
        for (group, convolution) in self.positions.iter().enumerate() {
            let channels = group * GROUP_WIDTH..(group + 1) * GROUP_WIDTH;
            let mut padded = padding.to_vec();
            for row in rows.chunks(WIDTH) {
                padded.extend_from_slice(&row[channels.clone()]);
            }
            padded.extend_from_slice(&padding);

            let mut positions = convolution.slide(&padded, GROUP_WIDTH, buffers)?;
            gelu(&mut positions);
            for (row, position) in rows.chunks_mut(WIDTH).zip(positions.chunks(GROUP_WIDTH)) {
                add(&mut row[channels.clone()], position);
            }
        }
        Ok(())
    }
}

fn against_best(logits: &[f32; LABELS]) -> Emission {
    let best = logits[argmax(logits)];
    logits.map(|logit| logit - best)
}

/// A transformer layer that normalizes after each half.
struct Layer {
    attention: Attention,
    attention_norm: Norm,
    feed_forward: FeedForward,
    feed_forward_norm: Norm,
}

impl Layer {
    fn read(weights: &Weights, index: usize) -> Result<Self> {
        let name = |part: &str| format!("wav2vec2.encoder.layers.{index}.{part}");
        Ok(Self {
            attention: Attention::read(weights, &name("attention"), WIDTH)?,
            attention_norm: read_norm(weights, &name("layer_norm"), WIDTH)?,
            feed_forward: FeedForward::read(
                weights,
                &name("feed_forward.intermediate_dense"),
                &name("feed_forward.output_dense"),
                WIDTH,
            )?,
            feed_forward_norm: read_norm(weights, &name("final_layer_norm"), WIDTH)?,
        })
    }

    fn apply(&self, rows: &mut [f32], buffers: &mut Buffers) -> Result<()> {
        let input = rows.to_vec();
        self.attention.add_from_all(rows, &input, buffers)?;
        self.attention_norm.apply(rows);

        let input = rows.to_vec();
        self.feed_forward.add_to(rows, &input, buffers)?;
        self.feed_forward_norm.apply(rows);
        Ok(())
    }
}

/// The file holds this convolution as a direction and, for each place in the kernel, a length.
fn read_position_groups(weights: &Weights) -> Result<Vec<Linear>> {
    let name = |part: &str| format!("wav2vec2.encoder.pos_conv_embed.conv.{part}");
    let mut values = weights.floats(&name("weight_v"), WIDTH * GROUP_WIDTH * POSITION_KERNEL)?;
    let lengths = weights.floats(&name("weight_g"), POSITION_KERNEL)?;
    let biases = weights.floats(&name("bias"), WIDTH)?;

    let mut squares = [0.0_f32; POSITION_KERNEL];
    for kernel in values.chunks(POSITION_KERNEL) {
        for (place, value) in kernel.iter().enumerate() {
            squares[place] += value * value;
        }
    }
    for kernel in values.chunks_mut(POSITION_KERNEL) {
        for (place, value) in kernel.iter_mut().enumerate() {
            *value *= lengths[place] / squares[place].sqrt();
        }
    }

    let group_values = values.chunks(GROUP_WIDTH * GROUP_WIDTH * POSITION_KERNEL);
    let mut groups = Vec::new();
    for (values, biases) in group_values.zip(biases.chunks(GROUP_WIDTH)) {
        groups.push(Linear::from_floats(
            values,
            biases.to_vec(),
            POSITION_KERNEL,
        ));
    }
    Ok(groups)
}
