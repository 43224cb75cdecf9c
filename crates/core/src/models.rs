//! Which model tags a transcript. The window, the commands and the studies all ask here.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use anyhow::Result;
use juncture_base::{Diagnostic, DiagnosticKind, Remedy, files};
use juncture_detect::{Bundled, ENGLISH_MODEL, MULTILINGUAL_MODEL, Model, find_bundled};
use juncture_transcript::Language;

/// The warning for words in a language that a bundled model has not learned.
pub fn language_warning(language: Language, model: Option<&Bundled>) -> Option<Diagnostic> {
    let model = model.filter(|model| !model.has_learned(language))?;
    let (message, remedy) = match language {
        _ if !model.is_multilingual() => (
            format!("the words do not look like English, which is all that {} knows; expect poor tags", model.name),
            Remedy::ChooseModel,
        ),
        Language::UNDETERMINED => (
            "the words do not look like English, and their language is not clear, so some filled pauses may be missed".to_owned(),
            Remedy::ChooseLanguage,
        ),
        _ => (
            format!("the words are in {language}, which was not in the model's training data; expect more wrong tags"),
            Remedy::ChooseLanguage,
        ),
    };
    Some(Diagnostic::new(DiagnosticKind::NotEnglish, message).with_remedy(remedy))
}

/// The models that a person has chosen. Each is a bundled model's name, or the path of a model file.
#[derive(Clone, Debug, PartialEq)]
pub struct ModelChoice {
    pub english: String,
    pub other_languages: String,
}

impl Default for ModelChoice {
    fn default() -> Self {
        Self {
            english: ENGLISH_MODEL.to_owned(),
            other_languages: MULTILINGUAL_MODEL.to_owned(),
        }
    }
}

impl ModelChoice {
    /// One model for every language.
    pub fn new(model: &str) -> Self {
        Self {
            english: model.to_owned(),
            other_languages: model.to_owned(),
        }
    }

    pub fn for_language(&self, language: Language) -> &str {
        if language == Language::ENGLISH {
            &self.english
        } else {
            &self.other_languages
        }
    }

    /// Whether the model for this language can be of use in it. A model file is taken to be.
    pub fn knows(&self, language: Language) -> bool {
        find_bundled(self.for_language(language))
            .is_none_or(|model| model.is_multilingual() || model.has_learned(language))
    }

    pub fn warning(&self, language: Language) -> Option<Diagnostic> {
        language_warning(language, find_bundled(self.for_language(language)))
    }

    /// A text that changes when the choice does, or a chosen model's file.
    pub fn stamp(&self) -> String {
        let files = [&self.english, &self.other_languages].map(|model| stamp_of_files(model));
        format!("{self:?} {files:?}")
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
    name: String,
    stamp: String,
    model: Arc<Model>,
}

/// A folder may need the model for English and that for other languages.
const MODELS_KEPT: usize = 2;

impl ModelCache {
    /// A bundled model by its name, or a model file.
    pub fn get(&self, name: &str) -> Result<Arc<Model>> {
        let stamp = stamp_of_files(name);
        let mut loaded = self.lock();
        if let Some(known) = loaded
            .iter()
            .find(|known| known.name == name && known.stamp == stamp)
        {
            return Ok(known.model.clone());
        }

        let model = Arc::new(Model::load(name)?);
        loaded.retain(|known| known.name != name);
        loaded.truncate(MODELS_KEPT - 1);
        loaded.insert(
            0,
            Loaded {
                name: name.to_owned(),
                stamp,
                model: model.clone(),
            },
        );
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
