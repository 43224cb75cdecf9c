//! The update without a window: messages go in, and the state and the effects are looked at.

mod aiming;
mod jobs;
mod opening;
mod playback;
mod quitting;
mod speakers;
mod speech;
mod typing;

use std::path::PathBuf;

use anyhow::anyhow;
use juncture_formats::{Format, parse};
use juncture_transcript::{
    Correction, FillerType, Heard, Probs, Speaker, SuType, Transcript, WordId,
};

use crate::command::{Answer, Command, File, Model, Recorder, Sound, Speakers};
use crate::effect::{Effect, Task};
use crate::harness::EditorHarness;
use crate::message::{Contents, Event, FileEvent, LiveEvent, Message, ModelEvent, Opened, Saved};
use crate::state::{
    Dialog, Edit, JobId, JobKind, Motion, OpenRequest, Project, Purpose, SettingChange,
    SpeakerChange, SpeakerProbs, SpeechWork,
};

fn tagged() -> EditorHarness {
    EditorHarness::open(parse("we went home /"))
}

fn untagged() -> EditorHarness {
    let mut transcript = parse("well we went home /");
    transcript.clear_tags(|_| true);
    EditorHarness::open(transcript)
}

/// Each speaker's name and words.
fn speakers_of(harness: &EditorHarness) -> Vec<String> {
    let speakers = harness.editor().transcript().speakers.iter();
    let line = |speaker: &Speaker| {
        let words: Vec<&str> = speaker
            .words
            .iter()
            .map(|word| word.text.as_str())
            .collect();
        format!("{}: {}", speaker.name, words.join(" "))
    };
    speakers.map(line).collect()
}
