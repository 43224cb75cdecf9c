//! The project on disk, guarded against other windows and other programs.

use std::fs::{File, TryLockError};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use anyhow::Result;
use juncture_base::files;
use juncture_editor::effect::{SaveTarget, Saving};
use juncture_editor::message::{FileEvent, Saved};
use juncture_editor::state::{Project, SavedProjects, SettingChange};
use juncture_formats::project;
use juncture_learn::hash_text;

const IN_OTHER_WINDOW: &str = "it is open in another window";
const CHANGED: &str = "the file on disk holds work that was not opened here";

/// The project that was saved for a transcript: where it was last saved, or beside it.
pub fn saved_project(projects: &SavedProjects, transcript: &Path) -> Option<PathBuf> {
    if let Some(known) = projects.get(&files::resolved(transcript))
        && known.is_file()
    {
        return Some(known.clone());
    }
    let beside = transcript.with_extension(project::EXTENSION);
    beside.is_file().then_some(beside)
}

/// A file's checksum, or `None` if it cannot be read.
pub fn digest(path: &Path) -> Option<u64> {
    let bytes = std::fs::read(path).ok()?;
    Some(checksum(&bytes))
}

fn checksum(bytes: &[u8]) -> u64 {
    let mut crc = flate2::Crc::new();
    crc.update(bytes);
    u64::from(crc.amount()) << 32 | u64::from(crc.sum())
}

/// Holds the lock of the open project. The lock is a file of its own, since saving replaces the project's.
pub struct ProjectGuard {
    folder: PathBuf,
    lock: Option<File>,
}

struct InOtherWindow;

impl ProjectGuard {
    pub fn new(home: &Path) -> Self {
        Self {
            folder: home.join("locks"),
            lock: None,
        }
    }

    /// Takes a project for this window. Returns a warning if another window has it.
    pub fn take(&mut self, path: &Path) -> Option<String> {
        match self.try_lock(path) {
            Ok(lock) => {
                self.lock = lock;
                None
            }
            Err(InOtherWindow) => Some(format!(
                "{}: {IN_OTHER_WINDOW}; to save here, use Save as",
                path.display()
            )),
        }
    }

    pub fn release(&mut self) {
        self.lock = None;
    }

    /// It gives `None` where no lock can be made. The digest still guards the file then.
    fn try_lock(&self, path: &Path) -> Result<Option<File>, InOtherWindow> {
        let hash = hash_text(&files::resolved(path).to_string_lossy());
        let made = std::fs::create_dir_all(&self.folder)
            .and_then(|()| File::create(self.folder.join(format!("{hash:016x}"))));
        let Ok(file) = made else {
            return Ok(None);
        };
        match file.try_lock() {
            Err(TryLockError::WouldBlock) => Err(InOtherWindow),
            Ok(()) | Err(TryLockError::Error(_)) => Ok(Some(file)),
        }
    }

    pub fn save(&mut self, saving: Saving) -> Result<FileEvent> {
        let own = &saving.project.path;
        let path = match &saving.target {
            SaveTarget::Elsewhere(path) if files::resolved(path) != files::resolved(own) => path,
            SaveTarget::Elsewhere(_) | SaveTarget::Project | SaveTarget::ProjectEvenIfChanged => {
                own
            }
        };
        let moves = path != own;
        if moves {
            let inputs = saving.audio_paths.iter().chain([&saving.source]);
            files::spare(path, inputs.map(PathBuf::as_path))?;
        }
        let text = project::write(&saving.transcript, &saving.audio_paths, path)?;

        let refusal = |cause: &str, can_overwrite: bool| FileEvent::NotSaved {
            cause: format!("cannot save {}: {cause}", path.display()),
            can_overwrite,
        };
        let mut new_lock = None;
        if moves || self.lock.is_none() {
            match self.try_lock(path) {
                Ok(lock) => new_lock = lock,
                Err(InOtherWindow) => return Ok(refusal(IN_OTHER_WINDOW, false)),
            }
        }
        let may_overwrite = moves || matches!(saving.target, SaveTarget::ProjectEvenIfChanged);
        if !may_overwrite && has_changed(&saving.project) {
            return Ok(refusal(CHANGED, true));
        }
        if let Err(error) = files::write(path, text.as_bytes()) {
            return Ok(FileEvent::NotSaved {
                cause: format!("{error:#}.\n{}", remedy(&error)),
                can_overwrite: false,
            });
        }

        if moves || new_lock.is_some() {
            self.lock = new_lock;
        }
        Ok(FileEvent::Saved(Saved {
            project: Project {
                path: path.clone(),
                digest: Some(checksum(text.as_bytes())),
            },
            corrections: saving.corrections,
            reminder: reminder(&saving.source, path),
        }))
    }
}

/// What to do about a project that could not be written.
fn remedy(error: &anyhow::Error) -> &'static str {
    let kind = error
        .downcast_ref::<std::io::Error>()
        .map(std::io::Error::kind);
    match kind {
        Some(ErrorKind::StorageFull | ErrorKind::QuotaExceeded) => {
            "The disk is full. Make room on it and try again, or save on another disk"
        }
        Some(ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem) => {
            "The folder is read-only. Save in another one: Juncture will find your work there when you open the transcript"
        }
        _ => "Save under another name, or in another folder",
    }
}

/// Whether a file is there that this window has neither read nor written.
fn has_changed(project: &Project) -> bool {
    let on_disk = digest(&project.path);
    on_disk.is_some() && on_disk != project.digest
}

/// A transcript's project is found again through the transcript. Any other goes in the list of recent files.
fn reminder(source: &Path, saved: &Path) -> SettingChange {
    let transcript = files::resolved(source);
    let project = files::resolved(saved);
    if transcript.extension() == Some(project::EXTENSION.as_ref()) {
        SettingChange::Recent(vec![project])
    } else {
        SettingChange::Project {
            transcript,
            project,
        }
    }
}
