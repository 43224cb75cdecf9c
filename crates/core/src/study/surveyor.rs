//! Goes through the recordings of a corpus, and measures those that the cache does not have.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, OnceLock};

use anyhow::{Context, Result, anyhow};
use juncture_base::Progress;
use juncture_detect::{Model, language_warning};
use juncture_formats::Document;
use juncture_prosody::Prosody;
use juncture_transcript::{Layer, Named, Source, Transcript};
use rayon::prelude::*;

use super::cache::{Cache, digest};
use super::link::Link;
use super::stored;
use super::survey::{Needs, Survey};
use crate::recording;

/// Each thread is given this many files before their results are handed on.
const FILES_PER_THREAD: usize = 4;

/// Reads a transcript and settles its audio. It may add warnings.
pub type Read<'a> = dyn Fn(&Path, &mut Vec<String>) -> Result<Document> + Sync + 'a;

pub struct Surveyor<'a> {
    read: &'a Read<'a>,
    /// A text that changes whenever the same files would give another survey.
    settings: String,
    model_name: &'a str,
    model: OnceLock<Result<Model, String>>,
    cache: Option<Cache>,
    has_written: AtomicBool,
    /// Why the cache could not be written.
    cache_fault: Mutex<Option<String>>,
}

/// What went wrong on the way, none of which stopped the rest.
#[derive(Clone, Debug, Default)]
pub struct Findings {
    /// Each names a file that was left out, and the cause.
    pub failures: Vec<String>,
    pub notes: Vec<String>,
}

impl<'a> Surveyor<'a> {
    /// `reading` is a text that changes whenever `read` would read the same file differently.
    pub fn new(read: &'a Read, reading: &str, model: &'a str, cache: Option<Cache>) -> Self {
        let model_files = Model::files(model).into_iter();
        let digests: Vec<Option<u128>> = model_files.map(|path| digest(&path).ok()).collect();
        Self {
            read,
            settings: format!("{reading} {model} {digests:?}"),
            model_name: model,
            model: OnceLock::new(),
            cache,
            has_written: AtomicBool::new(false),
            cache_fault: Mutex::default(),
        }
    }

    /// Runs `ask` on several files side by side, and gives its answers to `take` in the files' order.
    ///
    /// A file for which `ask` fails is listed. An error of `take` ends it all.
    pub fn go_through<Answer: Send>(
        &self,
        paths: &[PathBuf],
        progress: &Progress,
        ask: impl Fn(&Path, &mut Vec<String>) -> Result<Answer> + Sync,
        mut take: impl FnMut(&Path, Answer) -> Result<()>,
    ) -> Result<Findings> {
        let mut findings = Findings::default();
        progress.begin("Measuring the files", paths.len());
        for batch in paths.chunks(FILES_PER_THREAD * rayon::current_num_threads()) {
            let answer_for = |path: &PathBuf| {
                progress.advance(0)?;
                let mut notes = Vec::new();
                let answer = catch_unwind(AssertUnwindSafe(|| ask(path, &mut notes)));
                let crash = |_| Err(anyhow!("{}: an internal error", path.display()));
                progress.advance(1)?;
                Ok((answer.unwrap_or_else(crash), notes))
            };
            let answers: Vec<_> = batch.par_iter().map(answer_for).collect::<Result<_>>()?;
            for (path, (answer, notes)) in batch.iter().zip(answers) {
                findings.notes.extend(notes);
                match answer {
                    Ok(answer) => take(path, answer)?,
                    Err(error) => findings.failures.push(format!("{error:#}")),
                }
            }
        }
        findings.notes.extend(self.tidy_cache());
        Ok(findings)
    }

    /// Returns a warning if the cache is of no use.
    fn tidy_cache(&self) -> Option<String> {
        let cache = self.cache.as_ref()?;
        if self.has_written.load(Ordering::Relaxed) {
            self.note_cache_fault(cache.prune());
        }
        let fault = self.cache_fault.lock().ok()?.take()?;
        let folder = cache.folder().display();
        Some(format!(
            "{folder}: the measures cannot be kept, so each query takes them anew: {fault}"
        ))
    }

    fn note_cache_fault(&self, result: Result<()>) {
        if let (Err(error), Ok(mut fault)) = (result, self.cache_fault.lock()) {
            *fault = Some(format!("{error:#}"));
        }
    }

    /// Errors and warnings name the file.
    pub fn survey(&self, path: &Path, needs: Needs, notes: &mut Vec<String>) -> Result<Survey> {
        // A pipe can be read only once.
        let survey = match self.cache.as_ref().filter(|_| path.is_file()) {
            Some(cache) => self.survey_through(cache, path, needs, notes)?,
            None => self.measure((self.read)(path, notes)?, path)?,
        };
        for note in &survey.notes {
            notes.push(format!("{}: {note}", path.display()));
        }
        Ok(survey)
    }

    fn survey_through(
        &self,
        cache: &Cache,
        path: &Path,
        needs: Needs,
        notes: &mut Vec<String>,
    ) -> Result<Survey> {
        let cached = |link: &Link| {
            let mut parts = cache.open(&link.survey_key(path, &self.settings))?;
            let survey = stored::from_parts(needs, || parts.read_next())?;
            anyhow::Ok(Survey {
                audio: link.audio_paths(),
                ..survey
            })
        };
        let content = digest(path).with_context(|| path.display().to_string())?;
        let link_key = Link::key(path, &self.settings);
        let old_link = cache.open(&link_key).and_then(Link::read).ok();
        if let Some(link) = &old_link
            && link.still_holds(path, content)
            && let Ok(survey) = cached(link)
        {
            notes.extend_from_slice(&link.notes);
            return Ok(survey);
        }

        let document = (self.read)(path, notes)?;
        let link = Link::new(path, content, &document, old_link.as_ref(), notes);
        self.store(cache, &link_key, link.to_parts());
        if let Ok(survey) = cached(&link) {
            return Ok(survey);
        }
        let survey = self.measure(document, path)?;
        // A file that was saved meanwhile may have been read as it is now.
        if digest(path).is_ok_and(|now| link.still_holds(path, now)) {
            let key = link.survey_key(path, &self.settings);
            self.store(cache, &key, stored::to_parts(&survey));
        }
        Ok(survey)
    }

    fn store(&self, cache: &Cache, key: &str, parts: Result<Vec<Vec<u8>>>) {
        let result = parts.and_then(|parts| cache.write(key, &parts));
        self.has_written.fetch_or(result.is_ok(), Ordering::Relaxed);
        self.note_cache_fault(result);
    }

    fn measure(&self, mut document: Document, path: &Path) -> Result<Survey> {
        let name = || path.display().to_string();
        let mut notes = Vec::new();
        let prosody = recording::prosody(&document, &mut notes, &Progress::default());
        let prosody = prosody.with_context(name)?;
        self.tag_open_layers(&mut document.transcript, prosody.as_ref(), &mut notes)
            .with_context(name)?;

        // The survey may be found again for a copy of the files that lies elsewhere.
        for note in &mut notes {
            for audio in &document.audio {
                let file_name = audio.file_name().unwrap_or_default().to_string_lossy();
                *note = note.replace(&audio.display().to_string(), &file_name);
            }
        }
        Ok(Survey {
            notes,
            ..Survey::new(&document.transcript, &document.audio, prosody.as_ref())
        })
    }

    /// The model tags the layers that nobody has touched. A layer that is partly tagged stays so.
    fn tag_open_layers(
        &self,
        transcript: &mut Transcript,
        prosody: Option<&Prosody>,
        notes: &mut Vec<String>,
    ) -> Result<()> {
        let is_open = |layer: &Layer| {
            transcript
                .words()
                .all(|word| word.set_by[*layer] == Source::Unset)
        };
        let open: Vec<Layer> = Layer::ALL.iter().copied().filter(is_open).collect();
        if open.is_empty() {
            return Ok(());
        }
        if language_warning(transcript).is_some() && Model::files(self.model_name).is_empty() {
            notes.push(
                "the words do not look like English, so no bundled model has tagged them"
                    .to_owned(),
            );
            return Ok(());
        }

        let load = || Model::load(self.model_name).map_err(|error| format!("{error:#}"));
        let model = self.model.get_or_init(load).as_ref();
        let model = model.map_err(|error| anyhow!("{error}"))?;
        let mut tagged = transcript.clone();
        model.detect(&mut tagged, prosody, &Progress::default())?;
        for (word, found) in transcript.words_mut().zip(tagged.words()) {
            for &layer in &open {
                word.tags.copy_layer(layer, &found.tags);
                word.set_by[layer] = found.set_by[layer];
            }
        }
        Ok(())
    }
}
