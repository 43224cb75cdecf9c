//! The forward pass of `training/network.py`.

use anyhow::{Result, ensure};
use juncture_learn::layers::{Norm, add};
use juncture_learn::logistic::dot;
use juncture_learn::weights::{Quantized, Weights};

use super::block::{Block, HEADS, NORM_EPSILON, Scratch, find_repeats};
use super::input::{CUE_VALUES, CUES, FIRST_CUES, Input};
use super::outputs::{CLASSES, TAG_CLASSES};
use super::vocabulary::PADDING;
use super::windows::WINDOW;

/// A vocabulary has at least the rows for padding and for the unknown word.
const MIN_VOCABULARY_SIZE: usize = 2;

/// A word's score for each class, with the heads side by side.
pub type Logits = Vec<f32>;

/// Each table of vectors is held as one row of `width` values after another.
pub struct Network {
    width: usize,
    /// A vector for each piece of the vocabulary.
    piece_vectors: Quantized,
    /// A vector for each place in a window.
    position_vectors: Vec<f32>,
    /// A vector for each value of each cue.
    cue_vectors: Vec<f32>,
    /// The vector of a place before the first word, on which attention can rest. In version 1 it is empty.
    sink: Vec<f32>,
    input_norm: Norm,
    blocks: Vec<Block>,
    /// A vector and a bias for each class.
    class_vectors: Vec<f32>,
    class_biases: Vec<f32>,
}

impl Network {
    pub fn new(weights: &Weights, vocabulary_size: usize, is_first_version: bool) -> Result<Self> {
        let width = weights.size("norm.weight").unwrap_or(0);
        ensure!(
            width > 0 && width.is_multiple_of(HEADS) && vocabulary_size >= MIN_VOCABULARY_SIZE,
            "the model's width or vocabulary is not one that this program can run"
        );
        let piece_vectors = weights.quantized("words", vocabulary_size, width)?;
        let (cues, sink) = if is_first_version {
            (FIRST_CUES, Vec::new())
        } else {
            (CUES, weights.floats("sink", width)?)
        };
        let has_only_tags = weights.size("head.bias") == Some(TAG_CLASSES);
        let classes = if has_only_tags { TAG_CLASSES } else { CLASSES };
        Ok(Self {
            width,
            piece_vectors,
            position_vectors: weights.floats("positions", WINDOW * width)?,
            cue_vectors: weights.floats("cues", cues * CUE_VALUES * width)?,
            sink,
            input_norm: Norm::new(weights, "norm", width, NORM_EPSILON)?,
            blocks: read_blocks(weights, width)?,
            class_vectors: weights.floats("head.weight", classes * width)?,
            class_biases: weights.floats("head.bias", classes)?,
        })
    }

    /// The logits of each of at most [`WINDOW`] words.
    pub fn logits(&self, inputs: &[Input], scratch: &mut Scratch) -> Result<Vec<Logits>> {
        let mut states = self.embed(inputs);
        let repeats = find_repeats(inputs, self.sink.len() / self.width);
        for block in &self.blocks {
            block.apply(&mut states, &repeats, scratch)?;
        }
        let word_states = states[self.sink.len()..].chunks(self.width);
        Ok(word_states.map(|state| self.classify(state)).collect())
    }

    /// The sink, and then each word's first state: the normalized sum of the vectors of its position, pieces and cues.
    fn embed(&self, inputs: &[Input]) -> Vec<f32> {
        let cue_count = self.cue_vectors.len() / CUE_VALUES / self.width;
        let mut states = self.sink.clone();
        states.extend(&self.position_vectors[..inputs.len() * self.width]);
        let word_states = states[self.sink.len()..].chunks_mut(self.width);
        for (state, input) in word_states.zip(inputs) {
            self.add_pieces(state, &input.pieces);
            for (cue, &value) in input.cues[..cue_count].iter().enumerate() {
                let row = cue * CUE_VALUES + usize::from(value);
                add(state, self.row(&self.cue_vectors, row));
            }
        }
        self.input_norm.apply(&mut states);
        states
    }

    /// Adds the sum of the pieces' vectors, divided by the square root of their number.
    fn add_pieces(&self, state: &mut [f32], pieces: &[u32]) {
        let piece_count = pieces.iter().filter(|&&piece| piece != PADDING).count();
        let divisor = (piece_count as f32).sqrt();
        for &piece in pieces {
            if piece != PADDING {
                self.piece_vectors
                    .add_row_to(state, piece as usize, divisor);
            }
        }
    }

    fn classify(&self, state: &[f32]) -> Logits {
        let vectors = self.class_vectors.chunks(self.width);
        vectors
            .zip(&self.class_biases)
            .map(|(vector, bias)| bias + dot(vector, state))
            .collect()
    }

    fn row<'a>(&self, table: &'a [f32], row: usize) -> &'a [f32] {
        &table[row * self.width..(row + 1) * self.width]
    }
}

/// Reads as many blocks as the file has.
fn read_blocks(weights: &Weights, width: usize) -> Result<Vec<Block>> {
    let mut blocks = Vec::new();
    loop {
        let name = format!("blocks.{}", blocks.len());
        if weights.size(&format!("{name}.qkv.weight")).is_none() {
            return Ok(blocks);
        }
        blocks.push(Block::new(weights, &name, width)?);
    }
}
