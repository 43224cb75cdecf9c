//! The project on disk, guarded against other windows and other programs.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use anyhow::Result;
use juncture_base::{ContentHash, files};
use juncture_core::{Diagnostic, Output, ProjectLock};
use juncture_editor::effect::{SaveRequest, SaveTarget};
use juncture_editor::message::{FileEvent, Saved};
use juncture_editor::state::{Project, SettingChange};
use juncture_formats::project;

use crate::window::effects::target::{output_of, proposal};

const IN_OTHER_WINDOW: &str = "it is open in another window";

/// Holds the lock of the open project.
pub struct ProjectGuard {
    home: PathBuf,
    lock: Option<ProjectLock>,
}

impl ProjectGuard {
    pub fn new(home: &Path) -> Self {
        Self {
            home: home.to_owned(),
            lock: None,
        }
    }

    /// Takes a project for this window. Returns a warning if another window has it.
    pub fn take(&mut self, path: &Path) -> Option<String> {
        self.lock = ProjectLock::take(path, &self.home);
        let warning = format!(
            "{}: {IN_OTHER_WINDOW}; to save here, use Save as",
            files::shown(path)
        );
        self.lock.is_none().then_some(warning)
    }

    pub fn release(&mut self) {
        self.lock = None;
    }

    pub fn save(&mut self, saving: SaveRequest) -> Result<FileEvent> {
        let own = &saving.project.path;
        let elsewhere = match &saving.target {
            SaveTarget::Elsewhere(target)
                if files::resolved(&target.path) != files::resolved(own) =>
            {
                Some(target)
            }
            SaveTarget::Elsewhere(_) | SaveTarget::Project | SaveTarget::ProjectEvenIfChanged => {
                None
            }
        };
        let output = match elsewhere {
            Some(target) => output_of(target, &self.home).held(None),
            None => Output::new(own)
                .in_home(&self.home)
                .held(saving.project.hash)
                .forced(matches!(saving.target, SaveTarget::ProjectEvenIfChanged)),
        };
        let path = output.path();
        let text = project::write(&saving.transcript, &saving.audio_paths, path)?;
        let not_saved = |cause: String, can_overwrite: bool| {
            Ok(FileEvent::NotSaved {
                cause,
                can_overwrite,
            })
        };

        let mut new_lock = None;
        if elsewhere.is_some() || self.lock.is_none() {
            new_lock = ProjectLock::take(path, &self.home);
            if new_lock.is_none() {
                return not_saved(
                    format!("cannot save {}: {IN_OTHER_WINDOW}", files::shown(path)),
                    false,
                );
            }
        }
        if let Err(error) = output.write_transcript(&saving.transcript, text.as_bytes()) {
            return match (error.downcast_ref::<Diagnostic>(), elsewhere) {
                (Some(_), Some(target)) => Ok(FileEvent::Kept(proposal(target, error)?)),
                (Some(refusal), None) => not_saved(refusal.to_string(), true),
                (None, _) => not_saved(format!("{error:#}.\n{}", remedy(&error)), false),
            };
        }

        self.lock = new_lock.or(self.lock.take());
        Ok(FileEvent::Saved(Saved {
            project: Project {
                path: path.to_owned(),
                hash: Some(ContentHash::of(&text)),
            },
            corrections: saving.corrections,
            setting_to_store: setting_to_store(&saving.source, path),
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

/// The setting that lets a saved project be found again: through its transcript if it has one, and else as a recent
/// file.
fn setting_to_store(source: &Path, saved: &Path) -> SettingChange {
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
