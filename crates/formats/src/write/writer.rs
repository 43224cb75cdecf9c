//! What a writer is, and what it is given.

use std::path::{Path, PathBuf};

use anyhow::Result;
use juncture_transcript::Transcript;

use crate::names::{SpeakerNames, is_name_like};

pub struct Writer {
    /// Its name for `--to`.
    pub flag: &'static str,
    pub name: &'static str,
    pub extension: &'static str,
    pub write: fn(&Output) -> Result<String>,
}

pub struct Output<'a> {
    pub transcript: &'a Transcript,
    pub audio: &'a [PathBuf],
    /// Where the text will lie.
    pub path: &'a Path,
}

impl Output<'_> {
    /// The name that the transcript gives its recording, or else that of the file.
    pub(super) fn recording(&self) -> String {
        if self.transcript.recording.is_empty() {
            let stem = self.path.file_stem().unwrap_or_default();
            stem.to_string_lossy().into_owned()
        } else {
            self.transcript.recording.clone()
        }
    }

    /// The speakers' names for the head of a line. One that would not be read back as a name gets a number.
    pub(super) fn line_labels(&self) -> Vec<String> {
        let mut labels = Vec::new();
        for (speaker, number) in self.transcript.speakers.iter().zip(1..) {
            let name = speaker
                .name
                .replace(':', " ")
                .replace(char::is_control, " ");
            let line = format!("{name}: yes");
            let cast = SpeakerNames::of([line.as_str(); 2].into_iter());
            let reads_back = cast
                .label(&line)
                .is_some_and(|label| label.name == name.trim());
            let is_plain = is_name_like(&name) || !name.contains(char::is_whitespace);
            labels.push(if reads_back && is_plain {
                name
            } else {
                format!("Speaker {number}")
            });
        }
        labels
    }
}

/// The words that `clean_words` or `verbatim_words` give, as one text.
pub(super) fn joined(words: Vec<(usize, String)>) -> String {
    let texts: Vec<String> = words.into_iter().map(|(_, text)| text).collect();
    texts.join(" ")
}
