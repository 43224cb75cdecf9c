//! The neural tagger. `training/` trains it, and this module runs it, in overlapping windows.

mod block;
mod export;
mod input;
mod network;
mod outputs;
mod vocabulary;
mod windows;

use std::ops::Range;

use anyhow::{Context, Result, ensure};
use block::Scratch;
pub use export::export;
use input::Input;
use juncture_base::Progress;
use juncture_learn::weights::Weights;
use juncture_transcript::Probs;
use juncture_transcript::spelling::Origin;
use network::Network;
use outputs::{MissingWriting, probs_from_logits};
use rayon::prelude::*;
use safetensors::SafeTensors;
use safetensors::tensor::Metadata;
use vocabulary::Vocabulary;
use windows::{Window, windows_deciding};

use crate::conversation::Conversation;
use crate::detector::{About, Detector};
use crate::evidence::positions_within;
use crate::version;

const FORMAT: &str = "juncture-neural";
/// The newest version of the file. `training/model_file.py` writes it.
const VERSION: u32 = 2;
const NOT_A_MODEL: &str = "this is not a Juncture model, or it is cut short";

pub(crate) struct Neural {
    about: About,
    vocabulary: Vocabulary,
    network: Network,
    /// Whether the file is of version 1, whose networks know nothing of punctuation and case.
    is_first_version: bool,
}

impl Neural {
    /// Reads a `.safetensors` file.
    pub fn read(bytes: &[u8]) -> Result<Self> {
        let (_, header) = SafeTensors::read_metadata(bytes)
            .ok()
            .context(NOT_A_MODEL)?;
        ensure!(header_field(&header, "format")? == FORMAT, NOT_A_MODEL);
        let version = header_field(&header, "version")?;
        version::check_text("the model", version, VERSION)?;
        let is_first_version = version == "1";

        let weights = Weights::new(bytes)?;
        let about = serde_json::from_str(header_field(&header, "about")?)?;
        let pieces = &weights.text("vocabulary")?;
        Ok(Self {
            about,
            vocabulary: Vocabulary::new(pieces),
            network: Network::new(&weights, pieces.lines().count(), is_first_version)?,
            is_first_version,
        })
    }

    /// The probabilities of the words that a window decides.
    fn decide(
        &self,
        window: &Window,
        side: &SpeakerInput,
        scratch: &mut Scratch,
    ) -> Result<Vec<Probs>> {
        let mut logits = self
            .network
            .logits(&side.inputs[window.visible.clone()], scratch)?;
        let decided = &mut logits[positions_within(&window.decided, &window.visible)];
        let mut probs = Vec::with_capacity(decided.len());
        for (logits, origin) in decided
            .iter_mut()
            .zip(&side.origins[window.decided.clone()])
        {
            probs.push(probs_from_logits(logits, side.missing, origin.case));
        }
        Ok(probs)
    }
}

/// All the tokens of one speaker.
struct SpeakerInput<'a> {
    inputs: Vec<Input>,
    origins: &'a [Origin],
    missing: MissingWriting,
}

fn header_field<'a>(header: &'a Metadata, name: &str) -> Result<&'a str> {
    let fields = header.metadata().as_ref().context(NOT_A_MODEL)?;
    let value = fields.get(name).context(NOT_A_MODEL)?;
    Ok(value)
}

impl Detector for Neural {
    fn about(&self) -> &About {
        &self.about
    }

    fn reads_punctuation(&self) -> bool {
        !self.is_first_version
    }

    fn probabilities(
        &self,
        evidence: &Conversation,
        speaker: usize,
        tokens: Range<usize>,
        progress: &Progress,
    ) -> Result<Vec<Probs>> {
        let side = SpeakerInput {
            inputs: input::encode(evidence, speaker, &self.vocabulary),
            origins: &evidence.tokens.origins[speaker],
            missing: MissingWriting::of(evidence, speaker),
        };
        let probs_by_window: Vec<Vec<Probs>> = windows_deciding(&tokens, side.inputs.len())
            .par_iter()
            .map_init(Scratch::default, |scratch, window| {
                let probs = self.decide(window, &side, scratch)?;
                progress.advance(probs.len())?;
                Ok(probs)
            })
            .collect::<Result<_>>()?;
        Ok(probs_by_window.concat())
    }
}
