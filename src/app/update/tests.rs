//! The update without a window: messages go in, and the state and the effects are looked at.

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::anyhow;

use super::update;
use crate::app::command::{Answer, Command, File, Model, Sound};
use crate::app::effect::{Effect, Task};
use crate::app::message::{Event, FileEvent, Measurement, Message, ModelEvent, Opened, Saved};
use crate::app::state::{
    Dialog, Edit, JobId, JobKind, Motion, Project, Purpose, Request, Session, SettingChange,
    SpeakerProbs, SpeechWork, State,
};
use crate::audio::Audio;
use crate::formats::{Format, parse, unparse};
use crate::transcript::{Correction, FillerType, Heard, Probs, SuType, Transcript};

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
        let purpose = Purpose::Export(Format::named("textgrid"));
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
        self.event(Event::Measured(Measurement::Audio(audio, Vec::new())));
    }
}

#[test]
fn detection_is_no_step_of_the_undo_history() {
    let mut desk = Desk::untagged();
    desk.detect_marker_at(0);
    desk.edit(Edit::Undo);
    assert_eq!(desk.state.status, "there is nothing to undo");
    assert_eq!(desk.text(), "{ well } we went home /");
    assert!(!desk.state.is_unsaved());
}

#[test]
fn undo_and_redo_reach_across_a_detection_and_keep_its_tags() {
    let mut desk = Desk::untagged();
    desk.detect_marker_at(0);
    desk.edit(Edit::Move(Motion::Word(3)));
    desk.edit(Edit::Su(SuType::Question));
    desk.edit(Edit::Undo);

    desk.detect_marker_at(1);
    desk.edit(Edit::Redo);
    assert_eq!(desk.text(), "well { we } went home /?");

    desk.detect_marker_at(2);
    desk.edit(Edit::Undo);
    assert_eq!(desk.text(), "well we { went } home /");
}

#[test]
fn a_detection_of_other_words_is_dropped_and_repeated() {
    let mut desk = Desk::untagged();
    let preview = desk.started(JobKind::Detect).unwrap();
    desk.send(Message::JobEnded(preview, Ok(())));
    desk.send(Message::Frame);
    let detection = desk.started(JobKind::Detect).unwrap();
    let wording = desk.session().wording();

    desk.edit(Edit::Correct(Correction::Delete));
    let speakers = vec![SpeakerProbs {
        first: 0,
        probs: vec![Probs::default(); 4],
    }];
    let stale = Event::Model(ModelEvent::Detected { wording, speakers });
    desk.send(Message::FromJob(detection, stale));
    desk.send(Message::JobEnded(detection, Ok(())));
    assert!(desk.session().editor.words(0)[0].probs.is_none());

    desk.send(Message::Frame);
    assert!(desk.started(JobKind::Detect).is_some());
}

#[test]
fn what_was_heard_outlives_corrections_and_is_work_to_save() {
    let mut transcript = parse("well we went home /");
    for word in transcript.words_mut() {
        word.estimated = true;
    }
    let mut desk = Desk::with(transcript.clone());
    desk.give_audio();
    desk.command(Command::Model(Model::Speech(SpeechWork::Listen)));
    assert_eq!(desk.started(JobKind::Speech), None);
    assert!(desk.state.status.contains("align them to the audio first"));

    for word in transcript.words_mut() {
        word.estimated = false;
    }
    let mut desk = Desk::with(transcript.clone());
    desk.give_audio();
    desk.command(Command::Model(Model::Speech(SpeechWork::Listen)));
    let job = desk.started(JobKind::Speech).unwrap();
    desk.edit(Edit::Correct(Correction::Delete));

    for (word, end) in transcript.words_mut().zip([1.0, 2.0, 3.0, 4.0]) {
        word.heard = Some(Heard {
            end,
            question: 0.0,
            overlap: 0.0,
        });
    }
    desk.send(Message::FromJob(
        job,
        Event::Model(ModelEvent::Listened(transcript)),
    ));
    assert!(desk.session().wants_detection);

    desk.edit(Edit::Undo);
    let words = desk.session().editor.words(0).iter();
    let ends: Vec<Option<f32>> = words
        .map(|word| word.heard.map(|heard| heard.end))
        .collect();
    assert_eq!(ends, [None, Some(2.0), Some(3.0), Some(4.0)]);
    assert!(desk.state.is_unsaved());
}

#[test]
fn a_failed_detection_is_reported_once_and_not_repeated() {
    let mut desk = Desk::untagged();
    let preview = desk.started(JobKind::Detect).unwrap();
    desk.send(Message::JobEnded(preview, Err(anyhow!("no such model"))));
    desk.send(Message::Frame);
    assert_eq!(desk.started(JobKind::Detect), None);
    assert!(matches!(&desk.state.dialogs[..], [Dialog::Error(text)] if text == "no such model"));
}

#[test]
fn cues_are_measured_again_when_words_change_but_not_when_tags_do() {
    let mut desk = Desk::tagged();
    desk.send(Message::Frame);
    let first = desk.started(JobKind::Cues).unwrap();
    desk.send(Message::JobEnded(first, Ok(())));

    desk.edit(Edit::Su(SuType::Question));
    desk.send(Message::Frame);
    assert_eq!(desk.started(JobKind::Cues), None);

    desk.edit(Edit::Correct(Correction::Retype("they".to_owned())));
    desk.send(Message::Frame);
    assert!(desk.started(JobKind::Cues).is_some());
}

#[test]
fn what_a_job_of_a_closed_session_sends_is_dropped() {
    let mut desk = Desk::untagged();
    let preview = desk.started(JobKind::Detect).unwrap();
    desk.event(Event::File(FileEvent::Opened(Box::default())));
    assert!(matches!(desk.effects[0], Effect::Stop(id) if id == preview));
    desk.send(Message::FromJob(preview, Event::Note("late".to_owned())));
    assert!(desk.state.notes.is_empty());
}

#[test]
fn each_correction_goes_to_the_recovery_file() {
    let mut desk = Desk::tagged();
    desk.edit(Edit::Su(SuType::Question));
    let [Effect::Keep { changes, unsaved }] = &desk.effects[..] else {
        panic!("the correction is not kept");
    };
    assert_eq!(changes.len(), 1);
    assert_eq!(unsaved.as_ref().unwrap().source, PathBuf::from("talk.txt"));
}

#[test]
fn no_correction_is_taken_while_another_file_opens() {
    let mut desk = Desk::tagged();
    let request = Request::new(vec!["other.txt".into()]);
    desk.event(Event::File(FileEvent::DemoUnpacked(request)));
    assert!(matches!(
        desk.effects[..],
        [Effect::Start(_, Task::Open(..))]
    ));
    desk.edit(Edit::Su(SuType::Question));
    assert!(!desk.state.is_unsaved());
}

#[test]
fn cancel_stops_an_export_without_an_error() {
    let mut desk = Desk::tagged();
    let export = desk.start_export();
    desk.command(Command::Model(Model::Cancel));
    assert!(matches!(desk.effects[..], [Effect::Stop(id)] if id == export));
    desk.send(Message::JobEnded(export, Err(anyhow!("cancelled"))));
    assert!(desk.state.dialogs.is_empty());
}

#[test]
fn quit_waits_for_every_export_and_adaptation() {
    let mut desk = Desk::tagged();
    let export = desk.start_export();
    desk.file(File::Picked(Purpose::Adapt, vec!["own.model".into()]));
    let adaptation = desk.started(JobKind::Adapt).unwrap();

    desk.file(File::Quit);
    assert!(!desk.closes());
    desk.send(Message::JobEnded(export, Ok(())));
    assert!(!desk.closes());
    assert!(matches!(desk.state.dialogs[..], [Dialog::WaitingToQuit]));
    desk.send(Message::JobEnded(adaptation, Ok(())));
    assert!(desk.closes());
}

#[test]
fn an_export_that_is_stopped_lets_quit_go_on_to_the_unsaved_work() {
    let mut desk = Desk::tagged();
    desk.edit(Edit::Su(SuType::Question));
    let export = desk.start_export();
    desk.file(File::Quit);
    desk.command(Command::Model(Model::Cancel));
    desk.send(Message::JobEnded(export, Err(anyhow!("cancelled"))));
    assert!(!desk.closes());
    assert!(matches!(desk.state.dialogs[..], [Dialog::Unsaved]));
}

#[test]
fn a_failed_export_calls_quit_off() {
    let mut desk = Desk::tagged();
    let export = desk.start_export();
    desk.file(File::Quit);
    desk.send(Message::JobEnded(export, Err(anyhow!("the disk is full"))));
    assert!(!desk.closes());
    assert!(matches!(desk.state.dialogs[..], [Dialog::Error(_)]));
}

fn report_saved(desk: &mut Desk) {
    desk.event(Event::File(FileEvent::Saved(Saved {
        project: Project::default(),
        corrections: desk.session().editor.revision().corrections,
        reminder: SettingChange::Recent(Vec::new()),
    })));
}

#[test]
fn quit_goes_on_only_once_the_work_is_saved() {
    let mut desk = Desk::tagged();
    desk.edit(Edit::Su(SuType::Question));
    desk.file(File::Quit);
    desk.command(Command::Answer(Answer::Close));
    desk.file(File::Save);
    assert!(matches!(desk.effects[..], [Effect::Save(_)]));
    report_saved(&mut desk);
    assert!(desk.closes());
}

#[test]
fn a_quit_that_was_called_off_does_not_follow_a_later_save() {
    let mut desk = Desk::tagged();
    desk.edit(Edit::Su(SuType::Question));
    desk.state.dialogs.push(Dialog::Speakers);
    desk.file(File::Quit);
    desk.command(Command::Answer(Answer::Close));
    desk.send(Message::Frame);
    report_saved(&mut desk);
    assert!(!desk.closes());
}

#[test]
fn a_change_of_speed_goes_on_from_the_cursor() {
    let mut desk = Desk::tagged();
    desk.give_audio();
    desk.command(Command::Sound(Sound::From(1.0)));
    desk.event(Event::Sound {
        cursor: Some(2.5),
        fault: None,
    });
    desk.command(Command::Sound(Sound::Slower));
    let [Effect::Play(playing)] = &desk.effects[..] else {
        panic!("nothing is played");
    };
    assert_eq!(playing.spans[0], 2.5..5.0);
    assert_eq!(playing.speed, 0.75);
}

#[test]
fn a_pause_selects_the_word_that_it_fell_on() {
    let mut desk = Desk::tagged();
    let last = &desk.session().editor.words(0)[2];
    desk.event(Event::Sound {
        cursor: Some((last.start + last.end) / 2.0),
        fault: None,
    });
    desk.command(Command::Sound(Sound::Onward));
    assert!(matches!(desk.effects[..], [Effect::StopPlaying]));
    assert_eq!(desk.session().editor.selected()[0].text, "home");
}
