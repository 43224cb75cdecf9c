//! Where the latest work on a transcript is: in a window, in a saved project, or in the transcript itself.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::Result;
use juncture_base::files;
use juncture_formats::project;
use juncture_transcript::Transcript;

use crate::corpus::outranks;
use crate::options::Options;
use crate::recording::Recording;

/// For each transcript, the project that was saved for it. Both paths are absolute.
pub type SavedProjects = BTreeMap<PathBuf, PathBuf>;

/// What a window knows beyond the files of a folder.
#[derive(Clone, Default)]
pub struct LatestWork {
    pub projects: SavedProjects,
    pub open: Option<OpenFile>,
}

/// The recording that a window is editing.
#[derive(Clone)]
pub struct OpenFile {
    /// The transcript or project that was opened.
    pub path: PathBuf,
    /// Where its work is saved.
    pub project: PathBuf,
    pub transcript: Arc<Transcript>,
    pub audio_paths: Vec<PathBuf>,
}

impl OpenFile {
    /// Whether the file at `path` is this recording's transcript or project.
    pub fn stands_for(&self, path: &Path) -> bool {
        let path = files::resolved(path);
        path == files::resolved(&self.project)
            || files::same_stem(&path, &files::resolved(&self.path))
    }

    /// The work is said to come from the project, since the transcript's file does not hold it.
    pub fn recording(&self, options: &Options) -> Recording {
        let transcript = Transcript::clone(&self.transcript);
        Recording::from_transcript(&self.project, transcript, self.audio_paths.clone(), options)
    }
}

impl LatestWork {
    /// The project that was saved for a transcript: where it was last saved, or beside it.
    pub fn project_of(&self, transcript: &Path, home: &Path) -> Option<PathBuf> {
        let known = self.projects.get(&files::resolved(transcript));
        if let Some(known) = known.filter(|known| known.is_file()) {
            return Some(known.clone());
        }
        let beside = transcript.with_extension(project::EXTENSION);
        let counts =
            beside.is_file() && (beside == transcript || !outranks(transcript, &beside, home));
        counts.then_some(beside)
    }

    /// The file that holds the latest saved work on a transcript.
    pub fn saved_path(&self, transcript: &Path, home: &Path) -> PathBuf {
        self.project_of(transcript, home)
            .unwrap_or_else(|| transcript.to_owned())
    }

    /// The open file as it is in the window, and any other as its saved project has it.
    pub fn open(&self, transcript: &Path, options: &Options) -> Result<Recording> {
        match &self.open {
            Some(open) if open.stands_for(transcript) => Ok(open.recording(options)),
            _ => Recording::open(self.saved_path(transcript, &options.home), options),
        }
    }
}
