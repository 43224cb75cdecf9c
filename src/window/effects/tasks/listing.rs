//! Listing a folder, and finding how far each file has come.
//!
//! The names come at once, then what the files say, and last what the model expects of the untagged ones.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use anyhow::Result;
use juncture_base::files;
use juncture_core::study::Cache;
use juncture_core::{AudioChoice, Corpus, LatestWork, ModelCache, ModelChoice, Options, Recording};
use juncture_editor::message::{Event, FolderEvent};
use juncture_editor::state::{Summary, Tally};
use rayon::prelude::*;

use crate::window::effects::threads::Worker;

/// This many files are read, or tagged, between two reports.
const READ_AT_ONCE: usize = 250;
const TAGGED_AT_ONCE: usize = 10;

/// The summaries of a folder by the stamps of their files, so that an unchanged file is not read again.
struct SummaryCache {
    cache: Cache,
    key: String,
    summaries: HashMap<String, Summary>,
}

impl SummaryCache {
    fn load(home: &Path, folder: &Path, choice: &ModelChoice) -> Self {
        let cache = Cache::new(home);
        let folder = files::resolved(folder);
        let key = format!("summaries {folder:?} {}", choice.stamp());
        let read = || anyhow::Ok(postcard::from_bytes(&cache.open(&key)?.read_next()?)?);
        Self {
            summaries: read().unwrap_or_default(),
            cache,
            key,
        }
    }

    fn store(&self) {
        // A cache that cannot be written costs only time.
        if let Ok(bytes) = postcard::to_stdvec(&self.summaries) {
            let _ = self.cache.write(&self.key, &[bytes]);
        }
    }
}

struct Entry {
    listed: PathBuf,
    /// The file that holds the latest work on the listed transcript.
    latest: PathBuf,
    stamp: String,
}

pub struct Listing<'a> {
    pub worker: &'a Worker,
    pub options: &'a Options,
    pub models: &'a ModelCache,
    pub choice: &'a ModelChoice,
}

impl Listing<'_> {
    pub fn run(&self, folder: &Path, saved: &LatestWork) -> Result<()> {
        let home = &self.options.home;
        let corpus = Corpus::open(&[folder], self.options)?;
        let paths = corpus.paths();
        self.worker.send(Event::Folder(FolderEvent::Listed(
            folder.to_owned(),
            corpus,
        )));

        let mut cached = SummaryCache::load(home, folder, self.choice);
        let earlier = std::mem::take(&mut cached.summaries);
        let entries: Vec<Entry> = paths
            .into_iter()
            .map(|path| entry(saved.saved_path(&path, home), path))
            .collect();
        let summarize = |entry: &Entry| match earlier.get(&entry.stamp) {
            Some(summary) => Ok(summary.clone()),
            None => Ok(summary_of(&self.open(&entry.latest)?)),
        };
        for batch in entries.chunks(READ_AT_ONCE) {
            let summaries = batch.par_iter().map(summarize).collect();
            self.report(batch, summaries, &mut cached)?;
        }
        cached.store();

        let mut untagged = entries;
        untagged.retain(|entry| {
            let summary = cached.summaries.get(&entry.stamp);
            summary.is_some_and(|summary| summary.expected_errors().is_none())
        });
        // The tagging uses a single thread, so that work on the open file does not wait.
        let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
        for batch in untagged.chunks(TAGGED_AT_ONCE) {
            // A model that cannot be read is reported when the open file is tagged, so it is not reported here.
            if self
                .models
                .get(self.choice.for_language(Default::default()))
                .is_err()
            {
                break;
            }
            let tagged_summary = |entry: &Entry| {
                let mut recording = self.open(&entry.latest)?;
                recording.detect_if_untagged(self.choice, self.models, &self.worker.progress)?;
                Ok(summary_of(&recording))
            };
            let summaries = pool.install(|| batch.iter().map(tagged_summary).collect());
            self.report(batch, summaries, &mut cached)?;
            cached.store();
        }
        Ok(())
    }

    /// Opens a file without its audio, since measuring a whole folder would take long. Its warnings show when a person
    /// opens it.
    fn open(&self, path: &Path) -> Result<Recording> {
        let options = Options {
            audio: AudioChoice::None,
            ..self.options.clone()
        };
        Recording::open(path, &options)
    }

    fn report(
        &self,
        batch: &[Entry],
        summaries: Vec<Result<Summary>>,
        cached: &mut SummaryCache,
    ) -> Result<()> {
        self.worker.progress.advance(batch.len())?;
        let mut found = HashMap::new();
        for (entry, summary) in batch.iter().zip(summaries) {
            if let Ok(summary) = &summary {
                cached
                    .summaries
                    .insert(entry.stamp.clone(), summary.clone());
            }
            found.insert(
                entry.listed.clone(),
                summary.map_err(|error| format!("{error:#}")),
            );
        }
        self.worker
            .send(Event::Folder(FolderEvent::Summarized(found)));
        Ok(())
    }
}

fn entry(latest: PathBuf, listed: PathBuf) -> Entry {
    let companions = juncture_core::stamp_of_companions(&latest, &Default::default());
    Entry {
        stamp: format!("{latest:?} {} {companions}", files::stamp(&latest)),
        listed,
        latest,
    }
}

fn summary_of(recording: &Recording) -> Summary {
    Summary::new(recording.transcript(), Tally::new(recording.transcript()))
}
