//! The file in which a window keeps its unsaved work, and finding such files after a crash.
//!
//! A recovery file is a project. Beside it lies an origin file, which its window keeps locked.

use std::fs::{File, TryLockError};
use std::io::{Read, Seek, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use juncture_base::{ContentHash, files};
use juncture_editor::effect::Unsaved;
use juncture_editor::state::RecoverableWork;
use juncture_formats::project;
use juncture_transcript::Transcript;
use serde::{Deserialize, Serialize};

const FOLDER: &str = "recovery";
const ORIGIN_EXTENSION: &str = "origin";
const ORIGIN_VERSION: u32 = 2;

/// Where the work came from, and where it is to be saved.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Origin {
    version: u32,
    pub source: PathBuf,
    pub project: PathBuf,
    /// The hash of the project as the window last read or wrote it.
    pub hash: Option<ContentHash>,
    /// Version 1 has the project's length and CRC-32 in place of the hash.
    #[serde(skip_serializing)]
    digest: Option<u64>,
}

impl Origin {
    fn migrated(mut self) -> Self {
        if let Some(digest) = self.digest.take()
            && let Ok(bytes) = std::fs::read(&self.project)
        {
            let mut crc = flate2::Crc::new();
            crc.update(&bytes);
            let is_unchanged = digest == u64::from(crc.amount()) << 32 | u64::from(crc.sum());
            self.hash = is_unchanged.then(|| ContentHash::of(&bytes));
        }
        self
    }
}

/// Whether another window holds the file's lock. If not, this takes the lock. On a drive without locks, no file is
/// held.
fn is_held(file: &File) -> bool {
    matches!(file.try_lock(), Err(TryLockError::WouldBlock))
}

/// The origin of the recovery file at `path`. It is `None` while a window holds the file, or if the file is gone.
pub fn origin_of(path: &Path) -> Option<Origin> {
    let origin = path.with_extension(ORIGIN_EXTENSION);
    let mut bytes = Vec::new();
    if let Ok(mut file) = File::options().read(true).write(true).open(origin) {
        if is_held(&file) {
            return None;
        }
        let _ = file.read_to_end(&mut bytes);
    }
    // The work is recovered even if its origin file is cut short or missing.
    let origin: Origin = serde_json::from_slice(&bytes).unwrap_or_default();
    path.is_file().then(|| origin.migrated())
}

/// The recovery files of windows that have stopped, the oldest first.
pub fn recoverable_work(home: &Path) -> Vec<RecoverableWork> {
    let mut recoverable_work = Vec::new();
    // The folder is not there until the first correction.
    for path in files::walk(&home.join(FOLDER)).unwrap_or_default() {
        if path.extension() == Some(project::EXTENSION.as_ref())
            && let Some(origin) = origin_of(&path)
            && let Ok(written) = path.metadata().and_then(|file| file.modified())
        {
            recoverable_work.push(RecoverableWork {
                path,
                source: origin.source,
                written,
            });
        }
    }
    recoverable_work.sort_by_key(|work| work.written);
    recoverable_work
}

/// Deletes a recovery file, unless another window has recovered it in the meantime.
pub fn delete_recovery_file(path: &Path) -> Result<()> {
    if origin_of(path).is_none() {
        return Ok(());
    }
    std::fs::remove_file(path).with_context(|| files::shown(path))?;
    // An origin file without its recovery file is never read, so failing to delete it does no harm.
    let _ = std::fs::remove_file(path.with_extension(ORIGIN_EXTENSION));
    Ok(())
}

pub struct RecoveryFile {
    path: PathBuf,
    /// The origin file, while it is locked.
    held: Option<File>,
    /// What the origin file says.
    written: Option<Origin>,
}

impl RecoveryFile {
    pub fn at(path: PathBuf) -> Self {
        Self {
            path,
            held: None,
            written: None,
        }
    }

    /// A recovery file with a new name. It is created when it is first written.
    pub fn fresh(home: &Path) -> Self {
        let name = format!("{}-{:016x}", std::process::id(), fastrand::u64(..));
        Self::at(
            home.join(FOLDER)
                .join(name)
                .with_extension(project::EXTENSION),
        )
    }

    pub fn write(&mut self, transcript: &Transcript, unsaved: &Unsaved) -> Result<()> {
        self.write_origin(Origin {
            version: ORIGIN_VERSION,
            source: files::resolved(&unsaved.source),
            project: files::resolved(&unsaved.project.path),
            hash: unsaved.project.hash,
            digest: None,
        })?;
        let text = project::write(transcript, &unsaved.audio_paths, &self.path)?;
        files::write_private(&self.path, text.as_bytes())
    }

    fn write_origin(&mut self, origin: Origin) -> Result<()> {
        if self.written.as_ref() == Some(&origin) {
            return Ok(());
        }
        let file = match self.held.take() {
            Some(file) => file,
            None => lock(&self.path.with_extension(ORIGIN_EXTENSION))?,
        };
        let file = self.held.insert(file);
        // JSON cannot hold a path that is not Unicode. The work is then kept without its origin.
        let text = serde_json::to_vec(&origin).unwrap_or_default();
        file.rewind()?;
        file.write_all(&text)?;
        file.set_len(text.len() as u64)?;
        self.written = Some(origin);
        Ok(())
    }

    pub fn clear(&mut self) {
        // A recovery file that cannot be deleted does no harm: it is offered once more.
        let _ = std::fs::remove_file(&self.path);
        self.held = None;
        self.written = None;
        let _ = std::fs::remove_file(self.path.with_extension(ORIGIN_EXTENSION));
    }
}

fn lock(path: &Path) -> Result<File> {
    files::create_private_folder(files::folder_of(path))?;
    let file = files::create_private()
        .open(path)
        .with_context(|| files::shown(path))?;
    ensure!(!is_held(&file), "another window has recovered this work");
    Ok(file)
}
