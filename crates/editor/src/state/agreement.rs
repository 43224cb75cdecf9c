//! Two annotators' folders, compared, and the third that their adjudication goes into.

use std::path::{Path, PathBuf};

use juncture_core::eval::{Confusion, Score};
use juncture_formats::project;

pub struct FileAgreement {
    /// The path inside the folders, without an extension.
    pub name: PathBuf,
    pub ours: PathBuf,
    pub theirs: PathBuf,
    /// The words on which both have decided something.
    pub words: usize,
    pub score: Score,
    /// The decisions that differ, if only in their type.
    pub differences: usize,
    /// The third folder has a project for it.
    pub is_adjudicated: bool,
}

impl FileAgreement {
    pub fn project_in(&self, folder: &Path) -> PathBuf {
        folder
            .join(&self.name)
            .with_added_extension(project::EXTENSION)
    }
}

/// The folders' paths are absolute.
#[derive(Default)]
pub struct Agreement {
    pub ours: PathBuf,
    pub theirs: PathBuf,
    pub third: Option<PathBuf>,
    pub files: Vec<FileAgreement>,
    pub total: Score,
    /// The commonest first.
    pub confusions: Vec<Confusion>,
    /// The files that could not be compared, each with the reason.
    pub left_out: Vec<String>,
}

impl Agreement {
    /// The file whose adjudication is saved at this path.
    pub fn place_of(&self, project: &Path) -> Option<usize> {
        let third = self.third.as_ref()?;
        self.files
            .iter()
            .position(|file| file.project_in(third) == project)
    }
}
