//! Requests to open other files or to quit.

use std::path::PathBuf;

use juncture_formats::Choices;

/// Files to open together: a transcript or a project, its audio, or both.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct OpenRequest {
    pub files: Vec<PathBuf>,
    pub choices: Box<Choices>,
    /// Whether to open the transcript itself, even if a project was saved for it.
    pub original: bool,
    /// Whether the audio was just recorded, in which case it opens on the Presentation page.
    pub is_just_recorded: bool,
    pub is_the_demo: bool,
    pub adjudication: Option<Box<Adjudication>>,
}

/// How to adjudicate the request's file: a copy of it is compared with `theirs`, and saved as `project`.
#[derive(Clone, Debug, PartialEq)]
pub struct Adjudication {
    pub theirs: PathBuf,
    pub project: PathBuf,
}

impl OpenRequest {
    pub fn new(files: Vec<PathBuf>) -> Self {
        Self {
            files,
            ..Self::default()
        }
    }
}

/// Something that ends the session, and so has to wait while work is unsaved.
#[derive(Clone, Debug, PartialEq)]
pub enum ClosingAction {
    Open(OpenRequest),
    /// Opens the recovery file at this path.
    Recover(PathBuf),
    Record,
    Quit,
}
