//! Goes through the recordings of a corpus, and measures those that the cache does not have.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Context, Result, anyhow};
use juncture_base::files::shown;
use juncture_base::{ContentHash, Diagnostic, DiagnosticKind, Progress, Remedy};
use juncture_detect::Model;

use juncture_prosody::Prosody;
use juncture_transcript::Transcript;
use rayon::prelude::*;

use super::cache::Cache;
use super::inputs::Inputs;
use super::layers::OpenLayers;
use super::stored;
use super::survey::{Needs, Survey};
use crate::Language;
use crate::intake::stamp_of_companions;
use crate::latest::LatestWork;
use crate::models::{ModelCache, ModelChoice};
use crate::options::Options;
use crate::recording::Recording;

/// Each thread is given this many files before their results are handed on.
const FILES_PER_THREAD: usize = 4;

/// Makes the [`Survey`] of each recording of a corpus, or takes it from the cache.
pub struct Surveyor<'a> {
    options: &'a Options,
    choice: &'a ModelChoice,
    models: &'a ModelCache,
    window: Option<Window<'a>>,
    /// A text that changes whenever the same files would give another survey.
    settings: String,
    cache: Option<Cache>,
    has_written: AtomicBool,
    /// Why the cache could not be written.
    cache_fault: Mutex<Option<String>>,
}

/// What a window has beyond the files on disk.
pub struct Window<'a> {
    pub work: &'a LatestWork,
    /// The open file's prosody, its language, and the layers that were open when it was read or last saved.
    pub prosody: Option<&'a Prosody>,
    pub language: Language,
    pub open_layers: &'a OpenLayers,
}

/// What went wrong on the way, none of which stopped the rest.
#[derive(Clone, Debug, Default)]
pub struct Findings {
    /// Each names a file that was left out, and the cause.
    pub failures: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
}

impl<'a> Surveyor<'a> {
    pub fn new(options: &'a Options, choice: &'a ModelChoice, models: &'a ModelCache) -> Self {
        let model_files = [&choice.english, &choice.other_languages]
            .into_iter()
            .flat_map(|model| Model::files(model));
        let hashes: Vec<_> = model_files
            .map(|path| ContentHash::of_file(&path).ok())
            .collect();
        let Options {
            audio,
            reading,
            language,
            channels,
            home,
        } = options;
        Self {
            options,
            choice,
            models,
            window: None,
            settings: format!(
                "{audio:?} {reading:?} {channels:?} {language:?} {choice:?} {hashes:?}"
            ),
            cache: Some(Cache::new(home)),
            has_written: AtomicBool::new(false),
            cache_fault: Mutex::default(),
        }
    }

    /// Measures everything anew, and keeps nothing.
    pub fn without_cache(self) -> Self {
        Self {
            cache: None,
            ..self
        }
    }

    /// Counts the open file as it is in the window, and any other as its saved project has it.
    pub fn in_window(self, window: Window<'a>) -> Self {
        Self {
            window: Some(window),
            ..self
        }
    }

    /// Runs `ask` on several files side by side, and gives its answers to `take` in the files' order.
    ///
    /// A file that cannot be measured is listed. An error of `take` ends it all.
    pub fn go_through<Answer: Send>(
        &self,
        paths: &[PathBuf],
        needs: Needs,
        progress: &Progress,
        ask: impl Fn(&Path, Survey) -> Result<Answer> + Sync,
        mut take: impl FnMut(&Path, Answer) -> Result<()>,
    ) -> Result<Findings> {
        let mut findings = Findings::default();
        progress.begin("Measuring the files", paths.len());
        let answer_for = |path: &PathBuf| {
            progress.advance(0)?;
            let answer = catch_unwind(AssertUnwindSafe(|| {
                let mut survey = self.survey(path, needs)?;
                Ok((std::mem::take(&mut survey.diagnostics), ask(path, survey)?))
            }));
            progress.advance(1)?;
            Ok(answer.unwrap_or_else(|_| Err(anyhow!("{}: an internal error", shown(path)))))
        };
        for batch in paths.chunks(FILES_PER_THREAD * rayon::current_num_threads()) {
            let answers: Vec<_> = batch.par_iter().map(answer_for).collect::<Result<_>>()?;
            for (path, answer) in batch.iter().zip(answers) {
                match answer {
                    Ok((warnings, answer)) => {
                        findings.warnings.extend(warnings);
                        take(path, answer)?;
                    }
                    Err(error) => findings.failures.push(Diagnostic::from_error(&error)),
                }
            }
        }
        findings.warnings.extend(self.tidy_cache());
        Ok(findings)
    }

    /// The survey of one transcript. An error names the file.
    pub fn survey(&self, path: &Path, needs: Needs) -> Result<Survey> {
        let mut path = path.to_owned();
        if let Some(window) = &self.window {
            if let Some(open) = window
                .work
                .open
                .as_ref()
                .filter(|open| open.stands_for(&path))
            {
                let mut transcript = Transcript::clone(&open.transcript);
                let is_known = self.choice.knows(window.language);
                window
                    .open_layers
                    .remove_uncounted(&mut transcript, is_known);
                let mut survey = Survey::new(&transcript, &open.audio_paths, window.prosody);
                if !is_known && !window.open_layers.for_the_model.is_empty() {
                    survey.diagnostics.push(not_tagged(&path));
                }
                return Ok(survey);
            }
            path = window.work.saved_path(&path, &self.options.home);
        }
        // A pipe can be read only once.
        match self.cache.as_ref().filter(|_| path.is_file()) {
            Some(cache) => self.survey_through(cache, &path, needs),
            None => self.measure(Recording::open(&path, self.options)?, &Progress::none()),
        }
    }

    fn survey_through(&self, cache: &Cache, path: &Path, needs: Needs) -> Result<Survey> {
        let settings = format!(
            "{} {}",
            self.settings,
            stamp_of_companions(path, &self.options.reading)
        );
        let cached = |inputs: &Inputs| {
            let mut parts = cache.open(&inputs.survey_key(path, &settings))?;
            stored::from_parts(path, inputs.audio_paths(), needs, || parts.read_next())
        };

        let content = ContentHash::of_file(path).with_context(|| shown(path))?;
        let inputs_key = Inputs::key(path, &settings);
        let old_inputs = cache.open(&inputs_key).and_then(Inputs::read).ok();
        if let Some(inputs) = old_inputs
            .as_ref()
            .filter(|old| old.still_hold(path, content))
            && let Ok(survey) = cached(inputs)
        {
            return Ok(survey);
        }

        let recording = Recording::open(path, self.options)?;
        // The file may have been saved since its hash was taken.
        let content = recording.hash().unwrap_or(content);
        let inputs = Inputs::new(&recording, content, old_inputs.as_ref());
        self.store(cache, &inputs_key, inputs.to_parts());
        if let Ok(survey) = cached(&inputs) {
            return Ok(survey);
        }
        let survey = self.measure(recording, &Progress::none())?;
        if inputs.still_hold(path, content) {
            let key = inputs.survey_key(path, &settings);
            self.store(cache, &key, stored::to_parts(&survey));
        }
        Ok(survey)
    }

    /// The survey of a recording as it is in memory. Its tags stay as they are.
    pub fn survey_of(&self, recording: &mut Recording, progress: &Progress) -> Result<Survey> {
        recording.measure(progress)?;
        let (transcript, audio) = (recording.transcript(), recording.audio_paths());
        if OpenLayers::of(transcript).for_the_model.is_empty() {
            return Ok(Survey::new(transcript, audio, recording.prosody()));
        }
        let copy = Recording::from_transcript(
            recording.path(),
            transcript.clone(),
            audio.to_vec(),
            self.options,
        );
        self.measure(copy, progress)
    }

    fn measure(&self, mut recording: Recording, progress: &Progress) -> Result<Survey> {
        recording.measure(progress)?;
        let layers = OpenLayers::of(recording.transcript());
        let mut warning = None;
        if !layers.for_the_model.is_empty() {
            let language = recording.transcript().language();
            if self.choice.knows(language) {
                recording.detect(
                    &*self.models.get(self.choice.for_language(language))?,
                    progress,
                )?;
                layers.remove_uncounted(recording.transcript_mut(), true);
            } else {
                warning = Some(not_tagged(recording.path()));
            }
        }

        let mut survey = Survey::new(
            recording.transcript(),
            recording.audio_paths(),
            recording.prosody(),
        );
        // That audio was found shows in the cues, and need not be said of every file.
        let diagnostics = recording.diagnostics().iter().cloned().chain(warning);
        survey.diagnostics = diagnostics
            .filter(|found| found.kind != DiagnosticKind::AudioFound)
            .collect();
        Ok(survey)
    }

    fn store(&self, cache: &Cache, key: &str, parts: Result<Vec<Vec<u8>>>) {
        let result = parts.and_then(|parts| cache.write(key, &parts));
        self.has_written.fetch_or(result.is_ok(), Ordering::Relaxed);
        self.note_cache_fault(result);
    }

    fn note_cache_fault(&self, result: Result<()>) {
        if let (Err(error), Ok(mut fault)) = (result, self.cache_fault.lock()) {
            *fault = Some(format!("{error:#}"));
        }
    }

    /// Returns a warning if the cache is of no use.
    fn tidy_cache(&self) -> Option<Diagnostic> {
        let cache = self.cache.as_ref()?;
        if self.has_written.load(Ordering::Relaxed) {
            self.note_cache_fault(cache.prune());
        }
        let fault = self.cache_fault.lock().ok()?.take()?;
        let message =
            format!("the measures cannot be kept, so each query takes them anew: {fault}");
        Some(Diagnostic::new(DiagnosticKind::CacheUnusable, message).in_file(cache.folder()))
    }
}

fn not_tagged(path: &Path) -> Diagnostic {
    let message = "the words do not look like English, so the English model's tags are not counted";
    Diagnostic::new(DiagnosticKind::NotEnglish, message)
        .in_file(path)
        .with_remedy(Remedy::ChooseModel)
}
