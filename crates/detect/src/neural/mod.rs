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
use input::Inputs;
pub use input::spellings;
use juncture_base::Progress;
use juncture_learn::weights::Weights;
use juncture_transcript::spelling::Origin;
use juncture_transcript::{Language, Probs};
use network::Network;
use outputs::{MissingWriting, probs_from_logits, temper_for_new_language};
use rayon::prelude::*;
use safetensors::SafeTensors;
use safetensors::tensor::Metadata;
use vocabulary::Vocabulary;
use windows::{Window, windows_deciding};

use crate::conversation::Conversation;
use crate::detector::{About, Detector};
use crate::version;

const FORMAT: &str = "juncture-neural";
/// The newest version of the file, which is that of a network of many languages. `training/model_file.py` writes it.
const VERSION: u32 = 3;
const NOT_A_MODEL: &str = "this is not a Juncture model, or it is cut short";

pub(crate) struct Neural {
    about: About,
    vocabulary: Vocabulary,
    network: Network,
    /// The languages that it was trained on, if its file says.
    languages: Option<Vec<Language>>,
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
        let is_multilingual = version == "3";

        let weights = Weights::new(bytes)?;
        let about = serde_json::from_str(header_field(&header, "about")?)?;
        let pieces = &weights.text("vocabulary")?;
        Ok(Self {
            about,
            languages: header_field(&header, "languages")
                .ok()
                .map(|codes| codes.split(' ').filter_map(Language::named).collect()),
            vocabulary: Vocabulary::new(pieces, is_multilingual),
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
        let visible = &side.inputs.positions[window.visible.clone()];
        let mut logits = self.network.logits(visible, scratch)?;
        let mut probs = Vec::new();
        for token in
            side.inputs.token_at(window.decided.start)..side.inputs.token_at(window.decided.end)
        {
            let logits = &mut logits[side.inputs.tagged_at[token] - window.visible.start];
            let mut of_token = probs_from_logits(logits, side.missing, side.origins[token].case);
            if side.is_in_new_language {
                temper_for_new_language(&mut of_token);
            }
            probs.push(of_token);
        }
        Ok(probs)
    }
}

/// All the tokens of one speaker.
struct SpeakerInput<'a> {
    inputs: Inputs,
    origins: &'a [Origin],
    missing: MissingWriting,
    is_in_new_language: bool,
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
            is_in_new_language: self
                .languages
                .as_ref()
                .is_some_and(|known| !known.contains(&evidence.tokens.language)),
        };
        let count = side.inputs.positions.len();
        let [first, end] = [tokens.start, tokens.end]
            .map(|token| *side.inputs.tagged_at.get(token).unwrap_or(&count));
        let probs_by_window: Vec<Vec<Probs>> = windows_deciding(&(first..end), count)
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

#[test]
fn the_catalog_names_the_languages_that_the_multilingual_file_does() {
    use crate::catalog::{MULTILINGUAL_MODEL, find_bundled};
    let bundled = find_bundled(MULTILINGUAL_MODEL).unwrap();
    let (_, header) = SafeTensors::read_metadata((bundled.file)()).unwrap();
    let in_file = header_field(&header, "languages").unwrap();
    assert_eq!(bundled.languages.join(" "), in_file);
}
