//! Which model tags a transcript. The window, the commands and the studies all ask here.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use anyhow::Result;
use juncture_base::{Diagnostic, DiagnosticKind, Remedy, files};
use juncture_detect::{BUNDLED, Model};
use juncture_transcript::Transcript;
use juncture_transcript::spelling::{Tokens, looks_english};

/// The language of a transcript's words, as far as the choice of a model depends on it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Language {
    #[default]
    English,
    Other,
}

impl Language {
    pub fn of(transcript: &Transcript) -> Self {
        if looks_english(&Tokens::new(transcript)) {
            Self::English
        } else {
            Self::Other
        }
    }

    /// The warning for words in another language that a bundled model tags.
    pub fn warning(self) -> Option<Diagnostic> {
        let message = "the words do not look like English, and the bundled models know only English; expect poor tags";
        let warning = Diagnostic::new(DiagnosticKind::NotEnglish, message);
        (self == Self::Other).then_some(warning.with_remedy(Remedy::ChooseModel))
    }
}

/// The models that a person has chosen.
#[derive(Clone, Debug, PartialEq)]
pub struct ModelChoice {
    /// A bundled model's name, or the path of a model file.
    pub model: String,
    /// The filled pauses of another language. If they are given, rules of thumb tag all that is not English.
    pub word_list: Option<String>,
}

/// One model, which need not be loaded yet.
#[derive(Clone, Debug, PartialEq)]
pub enum ModelName {
    /// A bundled model's name, or the path of a model file.
    Trained(String),
    /// The rules of thumb, with these filled pauses.
    WordList(String),
}

impl Default for ModelChoice {
    fn default() -> Self {
        Self::new(BUNDLED[0].name)
    }
}

impl ModelChoice {
    pub fn new(model: &str) -> Self {
        Self {
            model: model.to_owned(),
            word_list: None,
        }
    }

    /// Whether one of the chosen models is meant for this language. A model file is taken to be.
    pub fn knows(&self, language: Language) -> bool {
        language == Language::English || self.word_list.is_some() || !self.is_bundled()
    }

    pub fn for_language(&self, language: Language) -> ModelName {
        match &self.word_list {
            Some(words) if language == Language::Other => ModelName::WordList(words.clone()),
            _ => ModelName::Trained(self.model.clone()),
        }
    }

    /// A text that changes when the choice does, or a chosen model's file.
    pub fn stamp(&self) -> String {
        format!("{self:?} {}", stamp_of_files(&self.model))
    }

    fn is_bundled(&self) -> bool {
        Model::files(&self.model).is_empty()
    }
}

fn stamp_of_files(model: &str) -> String {
    Model::files(model)
        .iter()
        .map(|file| files::stamp(file))
        .collect()
}

/// Loads each model once, and again when its file has changed. Its clones share what is loaded.
#[derive(Clone, Default)]
pub struct ModelCache(Arc<Mutex<Vec<Loaded>>>);

struct Loaded {
    name: ModelName,
    stamp: String,
    model: Arc<Model>,
}

impl ModelCache {
    pub fn get(&self, name: &ModelName) -> Result<Arc<Model>> {
        let stamp = match name {
            ModelName::Trained(model) => stamp_of_files(model),
            ModelName::WordList(_) => String::new(),
        };
        let mut loaded = self.lock();
        if let Some(known) = loaded
            .iter()
            .find(|known| known.name == *name && known.stamp == stamp)
        {
            return Ok(known.model.clone());
        }

        let model = Arc::new(match name {
            ModelName::Trained(model) => Model::load(model)?,
            ModelName::WordList(words) => Model::word_list(words)?,
        });
        // One trained model and one word list are kept, since a folder may need both.
        loaded.retain(|known| std::mem::discriminant(&known.name) != std::mem::discriminant(name));
        loaded.push(Loaded {
            name: name.clone(),
            stamp,
            model: model.clone(),
        });
        Ok(model)
    }

    /// Some file systems keep times too coarsely to show a rewrite, so whoever writes a model calls this.
    pub fn clear(&self) {
        self.lock().clear();
    }

    fn lock(&self) -> MutexGuard<'_, Vec<Loaded>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
