//! What a caller can say about how a recording is opened.

use std::path::PathBuf;

use juncture_base::files;
use juncture_formats::Choices;

/// How a recording is opened. The default leaves everything to Juncture.
#[derive(Clone, Debug)]
pub struct Options {
    pub audio: AudioChoice,
    /// Answers to what the transcript's file leaves open, such as which tiers hold the words.
    pub reading: Choices,
    /// Speakers by name, each with their channel from 0. Other speakers are seated by listening.
    pub channels: Vec<(String, usize)>,
    /// The language, which overrules that of the file and of its words.
    pub language: Option<crate::Language>,
    /// Juncture's own folder, which holds the cache and the record of the files that it wrote.
    pub home: PathBuf,
}

/// Which audio goes with a transcript.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum AudioChoice {
    /// What the transcript links, or else what lies beside it.
    #[default]
    Find,
    None,
    /// The channels of these files, side by side.
    Files(Vec<PathBuf>),
}

impl Default for Options {
    fn default() -> Self {
        Self::in_home(files::home())
    }
}

impl Options {
    pub fn in_home(home: PathBuf) -> Self {
        Self {
            audio: AudioChoice::Find,
            reading: Choices::default(),
            channels: Vec::new(),
            language: None,
            home,
        }
    }
}

impl AudioChoice {
    /// These files, or whatever is found if there are none.
    pub fn given(files: Vec<PathBuf>) -> Self {
        if files.is_empty() {
            Self::Find
        } else {
            Self::Files(files)
        }
    }
}
