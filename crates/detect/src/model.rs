//! Finds a model by name or path, and runs it with the stages that follow every detector.

use std::borrow::Cow;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use anyhow::{Context, Result, bail};
use juncture_base::{ContentHash, Progress};
use juncture_prosody::Prosody;
use juncture_transcript::spelling::Case;
use juncture_transcript::{Layer, Probs, Transcript, WordId};
use rayon::prelude::*;

use super::acoustic::Acoustic;
use super::adapted::Adapted;
use super::catalog::{self, BUNDLED, Bundled};
use super::conversation::Conversation;
use super::detector::{About, Detector, Reason};
use super::evidence::Evidence;
use super::listening::Listening;
use super::tagging::tag;
use super::{pauses, punctuation};

/// A detector with its acoustic stage.
pub struct Model {
    detector: Box<dyn Detector>,
    /// The file that the detector was read from, which a model adapted from it holds in full.
    file: Cow<'static, [u8]>,
    file_hash: OnceLock<ContentHash>,
    bundled: Option<&'static Bundled>,
    pub acoustic: Option<Acoustic>,
}

/// What came of [`Model::adapt`].
pub struct Adaptation {
    /// The cross-validated errors before and after, a line a layer.
    pub summary: String,
    /// The new model's file, if the new model is better.
    pub file: Option<Vec<u8>>,
}

impl Model {
    /// A bundled model, or a model file with the acoustic stage that lies beside it.
    pub fn load(name_or_path: &str) -> Result<Self> {
        if let Some(bundled) = catalog::find_bundled(name_or_path) {
            return Self::from_bundled(bundled);
        }
        let path = Path::new(name_or_path);
        if !path.is_file() {
            let names: Vec<&str> = BUNDLED.iter().map(|bundled| bundled.name).collect();
            bail!(
                "\"{name_or_path}\" is neither a model file nor a bundled model ({})",
                names.join(", ")
            );
        }
        Self::from_file(path)
    }

    /// Where the acoustic stage of a model file lies.
    pub fn acoustic_path(model_path: &Path) -> PathBuf {
        model_path.with_extension("acoustic.json")
    }

    /// Which of the bundled models it is, if it is one.
    pub fn bundled(&self) -> Option<&'static Bundled> {
        self.bundled
    }

    /// A hash that differs between any two models that may tag differently.
    pub fn hash(&self) -> Result<ContentHash> {
        let stage = self.acoustic.as_ref().map(Acoustic::to_bytes).transpose()?;
        let of_file = self.file_hash.get_or_init(|| ContentHash::of(&self.file));
        Ok(ContentHash::of(
            [of_file.to_string().into_bytes(), stage.unwrap_or_default()].concat(),
        ))
    }

    /// The files that [`Self::load`] would read. A bundled model has none.
    pub fn files(name_or_path: &str) -> Vec<PathBuf> {
        if catalog::find_bundled(name_or_path).is_some() {
            return Vec::new();
        }
        let path = Path::new(name_or_path);
        vec![path.to_owned(), Self::acoustic_path(path)]
    }

    fn from_bundled(bundled: &'static Bundled) -> Result<Self> {
        Ok(Self {
            detector: catalog::read_detector((bundled.file)())?,
            file: Cow::Borrowed((bundled.file)()),
            file_hash: OnceLock::new(),
            bundled: Some(bundled),
            acoustic: bundled.acoustic_json.map(Acoustic::read).transpose()?,
        })
    }

    fn from_file(path: &Path) -> Result<Self> {
        let file = std::fs::read(path).with_context(|| path.display().to_string())?;
        let detector = catalog::read_detector(&file).with_context(|| path.display().to_string())?;

        let stage_path = Self::acoustic_path(path);
        let acoustic =
            read_acoustic_if_any(&stage_path).with_context(|| stage_path.display().to_string())?;
        Ok(Self {
            detector,
            file: Cow::Owned(file),
            file_hash: OnceLock::new(),
            bundled: None,
            acoustic,
        })
    }

    pub fn about(&self) -> &About {
        self.detector.about()
    }

    pub fn rules(&self) -> Vec<String> {
        self.detector.rules()
    }

    /// Adapts the model to reviewed recordings. The new model has the same acoustic stage.
    pub fn adapt(
        &self,
        recordings: &[Evidence],
        name: String,
        progress: &Progress,
    ) -> Result<Adaptation> {
        let recordings: Vec<Conversation> = recordings.iter().map(Conversation::new).collect();
        let adaptation = Adapted::train(&*self.detector, &self.file, name, &recordings, progress)?;
        Ok(Adaptation {
            summary: adaptation.summary(),
            file: adaptation.file,
        })
    }

    /// Probabilities for some `words` of one speaker of the transcript that `evidence` was made from.
    pub fn probabilities(
        &self,
        evidence: &Evidence,
        speaker: usize,
        words: Range<usize>,
        progress: &Progress,
    ) -> Result<Vec<Probs>> {
        self.word_probabilities(&Conversation::new(evidence), speaker, words, progress)
    }

    pub(super) fn word_probabilities(
        &self,
        evidence: &Conversation,
        speaker: usize,
        words: Range<usize>,
        progress: &Progress,
    ) -> Result<Vec<Probs>> {
        let token_count = evidence.words(speaker).len();
        let first_token = evidence.token_of(speaker, words.start);
        // One more token is taken, in case `words` ends in the middle of a split contraction.
        let end_token = (evidence.token_of(speaker, words.end) + 1).min(token_count);
        let tokens = first_token..end_token;

        let mut probs = self.before_listening(evidence, speaker, tokens, progress)?;
        self.listening()
            .adjust(evidence, speaker, first_token, &mut probs);
        punctuation::adjust_types(evidence, speaker, first_token, &mut probs);

        // A speaker's last token always ends an SU.
        if end_token == token_count
            && let Some(last) = probs.last_mut()
        {
            last.set(Layer::Su, 1.0);
        }
        Ok(spread_over_words(
            evidence,
            speaker,
            words,
            first_token,
            &probs,
        ))
    }

    /// The probabilities of some tokens, by all the evidence but what a speech model heard.
    pub(super) fn before_listening(
        &self,
        evidence: &Conversation,
        speaker: usize,
        tokens: Range<usize>,
        progress: &Progress,
    ) -> Result<Vec<Probs>> {
        let first_token = tokens.start;
        let mut probs = self
            .detector
            .probabilities(evidence, speaker, tokens, progress)?;
        if let Some(acoustic) = &self.acoustic {
            acoustic.adjust(evidence, speaker, first_token, &mut probs);
        }
        if self.detector.reads_punctuation() {
            punctuation::trust_recognizer(evidence, speaker, first_token, &mut probs);
        } else {
            punctuation::shift_odds(evidence, speaker, first_token, &mut probs);
        }
        pauses::adjust(evidence, speaker, first_token, &mut probs);
        Ok(probs)
    }

    pub(super) fn listening(&self) -> Listening {
        match &self.acoustic {
            Some(acoustic) => acoustic.listening,
            None => Listening::default(),
        }
    }

    /// Probabilities for every speaker and word.
    pub fn all_probabilities(
        &self,
        transcript: &Transcript,
        prosody: Option<&Prosody>,
        progress: &Progress,
    ) -> Result<Vec<Vec<Probs>>> {
        let evidence = Conversation::new(&Evidence::new(transcript, prosody));
        progress.begin("Detecting", transcript.word_count());
        transcript
            .speakers
            .par_iter()
            .enumerate()
            .map(|(speaker, side)| {
                self.word_probabilities(&evidence, speaker, 0..side.words.len(), progress)
            })
            .collect()
    }

    /// Tags every layer that no person has set or confirmed.
    pub fn detect(
        &self,
        transcript: &mut Transcript,
        prosody: Option<&Prosody>,
        progress: &Progress,
    ) -> Result<()> {
        let probs_by_speaker = self.all_probabilities(transcript, prosody, progress)?;
        for (speaker, probs) in transcript.speakers.iter_mut().zip(probs_by_speaker) {
            tag(&mut speaker.words, &probs);
        }
        Ok(())
    }

    /// Why a word got its tags. A noise gets no reasons.
    pub fn explain(&self, evidence: &Evidence, id: WordId) -> Vec<Reason> {
        let Some(token) = evidence.token_containing(id.speaker, id.index) else {
            return Vec::new();
        };
        self.detector
            .explain(&Conversation::new(evidence), id.speaker, token)
    }
}

fn read_acoustic_if_any(path: &Path) -> Result<Option<Acoustic>> {
    if !path.exists() {
        return Ok(None);
    }
    let json = std::fs::read_to_string(path)?;
    Ok(Some(Acoustic::read(&json)?))
}

/// Gives each of a speaker's `words` the probabilities of the token that it became.
/// `token_probs` begins at `first_token`.
fn spread_over_words(
    evidence: &Evidence,
    speaker: usize,
    words: Range<usize>,
    first_token: usize,
    token_probs: &[Probs],
) -> Vec<Probs> {
    let origins = &evidence.tokens.origins[speaker];
    let mut word_probs = Vec::with_capacity(words.len());
    // The probability that an edit region goes on past the latest token.
    let mut edit_goes_on = 0.0;

    for word in words {
        let Some(token) = evidence.token_containing(speaker, word) else {
            // A noise is in an edit region if the region is open around it.
            word_probs.push(Probs {
                edit: edit_goes_on,
                ..Probs::default()
            });
            continue;
        };
        let mut probs = token_probs[token - first_token];
        edit_goes_on = (probs.edit - probs.ip).max(0.0);

        // No boundary lies between the halves of a split contraction.
        let is_last_of_token = word + 1 == origins[token].words.end;
        if !is_last_of_token {
            probs.set(Layer::Ip, 0.0);
            probs.set(Layer::Su, 0.0);
        }
        if let Some(writing) = &mut probs.writing {
            writing.comma &= is_last_of_token;
            writing.clean_comma &= is_last_of_token;
            // The second half of a contraction takes no capital.
            if word != origins[token].words.start {
                writing.case = writing.case.and(Some(Case::Lower));
            }
        }
        word_probs.push(probs);
    }
    word_probs
}
