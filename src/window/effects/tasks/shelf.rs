//! Reading the files of a work list.

use std::path::{Path, PathBuf};

use anyhow::Result;
use juncture_base::files::{resolved, same_stem};
use juncture_core::recording;
use juncture_editor::effect::Shelf;
use juncture_editor::state::SavedProjects;
use juncture_formats::{Choices, Document};
use juncture_transcript::Transcript;

use crate::window::effects::store::saved_project;

/// The file that holds the latest work on a transcript.
pub fn latest(projects: &SavedProjects, transcript: &Path) -> PathBuf {
    saved_project(projects, transcript).unwrap_or_else(|| transcript.to_owned())
}

/// A file's warnings are given when it is opened.
pub fn read_quietly(path: &Path) -> Result<Document> {
    recording::read(path, &[], &Choices::default(), &mut Vec::new())
}

pub trait ReadLatest {
    fn read(&self, path: &Path) -> Result<Document>;
}

impl ReadLatest for Shelf {
    fn read(&self, path: &Path) -> Result<Document> {
        match &self.open {
            Some(open) if same_stem(&resolved(&open.path), &resolved(path)) => Ok(Document {
                transcript: Transcript::clone(&open.transcript),
                audio: open.audio_paths.clone(),
                ..Document::default()
            }),
            _ => read_quietly(&latest(&self.projects, path)),
        }
    }
}

/// A file's path inside its folder, without the extension.
pub fn name_inside(folder: &Path, path: &Path) -> PathBuf {
    path.strip_prefix(folder).unwrap_or(path).with_extension("")
}
