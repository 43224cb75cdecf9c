//! The update without a window: messages go in, and the state and the effects are looked at.

mod jobs;
mod playback;
mod quitting;
mod speakers;
mod speech;

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::anyhow;
use juncture_audio::Audio;
use juncture_formats::{Format, parse, unparse};
use juncture_transcript::{
    Correction, FillerType, Heard, Probs, Speaker, SuType, Transcript, WordId,
};

use super::update;
use crate::command::{Answer, Command, File, Model, Recorder, Sound, Speakers};
use crate::effect::{Effect, Task};
use crate::message::{
    Event, FileEvent, LiveEvent, Measurement, Message, ModelEvent, Opened, Saved,
};
use crate::state::{
    Dialog, Edit, JobId, JobKind, Motion, Project, Purpose, Recasting, Request, Session,
    SettingChange, SpeakerProbs, SpeechWork, State,
};

struct Desk {
    state: State,
    /// The effects of the last message.
    effects: Vec<Effect>,
}

impl Desk {
    fn with(transcript: Transcript) -> Self {
        let mut desk = Self {
            state: State::default(),
            effects: Vec::new(),
        };
        desk.event(Event::File(FileEvent::Opened(Box::new(Opened {
            source: "talk.txt".into(),
            transcript,
            ..Opened::default()
        }))));
        desk
    }

    fn tagged() -> Self {
        Self::with(parse("we went home /"))
    }

    fn untagged() -> Self {
        let mut transcript = parse("well we went home /");
        transcript.clear_tags(|_| true);
        Self::with(transcript)
    }

    fn send(&mut self, message: Message) {
        self.effects = update(&mut self.state, message);
    }

    fn event(&mut self, event: Event) {
        self.send(Message::Event(event));
    }

    fn command(&mut self, command: Command) {
        self.send(Message::Command(command));
    }

    fn edit(&mut self, edit: Edit) {
        self.command(Command::Edit(edit));
    }

    fn file(&mut self, command: File) {
        self.command(Command::File(command));
    }

    fn session(&self) -> &Session {
        self.state.session.as_ref().unwrap()
    }

    fn text(&self) -> String {
        unparse(self.session().editor.transcript())
    }

    /// The job of this kind that the last message started.
    fn started(&self, kind: JobKind) -> Option<JobId> {
        self.effects.iter().find_map(|effect| match effect {
            Effect::Start(id, task) if task.kind() == kind => Some(*id),
            _ => None,
        })
    }

    fn closes(&self) -> bool {
        let mut effects = self.effects.iter();
        effects.any(|effect| matches!(effect, Effect::CloseWindow))
    }

    fn start_export(&mut self) -> JobId {
        let purpose = Purpose::Export(Format::named("textgrid").unwrap());
        self.file(File::Picked(purpose, vec!["out".into()]));
        self.started(JobKind::Export).unwrap()
    }

    /// A detection that finds a discourse marker at one word, and nothing else.
    fn detect_marker_at(&mut self, index: usize) {
        let mut probs = vec![Probs::default(); self.session().editor.tally().words];
        probs[index].filler[FillerType::DiscourseMarker as usize] = 0.9;
        self.event(Event::Model(ModelEvent::Detected {
            wording: self.session().wording(),
            speakers: vec![SpeakerProbs { first: 0, probs }],
        }));
    }

    fn give_audio(&mut self) {
        let audio = Arc::new(Audio::synthetic(8000, 1, 5.0, |_, _| 0.0));
        self.event(Event::Measured(Measurement::Audio(audio)));
    }
}

/// Each speaker's name and words.
fn cast_of(desk: &Desk) -> Vec<String> {
    let speakers = desk.session().editor.transcript().speakers.iter();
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
