//! What the cache knows of the transcript at one path: its content, and which audio goes with it.
//!
//! Surveys are keyed by content. This finds their key without parsing the transcript or reading the audio.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use anyhow::Result;
use juncture_base::ContentHash;
use juncture_base::files::{self, stamp};
use serde::{Deserialize, Serialize};

use super::cache::Parts;
use crate::media::find_audio;
use crate::recording::Recording;

/// Paths are kept as `OsString`, which can be stored even if it is not Unicode.
#[derive(Serialize, Deserialize)]
pub struct Inputs {
    content: ContentHash,
    audio: Vec<AudioFile>,
    /// What the search for audio starts from, and what it found. Audio may have been added since.
    links: Vec<Vec<String>>,
    speakers: Vec<String>,
    found: Vec<OsString>,
    /// The file that a project was made from, with its stamp. A change there gives a warning.
    source: Option<(OsString, String)>,
}

#[derive(Serialize, Deserialize)]
struct AudioFile {
    path: OsString,
    stamp: String,
    /// It is `None` if the file cannot be read.
    content: Option<ContentHash>,
}

impl Inputs {
    /// The path counts as it was given too, since the audio's paths are spelled by it.
    pub fn key(path: &Path, settings: &str) -> String {
        format!("inputs {path:?} {:?} {settings}", files::resolved(path))
    }

    /// Audio that has not changed since the `old` inputs were noted is not read again.
    pub fn new(recording: &Recording, content: ContentHash, old: Option<&Self>) -> Self {
        let mut audio = Vec::new();
        for path in recording.audio_paths() {
            let stamp = stamp(path);
            let mut known = old.iter().flat_map(|old| &old.audio);
            let content = match known.find(|known| known.path == **path && known.stamp == stamp) {
                Some(known) => known.content,
                None => ContentHash::of_file(path).ok(),
            };
            audio.push(AudioFile {
                path: path.into(),
                stamp,
                content,
            });
        }
        let speakers = recording.transcript().speaker_names();
        let found = find_audio(recording.path(), recording.links(), &speakers);
        let source = recording.transcript().source.as_ref();
        let source = source.filter(|source| source.hash != content);
        Self {
            content,
            audio,
            found: found.into_iter().map(OsString::from).collect(),
            links: recording.links().to_vec(),
            speakers,
            source: source.map(|source| (source.path.clone().into(), stamp(&source.path))),
        }
    }

    pub fn read(mut parts: Parts) -> Result<Self> {
        Ok(postcard::from_bytes(&parts.read_next()?)?)
    }

    pub fn to_parts(&self) -> Result<Vec<Vec<u8>>> {
        Ok(vec![postcard::to_stdvec(self)?])
    }

    pub fn still_hold(&self, path: &Path, content: ContentHash) -> bool {
        let is_unchanged = |path: &OsString, then: &String| stamp(path.as_ref()) == *then;
        self.content == content
            && self
                .audio
                .iter()
                .all(|audio| is_unchanged(&audio.path, &audio.stamp))
            && self
                .source
                .iter()
                .all(|(path, then)| is_unchanged(path, then))
            && self.found == find_audio(path, &self.links, &self.speakers)
    }

    /// The name counts, since a reader may take the format or the speaker from it.
    pub fn survey_key(&self, path: &Path, settings: &str) -> String {
        let audio: Vec<_> = self.audio.iter().map(|audio| audio.content).collect();
        format!(
            "survey {:?} {} {audio:?} {:?} {settings}",
            path.file_name(),
            self.content,
            self.source
        )
    }

    pub fn audio_paths(&self) -> Vec<PathBuf> {
        self.audio
            .iter()
            .map(|audio| PathBuf::from(&audio.path))
            .collect()
    }
}
