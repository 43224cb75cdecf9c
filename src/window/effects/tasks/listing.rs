//! Listing a folder, and finding how far each file has come.
//!
//! The names come at once, then what the files say, and last what the model expects of the untagged ones.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use anyhow::Result;
use juncture_base::{Progress, files};
use juncture_core::recording;
use juncture_core::study::{Cache, stamp};
use juncture_detect::Model;
use juncture_editor::message::{Event, FolderEvent};
use juncture_editor::state::{SavedProjects, Summary, Tally};
use juncture_formats::Choices;
use rayon::prelude::*;

use super::model_cache::ModelCache;
use super::shelf::latest;
use crate::window::effects::threads::Worker;

/// So many files are read, or tagged, between two reports.
const READ_AT_ONCE: usize = 250;
const TAGGED_AT_ONCE: usize = 10;

/// The summaries of a folder by the stamps of their files, so that an unchanged file is not read again.
struct Known {
    cache: Cache,
    key: String,
    summaries: HashMap<String, Summary>,
}

impl Known {
    fn load(home: &Path, folder: &Path, model: &str) -> Self {
        let cache = Cache::new(home);
        let folder = files::resolved(folder);
        let key = format!(
            "summaries {} {model} {}",
            folder.display(),
            stamp(Path::new(model))
        );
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
    /// The file that holds the latest work on it.
    latest: PathBuf,
    stamp: String,
}

pub struct Listing<'a> {
    pub worker: &'a Worker,
    pub home: &'a Path,
    pub models: &'a ModelCache,
    pub model: &'a str,
}

impl Listing<'_> {
    pub fn run(&self, folder: &Path, projects: &SavedProjects) -> Result<()> {
        let paths = recording::transcripts_in(folder)?;
        let listed = FolderEvent::Listed(folder.to_owned(), paths.clone());
        self.worker.send(Event::Folder(listed));

        let mut known = Known::load(self.home, folder, self.model);
        let earlier = std::mem::take(&mut known.summaries);
        let entries: Vec<Entry> = paths
            .into_iter()
            .map(|path| entry(path, projects))
            .collect();
        let summarize = |entry: &Entry| match earlier.get(&entry.stamp) {
            Some(summary) => Ok(summary.clone()),
            None => summary_of(&entry.latest, None),
        };
        for batch in entries.chunks(READ_AT_ONCE) {
            let summaries = batch.par_iter().map(summarize).collect();
            self.report(batch, summaries, &mut known)?;
        }
        known.store();

        let mut untagged = entries;
        untagged.retain(|entry| {
            let summary = known.summaries.get(&entry.stamp);
            summary.is_some_and(|summary| summary.expected_errors().is_none())
        });
        // One thread does it, so that the open file does not wait.
        let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
        for batch in untagged.chunks(TAGGED_AT_ONCE) {
            // A model that cannot be read says so when the open file is tagged.
            let Ok(model) = self.models.get(self.model) else {
                break;
            };
            let tagging = Some((&*model, &*self.worker.progress));
            let summaries = pool.install(|| {
                batch
                    .iter()
                    .map(|entry| summary_of(&entry.latest, tagging))
                    .collect()
            });
            self.report(batch, summaries, &mut known)?;
            known.store();
        }
        Ok(())
    }

    fn report(
        &self,
        batch: &[Entry],
        summaries: Vec<Result<Summary>>,
        known: &mut Known,
    ) -> Result<()> {
        self.worker.progress.advance(batch.len())?;
        let mut found = HashMap::new();
        for (entry, summary) in batch.iter().zip(summaries) {
            if let Ok(summary) = &summary {
                known.summaries.insert(entry.stamp.clone(), summary.clone());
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

fn entry(listed: PathBuf, projects: &SavedProjects) -> Entry {
    let latest = latest(projects, &listed);
    Entry {
        stamp: format!("{} {}", latest.display(), stamp(&latest)),
        listed,
        latest,
    }
}

/// With a model, the words are tagged first, without their audio.
fn summary_of(path: &Path, tagging: Option<(&Model, &Progress)>) -> Result<Summary> {
    let mut transcript =
        juncture_formats::read(path, &Choices::default(), &mut Vec::new())?.transcript;
    if let Some((model, progress)) = tagging {
        model.detect(&mut transcript, None, progress)?;
    }
    Ok(Summary::new(&transcript, Tally::new(&transcript)))
}
