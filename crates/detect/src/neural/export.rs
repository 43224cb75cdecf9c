//! Inputs and labels as the training script reads them.

use anyhow::Result;
use juncture_transcript::{Layer, Named, Transcript, Word};
use safetensors::Dtype;
use safetensors::tensor::TensorView;

use super::input::{CUES, FIRST_CUES, Input, encode};
use super::vocabulary::{PIECES, Vocabulary};
use crate::conversation::Conversation;
use crate::evidence::Evidence;

/// The label of a layer on which no person has decided.
const NOT_ANNOTATED: i32 = -1;

/// Makes a safetensors file of 32-bit integers. Its tensors `pieces`, `identity`, `cues`, `more_cues`
/// and `labels` have a row for each position, and `sides` has their count for each speaker. `words`
/// numbers the words of all the transcripts, and gives the last that went into each position's token.
pub fn export(
    transcripts: impl Iterator<Item = Result<Transcript>>,
    vocabulary: &str,
    is_multilingual: bool,
) -> Result<Vec<u8>> {
    let vocabulary = Vocabulary::new(vocabulary, is_multilingual);
    let mut tensors = Tensors::default();
    let mut words_before = 0;
    for transcript in transcripts {
        let transcript = transcript?;
        let conversation = Conversation::new(&Evidence::new(&transcript, None));
        let tokens = &conversation.tokens;
        for (speaker, side) in tokens.transcript.speakers.iter().enumerate() {
            let inputs = encode(&conversation, speaker, &vocabulary);
            tensors.sides.push(inputs.positions.len() as i32);
            for (position, input) in inputs.positions.iter().enumerate() {
                let token = inputs.token_at(position);
                tensors.push_word(input, &side.words[token]);
                let last_word = tokens.origins[speaker][token].words.end - 1;
                tensors.words.push((words_before + last_word) as i32);
            }
            words_before += transcript.speakers[speaker].words.len();
        }
    }
    tensors.to_bytes()
}

#[derive(Default)]
struct Tensors {
    pieces: Integers,
    identity: Integers,
    cues: Integers,
    more_cues: Integers,
    words: Integers,
    labels: Integers,
    sides: Integers,
}

impl Tensors {
    fn push_word(&mut self, input: &Input, word: &Word) {
        for piece in input.pieces {
            self.pieces.push(piece as i32);
        }
        self.identity.push(input.identity as i32);
        for &cue in &input.cues[..FIRST_CUES] {
            self.cues.push(cue.into());
        }
        for &cue in &input.cues[FIRST_CUES..] {
            self.more_cues.push(cue.into());
        }
        for &layer in Layer::ALL {
            self.labels.push(label(word, layer));
        }
    }

    fn to_bytes(&self) -> Result<Vec<u8>> {
        let named_views = [
            ("pieces", self.pieces.in_rows_of(PIECES)?),
            ("identity", self.identity.in_rows_of(1)?),
            ("cues", self.cues.in_rows_of(FIRST_CUES)?),
            ("more_cues", self.more_cues.in_rows_of(CUES - FIRST_CUES)?),
            ("words", self.words.in_rows_of(1)?),
            ("labels", self.labels.in_rows_of(Layer::ALL.len())?),
            ("sides", self.sides.in_rows_of(1)?),
        ];
        Ok(safetensors::serialize(named_views, None)?)
    }
}

fn label(word: &Word, layer: Layer) -> i32 {
    if word.set_by[layer].is_human() {
        word.tags.model_class(layer) as i32
    } else {
        NOT_ANNOTATED
    }
}

/// The values of a tensor, as the file holds them.
#[derive(Default)]
struct Integers {
    bytes: Vec<u8>,
}

impl Integers {
    fn push(&mut self, value: i32) {
        self.bytes.extend(value.to_le_bytes());
    }

    fn in_rows_of(&self, width: usize) -> Result<TensorView<'_>> {
        let rows = self.bytes.len() / size_of::<i32>() / width;
        Ok(TensorView::new(Dtype::I32, vec![rows, width], &self.bytes)?)
    }
}
