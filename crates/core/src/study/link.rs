//! What the cache knows of the transcript at one path: its content, and which audio goes with it.
//!
//! Surveys are keyed by content. A link finds that key without parsing the transcript or reading the audio.

use std::path::{Path, PathBuf};

use anyhow::Result;
use juncture_base::files;
use juncture_formats::Document;
use serde::{Deserialize, Serialize};

use super::cache::{Parts, digest, stamp};
use crate::recording;

#[derive(Serialize, Deserialize)]
pub struct Link {
    content: u128,
    audio: Vec<AudioFile>,
    /// What the search for audio starts from, and what it found. Audio may have been added since.
    media: Vec<String>,
    speakers: Vec<String>,
    found: Vec<PathBuf>,
    /// The warnings that reading gave.
    pub notes: Vec<String>,
}

#[derive(Serialize, Deserialize)]
struct AudioFile {
    path: PathBuf,
    stamp: String,
    /// It is `None` if the file cannot be read.
    content: Option<u128>,
}

impl Link {
    /// The path counts as it was given too, since the notes and the audio's paths are spelled by it.
    pub fn key(path: &Path, settings: &str) -> String {
        format!("link {path:?} {:?} {settings}", files::resolved(path))
    }

    /// Audio that has not changed since the `old` link is not read again.
    pub fn new(
        path: &Path,
        content: u128,
        document: &Document,
        old: Option<&Self>,
        notes: &[String],
    ) -> Self {
        let mut audio = Vec::new();
        for path in &document.audio {
            let stamp = stamp(path);
            let mut known = old.iter().flat_map(|old| &old.audio);
            let content = match known.find(|known| known.path == *path && known.stamp == stamp) {
                Some(known) => known.content,
                None => digest(path).ok(),
            };
            audio.push(AudioFile {
                path: path.clone(),
                stamp,
                content,
            });
        }
        let speakers = document.transcript.speaker_names();
        Self {
            content,
            audio,
            found: recording::find_audio(path, &document.media, &speakers),
            media: document.media.clone(),
            speakers,
            notes: notes.to_vec(),
        }
    }

    pub fn read(mut parts: Parts) -> Result<Self> {
        Ok(postcard::from_bytes(&parts.read_next()?)?)
    }

    pub fn to_parts(&self) -> Result<Vec<Vec<u8>>> {
        Ok(vec![postcard::to_stdvec(self)?])
    }

    pub fn still_holds(&self, path: &Path, content: u128) -> bool {
        self.content == content
            && self
                .audio
                .iter()
                .all(|audio| audio.stamp == stamp(&audio.path))
            && self.found == recording::find_audio(path, &self.media, &self.speakers)
    }

    /// The name counts, since a reader may take the format or the speaker from it.
    pub fn survey_key(&self, path: &Path, settings: &str) -> String {
        let audio: Vec<Option<u128>> = self.audio.iter().map(|audio| audio.content).collect();
        format!(
            "survey {:?} {} {audio:?} {settings}",
            path.file_name(),
            self.content
        )
    }

    pub fn audio_paths(&self) -> Vec<PathBuf> {
        self.audio.iter().map(|audio| audio.path.clone()).collect()
    }
}
