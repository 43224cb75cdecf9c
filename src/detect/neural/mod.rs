//! The neural tagger. `training/` trains it, and this module runs it, in overlapping windows.

mod block;
mod export;
mod input;
mod linear;
mod network;
mod vocabulary;
mod windows;

use std::ops::Range;

use anyhow::{Context, Result, ensure};
use rayon::prelude::*;
use safetensors::SafeTensors;
use safetensors::tensor::Metadata;

pub use export::export;

use crate::detect::evidence::positions_within;
use crate::detect::{About, Detector, Evidence, version};
use crate::learn::softmax;
use crate::learn::weights::Weights;
use crate::progress::Progress;
use crate::transcript::{Layer, Named, Probs};
use block::Scratch;
use input::Input;
use network::{Logits, Network};
use vocabulary::Vocabulary;
use windows::{Window, windows_deciding};

const FORMAT: &str = "juncture-neural";
/// The newest version of the file. `training/model_file.py` writes it.
const VERSION: u32 = 1;
const NOT_A_MODEL: &str = "this is not a Juncture model, or it is cut short";

pub struct Neural {
    about: About,
    vocabulary: Vocabulary,
    network: Network,
}

impl Neural {
    /// Reads a `.safetensors` file.
    pub fn read(bytes: &[u8]) -> Result<Self> {
        let (_, header) = SafeTensors::read_metadata(bytes)
            .ok()
            .context(NOT_A_MODEL)?;
        ensure!(header_field(&header, "format")? == FORMAT, NOT_A_MODEL);
        version::check_text("the model", header_field(&header, "version")?, VERSION)?;

        let weights = Weights::new(bytes)?;
        let about = serde_json::from_str(header_field(&header, "about")?)?;
        let pieces = weights.text("vocabulary")?;
        Ok(Self {
            about,
            vocabulary: Vocabulary::new(pieces),
            network: Network::new(&weights, pieces.lines().count())?,
        })
    }

    /// The probabilities of the words that a window decides. `inputs` are those of the whole speaker.
    fn decide(
        &self,
        window: &Window,
        inputs: &[Input],
        scratch: &mut Scratch,
    ) -> Result<Vec<Probs>> {
        let logits = self
            .network
            .logits(&inputs[window.visible.clone()], scratch)?;
        let decided = &logits[positions_within(&window.decided, &window.visible)];
        Ok(decided.iter().copied().map(probs_from_logits).collect())
    }
}

fn header_field<'a>(header: &'a Metadata, name: &str) -> Result<&'a str> {
    let fields = header.metadata().as_ref().context(NOT_A_MODEL)?;
    let value = fields.get(name).context(NOT_A_MODEL)?;
    Ok(value)
}

fn probs_from_logits(mut logits: Logits) -> Probs {
    let mut probs = Probs::default();
    let mut start = 0;
    for &layer in Layer::ALL {
        let types = probs.types_mut(layer);
        // A layer's first class is "no tag", which `Probs` leaves implicit.
        let end = start + 1 + types.len();
        let classes = &mut logits[start..end];
        softmax(classes);
        types.copy_from_slice(&classes[1..]);
        start = end;
    }
    probs
}

impl Detector for Neural {
    fn about(&self) -> &About {
        &self.about
    }

    fn probabilities(
        &self,
        evidence: &Evidence,
        speaker: usize,
        tokens: Range<usize>,
        progress: &Progress,
    ) -> Result<Vec<Probs>> {
        let inputs = input::encode(&evidence.tokens, speaker, &self.vocabulary);
        let probs_by_window: Vec<Vec<Probs>> = windows_deciding(&tokens, inputs.len())
            .par_iter()
            .map_init(Scratch::default, |scratch, window| {
                let probs = self.decide(window, &inputs, scratch)?;
                progress.advance(probs.len())?;
                Ok(probs)
            })
            .collect::<Result<_>>()?;
        Ok(probs_by_window.concat())
    }
}
