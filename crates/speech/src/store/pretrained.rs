//! One pretrained model: where its files lie, whether they are the right ones, and fetching them.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use juncture_base::Progress;
use juncture_learn::weights::Weights;

use super::download::Downloader;
use super::pinned::Pinned;

pub const WEIGHTS: &str = "model.safetensors";
pub const VOCABULARY: &str = "vocab.json";
const HUGGING_FACE: &str = "https://huggingface.co";

#[derive(Debug, PartialEq)]
pub struct Pretrained {
    /// The model's name on Hugging Face.
    pub name: &'static str,
    /// The commit that its files are taken from.
    pub(super) revision: &'static str,
    /// The model's files, in the order in which they are downloaded.
    pub(super) files: [Pinned; 2],
}

/// The folder that `JUNCTURE_MODELS` names, or else one in `home`.
pub fn models_folder(home: &Path) -> PathBuf {
    match std::env::var_os("JUNCTURE_MODELS") {
        Some(folder) => PathBuf::from(folder),
        None => home.join("models"),
    }
}

/// The folder in which Hugging Face's own tools keep models.
fn hugging_face_cache() -> PathBuf {
    let named = |variable: &str| std::env::var_os(variable).map(PathBuf::from);
    let caches = named("XDG_CACHE_HOME")
        .unwrap_or_else(|| std::env::home_dir().unwrap_or_default().join(".cache"));
    let home = named("HF_HOME").unwrap_or_else(|| caches.join("huggingface"));
    named("HF_HUB_CACHE").unwrap_or_else(|| home.join("hub"))
}

impl Pretrained {
    /// Its name without that of its owner.
    pub fn short_name(&self) -> &'static str {
        self.name.rsplit('/').next().unwrap_or(self.name)
    }

    pub fn folder(&self, models: &Path) -> PathBuf {
        models.join(self.short_name())
    }

    pub fn megabytes(&self) -> u64 {
        let bytes: u64 = self.files.iter().map(|file| file.bytes).sum();
        bytes.div_ceil(1_000_000)
    }

    /// Whether all of its files are there, and are the right ones.
    pub fn is_in(&self, models: &Path) -> bool {
        let folder = self.folder(models);
        self.files.iter().all(|file| file.is_in(&folder))
    }

    /// A file that has the name of one of the model's, and other content.
    pub fn bad_file(&self, models: &Path) -> Option<PathBuf> {
        let folder = self.folder(models);
        let is_bad = |file: &&Pinned| folder.join(file.name).exists() && !file.is_in(&folder);
        let bad = self.files.iter().find(is_bad)?;
        Some(folder.join(bad.name))
    }

    /// Tells the user how to get the model by hand.
    pub fn directions(&self, models: &Path) -> String {
        format!(
            "put {WEIGHTS} and {VOCABULARY} from {HUGGING_FACE}/{} in {}",
            self.name,
            self.folder(models).display()
        )
    }

    /// Reads the model's vocabulary. An error names the file.
    pub(crate) fn vocabulary<T>(&self, models: &Path, parse: fn(&[u8]) -> Result<T>) -> Result<T> {
        let path = self.folder(models).join(VOCABULARY);
        let read = || parse(&std::fs::read(&path)?);
        read().with_context(|| path.display().to_string())
    }

    /// Builds the model's network. An error names the file.
    pub(crate) fn network<T>(&self, models: &Path, build: fn(&Weights) -> Result<T>) -> Result<T> {
        let path = self.folder(models).join(WEIGHTS);
        Weights::open(&path)
            .and_then(|weights| build(&weights))
            .with_context(|| path.display().to_string())
    }

    /// Downloads the files that are missing or bad, from `HF_ENDPOINT` if that names a mirror. Those that Hugging
    /// Face's own tools have downloaded are copied instead.
    pub fn fetch(&self, models: &Path, progress: &Progress) -> Result<()> {
        let hub = std::env::var("HF_ENDPOINT").unwrap_or_else(|_| HUGGING_FACE.to_owned());
        self.fetch_from(
            &hub,
            &hugging_face_cache(),
            &Downloader::new(),
            models,
            progress,
        )
    }

    pub(super) fn fetch_from(
        &self,
        hub: &str,
        cache: &Path,
        downloader: &Downloader,
        models: &Path,
        progress: &Progress,
    ) -> Result<()> {
        let hub = hub.trim_end_matches('/');
        let folder = self.folder(models);
        let cached = cache.join(format!(
            "models--{}/snapshots",
            self.name.replace('/', "--")
        ));
        let snapshots = Vec::from_iter(cached.read_dir().into_iter().flatten().flatten());
        for file in self.files.iter().filter(|file| !file.is_in(&folder)) {
            // A mirror may serve only the main branch. The checksum holds either way.
            let urls = [self.revision, "main"]
                .map(|revision| format!("{hub}/{}/resolve/{revision}/{}", self.name, file.name));
            let copies = Vec::from_iter(
                snapshots
                    .iter()
                    .map(|snapshot| snapshot.path().join(file.name)),
            );
            let saved = downloader.save(&copies, &urls, file, &folder, progress);
            saved.with_context(|| {
                format!(
                    "cannot download {} of {} (to work offline, {})",
                    file.name,
                    self.name,
                    self.directions(models)
                )
            })?;
        }
        Ok(())
    }
}
