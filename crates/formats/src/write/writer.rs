//! What a writer is, and what it is given.

use std::path::{Path, PathBuf};

use anyhow::Result;
use juncture_transcript::spelling::running_text;
use juncture_transcript::{Original, Transcript};

use super::page::PageSound;
use crate::choices::Choices;
use crate::conventions::with_conventions_of;
use crate::names::label;
use crate::own_tiers::OwnTier;
use crate::users_tiers;

pub struct Writer {
    /// Its name for `--to`.
    pub flag: &'static str,
    pub name: &'static str,
    pub extension: &'static str,
    pub write: fn(&Output) -> Result<Vec<u8>>,
}

/// The sound that goes with a transcript.
#[derive(Clone, Copy, Default)]
pub struct LinkedAudio<'a> {
    pub files: &'a [PathBuf],
    /// Its length, if it has been opened.
    pub seconds: Option<f64>,
    pub for_a_page: Option<&'a PageSound>,
}

pub struct Output<'a> {
    pub transcript: &'a Transcript,
    pub audio: LinkedAudio<'a>,
    /// Where the file will lie.
    pub path: &'a Path,
    pub has_line_numbers: bool,
}

impl Output<'_> {
    /// Juncture's tiers, beside those of the user's. `original` is the file that they go into, if the words came from it.
    pub(super) fn own_tiers(
        &self,
        users_names: &[&str],
        original: Option<&Original>,
    ) -> Result<Vec<OwnTier>> {
        // The user's tiers are read as they will be when the file is opened.
        let choices = match original {
            Some(_) => with_conventions_of(self.path, &Choices::default())?.0,
            None => Choices::default(),
        };
        users_tiers::own_tiers(self.transcript, users_names, original, &choices)
    }

    /// The name that the transcript gives its recording, or else that of the file.
    pub(super) fn recording(&self) -> String {
        if self.transcript.recording.is_empty() {
            let stem = self.path.file_stem().unwrap_or_default();
            stem.to_string_lossy().into_owned()
        } else {
            self.transcript.recording.clone()
        }
    }

    /// The speakers' names for the head of a line. One that would not be read back as a name gets a number before it.
    pub(super) fn line_labels(&self) -> Vec<String> {
        let mut labels = Vec::new();
        for (speaker, number) in self.transcript.speakers.iter().zip(1..) {
            let name = speaker
                .name
                .replace(|c: char| c.is_control() || ":：".contains(c), " ");
            let name = name.trim();
            let reads_back = label(&format!("{name}: yes")).is_some_and(|label| label.name == name);
            labels.push(if reads_back {
                name.to_owned()
            } else {
                format!("Speaker {number} {name}").trim_end().to_owned()
            });
        }
        labels
    }
}

/// The words that `clean_words` or `verbatim_words` give, as one text.
pub(super) fn joined(words: Vec<(usize, String)>) -> String {
    running_text(words.iter().map(|(_, text)| text.as_str()))
}
