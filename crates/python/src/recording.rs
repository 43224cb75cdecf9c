//! One recording, which stays in memory between calls.

use std::path::{Path, PathBuf};
use std::sync::{LazyLock, Mutex, PoisonError};

use anyhow::{Context, Result, ensure};
use juncture_base::files::{home, shown};
use juncture_core::study::{TableFormat, feature_table};
use juncture_core::{AudioChoice, Format, ModelCache, ModelChoice, Options, Progress, Transcript};
use juncture_formats::{Choices, Role};
use juncture_speech::{ALIGNER, ALIGNING_RECOGNIZER, Dictionary, models_folder, needs_recognizer};
use juncture_transcript::Word;
use pyo3::prelude::*;

use super::job;

/// A word without times is given this many seconds, as in a typed text.
const WORD_SECONDS: f64 = 0.3;

pub static MODELS: LazyLock<ModelCache> = LazyLock::new(ModelCache::default);

#[pyclass(frozen, module = "juncture._core")]
pub struct Recording(Mutex<juncture_core::Recording>);

impl Recording {
    /// Calls from several threads take turns.
    pub fn with<T: Send>(
        &self,
        python: Python,
        work: impl FnOnce(&mut juncture_core::Recording, &Progress) -> Result<T> + Send,
    ) -> PyResult<T> {
        job::run(python, |progress, diagnostics| {
            let mut recording = self.0.lock().unwrap_or_else(PoisonError::into_inner);
            let known = recording.diagnostics().len();
            let result = work(&mut recording, progress);
            diagnostics.extend_from_slice(&recording.diagnostics()[known..]);
            result
        })
    }
}

fn options(audio: AudioChoice, language: Option<&str>) -> Result<Options> {
    Ok(Options {
        audio,
        language: language.map(str::parse).transpose()?,
        ..Options::default()
    })
}

#[pymethods]
impl Recording {
    /// With `None`, the audio is looked for. An empty list says that there is none.
    #[staticmethod]
    fn open(
        python: Python,
        path: PathBuf,
        audio: Option<Vec<PathBuf>>,
        language: Option<&str>,
        tiers: Vec<String>,
        roles: Vec<String>,
        recording: Option<String>,
    ) -> PyResult<Self> {
        let audio = match audio {
            None => AudioChoice::Find,
            Some(files) if files.is_empty() => AudioChoice::None,
            Some(files) => AudioChoice::Files(files),
        };
        job::run(python, |_, diagnostics| {
            // The audio is read only when it is needed, but a wrong name is to show at once.
            if let AudioChoice::Files(files) = &audio {
                for file in files {
                    file.metadata().with_context(|| shown(file))?;
                }
            }
            let roles = roles.iter().map(|role| Role::with_name(role));
            let options = Options {
                reading: Choices {
                    tiers,
                    roles: roles.collect::<Result<_>>()?,
                    recording,
                    ..Choices::default()
                },
                ..options(audio, language)?
            };
            let recording = juncture_core::Recording::open(path, &options)?;
            diagnostics.extend_from_slice(recording.diagnostics());
            Ok(Self(Mutex::new(recording)))
        })
    }

    #[staticmethod]
    fn of_words(python: Python, words: Vec<String>, language: Option<&str>) -> PyResult<Self> {
        job::run(python, |_, _| {
            let mut transcript = Transcript::default();
            for (place, text) in words.into_iter().enumerate() {
                ensure!(
                    text.split_whitespace().eq([&*text]),
                    "item {place} is not one word: {text:?}"
                );
                let [start, end] = [place, place + 1].map(|edge| edge as f64 * WORD_SECONDS);
                transcript.speaker_mut("A").words.push(Word {
                    start,
                    end,
                    ..Word::untimed(text)
                });
            }
            let options = options(AudioChoice::None, language)?;
            let recording = juncture_core::Recording::from_transcript(
                Path::new("the words"),
                transcript,
                Vec::new(),
                &options,
            );
            Ok(Self(Mutex::new(recording)))
        })
    }

    fn detect(&self, python: Python, model: Option<String>, replace: bool) -> PyResult<()> {
        self.with(python, |recording, progress| {
            let by_language = ModelChoice::default();
            let model = MODELS.get(
                model
                    .as_deref()
                    .unwrap_or(by_language.for_language(recording.transcript().language())),
            )?;
            if replace {
                recording.forget_file_tags();
            }
            recording.detect(&model, progress)
        })
    }

    fn align(&self, python: Python, dictionary: Option<PathBuf>, download: bool) -> PyResult<()> {
        self.with(python, |recording, progress| {
            let dictionary = dictionary
                .as_deref()
                .map(Dictionary::read)
                .transpose()?
                .unwrap_or_default();
            ensure!(
                !recording.audio_paths().is_empty(),
                "{}: there is no audio",
                shown(recording.path())
            );
            let folder = models_folder(&home());
            let takes_recognizer = needs_recognizer(recording.transcript())
                && (download || ALIGNING_RECOGNIZER.is_in(&folder));
            let model = if takes_recognizer {
                ALIGNING_RECOGNIZER
            } else {
                &ALIGNER
            };
            ensure!(
                download || model.is_in(&folder),
                "the model {} is missing; give download=True to fetch it ({} MB), or {}",
                model.name,
                model.megabytes(),
                model.directions(&folder)
            );
            model.fetch(&folder, progress)?;
            recording.align(&folder, &dictionary, progress)
        })
    }

    fn save(&self, python: Python, path: PathBuf, to: Option<&str>, force: bool) -> PyResult<()> {
        self.with(python, |recording, progress| {
            let format = match to {
                Some(flag) => {
                    Format::named(flag).with_context(|| format!("there is no format \"{flag}\""))?
                }
                None => Format::of(&path)
                    .with_context(|| format!("{}: no format has this extension", shown(&path)))?,
            };
            ensure!(
                format.suits(&path),
                "{}: the name asks for another format",
                shown(&path)
            );
            recording.write(&recording.output(&path).forced(force), format, progress)
        })
    }

    /// The word table.
    fn words(&self, python: Python) -> PyResult<Vec<u8>> {
        self.with(python, |recording, progress| {
            recording.bytes(Format::TSV, Path::new("words.tsv"), progress)
        })
    }

    fn features(&self, python: Python) -> PyResult<Vec<u8>> {
        self.with(python, |recording, progress| {
            recording.measure(progress)?;
            feature_table(
                recording.transcript(),
                recording.prosody(),
                TableFormat::Tsv,
            )
        })
    }
}
