//! Which model tags a transcript. The window, the commands and the studies all ask here.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use anyhow::Result;
use juncture_base::{Diagnostic, DiagnosticKind, Remedy, files};
use juncture_detect::{BUNDLED, Model};
use juncture_transcript::Language;

/// The warning for words in a language that a model has not learned.
pub fn language_warning(language: Language, model: &Model) -> Option<Diagnostic> {
    if model.is_bundled() {
        warning(language, "this model knows only English; expect poor tags")
    } else {
        warning(language, RULES_OF_THUMB).filter(|_| !model.has_learned())
    }
}

const RULES_OF_THUMB: &str =
    "the bundled models know only English, so the tags come from rules of thumb";

fn warning(language: Language, outcome: &str) -> Option<Diagnostic> {
    let words = match language {
        Language::ENGLISH => return None,
        Language::UNDETERMINED => "the words do not look like English".to_owned(),
        _ => format!("the words are in {language}"),
    };
    Some(
        Diagnostic::new(
            DiagnosticKind::NotEnglish,
            format!("{words}, and {outcome}"),
        )
        .with_remedy(Remedy::ChooseLanguage),
    )
}

/// The models that a person has chosen.
#[derive(Clone, Debug, PartialEq)]
pub struct ModelChoice {
    /// A bundled model's name, or the path of a model file.
    pub model: String,
    /// The filled pauses that a person has listed for languages other than English.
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
        language == Language::ENGLISH || self.word_list.is_some() || !self.is_bundled()
    }

    pub fn warning(&self, language: Language) -> Option<Diagnostic> {
        warning(language, RULES_OF_THUMB).filter(|_| !self.knows(language))
    }

    /// The bundled models know only English, so rules of thumb stand in for them in any other language.
    pub fn for_language(&self, language: Language) -> ModelName {
        if language == Language::ENGLISH || (self.word_list.is_none() && !self.is_bundled()) {
            return ModelName::Trained(self.model.clone());
        }
        let mut pauses: Vec<&str> = language.filled_pauses().collect();
        pauses.extend(self.word_list.as_deref());
        ModelName::WordList(pauses.join(" "))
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
