//! The update without a window: messages go in, and the state and the effects are looked at.

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::anyhow;

use super::update;
use crate::app::command::{Answer, Command, File, Model, Recorder, Sound, Speakers};
use crate::app::effect::{Effect, Task};
use crate::app::message::{
    Event, FileEvent, LiveEvent, Measurement, Message, ModelEvent, Opened, Saved,
};
use crate::app::state::{
    Dialog, Edit, JobId, JobKind, Motion, Project, Purpose, Recasting, Request, Session,
    SettingChange, SpeakerProbs, SpeechWork, State,
};
use crate::audio::Audio;
use crate::formats::{Format, parse, unparse};
use crate::transcript::{
    Correction, FillerType, Heard, Probs, Speaker, SuType, Transcript, WordId,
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

fn dialogue() -> Desk {
    Desk::with(parse("A: we went home /\nB: did you /?\nC: yes /@"))
}

fn recast(desk: &mut Desk, recasting: Recasting) {
    desk.command(Command::Speakers(Speakers::Change(recasting)));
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

#[test]
fn speakers_are_renamed_swapped_merged_and_added_and_each_is_undone() {
    let mut desk = dialogue();
    let before = desk.session().editor.transcript().clone();
    recast(&mut desk, Recasting::Rename(0, "B".to_owned()));
    assert!(desk.state.status.contains("there is a speaker B already"));

    recast(&mut desk, Recasting::Rename(0, " Ann ".to_owned()));
    recast(&mut desk, Recasting::Swap(0, 1));
    assert_eq!(
        cast_of(&desk),
        ["Ann: did you", "B: we went home", "C: yes"]
    );
    recast(&mut desk, Recasting::Merge(0, 2));
    assert_eq!(cast_of(&desk), ["B: we went home", "C: did you yes"]);
    desk.edit(Edit::Select(WordId {
        speaker: 1,
        index: 2,
    }));
    desk.edit(Edit::Speaker("D".to_owned()));
    recast(&mut desk, Recasting::Stretch(0, 0.0..0.5, "D".to_owned()));
    let after = ["B: home", "C: did you", "D: we went yes"];
    assert_eq!(cast_of(&desk), after);

    for _ in 0..5 {
        desk.edit(Edit::Undo);
    }
    assert_eq!(*desk.session().editor.transcript(), before);
    for _ in 0..5 {
        desk.edit(Edit::Redo);
    }
    assert_eq!(cast_of(&desk), after);
}

#[test]
fn a_renamed_speaker_keeps_their_channel_and_their_records() {
    let mut transcript = parse("A: we went home /\nB: did you /?");
    let info = |name: &str, kind: &str| format!("SPKR-INFO r 1 <NA> <NA> <NA> {kind} {name} <NA>");
    transcript.rttm_records = vec![info("A", "child"), info("B", "adult_male")];
    let mut desk = Desk::with(transcript);
    let audio = Arc::new(Audio::synthetic(8000, 2, 5.0, |_, _| 0.0));
    desk.event(Event::Measured(Measurement::Audio(audio, Vec::new())));

    recast(&mut desk, Recasting::Rename(0, "Zoe Z".to_owned()));
    assert_eq!(desk.session().channels(), [Some(0), Some(1)]);
    let records = &desk.session().editor.transcript().rttm_records;
    assert_eq!(*records, [info("Zoe_Z", "child"), info("B", "adult_male")]);
    recast(&mut desk, Recasting::Stretch(1, 0.0..9.0, "C".to_owned()));
    assert_eq!(cast_of(&desk), ["Zoe Z: we went home", "C: did you"]);
    desk.edit(Edit::Undo);
    desk.edit(Edit::Select(WordId {
        speaker: 1,
        index: 0,
    }));
    desk.edit(Edit::Speaker("C".to_owned()));
    assert_eq!(desk.session().channels(), [Some(0), Some(1), Some(1)]);
    recast(&mut desk, Recasting::Merge(0, 1));
    assert_eq!(desk.session().editor.transcript().rttm_records.len(), 1);
}

#[test]
fn undoing_a_renaming_keeps_what_was_heard_and_set_since() {
    let mut desk = dialogue();
    recast(&mut desk, Recasting::Rename(0, "Ann".to_owned()));
    let mut listened = desk.session().editor.transcript().clone();
    listened.speakers[0].words[0].heard = Some(Heard {
        end: 1.0,
        question: 0.0,
        overlap: 0.0,
    });
    desk.event(Event::Model(ModelEvent::Listened(listened)));
    let pitch_range = Some([90.0, 300.0]);
    let name = "Ann".to_owned();
    desk.edit(Edit::Describe(
        0,
        Speaker {
            name,
            pitch_range,
            ..Speaker::default()
        },
    ));

    desk.edit(Edit::Undo);
    let speaker = &desk.session().editor.transcript().speakers[0];
    assert_eq!((&*speaker.name, speaker.pitch_range), ("A", pitch_range));
    assert!(speaker.words[0].heard.is_some());
}

#[test]
fn words_appear_while_they_are_recognized_and_one_undo_takes_all_back() {
    let mut nobody = Transcript::default();
    nobody.speaker_mut("A");
    let mut desk = Desk::with(nobody);
    desk.give_audio();
    desk.command(Command::Model(Model::Speech(SpeechWork::Transcribe(
        Default::default(),
    ))));
    let job = desk.started(JobKind::Transcribe).unwrap();

    let whole = parse("A: we went home /\nB: did you /?");
    for speaker in whole.speakers.iter().rev() {
        let words = speaker.words.clone();
        desk.send(Message::FromJob(
            job,
            Event::Model(ModelEvent::Recognized { channel: 0, words }),
        ));
    }
    desk.edit(Edit::Correct(Correction::Delete));
    assert_eq!(cast_of(&desk), ["A: we went home did you"]);
    assert!(desk.state.is_unsaved());

    desk.send(Message::FromJob(
        job,
        Event::Model(ModelEvent::Transcribed(whole)),
    ));
    desk.send(Message::JobEnded(job, Ok(())));
    desk.edit(Edit::Undo);
    assert_eq!(cast_of(&desk), ["A: "]);
    desk.edit(Edit::Redo);
    assert_eq!(cast_of(&desk), ["A: we went home", "B: did you"]);
}

#[test]
fn recording_asks_about_unsaved_work_shows_that_it_is_on_and_is_finished_before_quitting() {
    let mut desk = Desk::tagged();
    desk.edit(Edit::Region);
    desk.command(Command::Recorder(Recorder::Start));
    assert!(matches!(desk.state.dialogs[..], [Dialog::Unsaved]));
    assert_eq!(desk.started(JobKind::Record), None);
    desk.command(Command::Answer(Answer::Close));
    desk.file(File::Discard);
    let job = desk.started(JobKind::Record).unwrap();

    desk.send(Message::FromJob(
        job,
        Event::Live(LiveEvent::Began("take.wav".into())),
    ));
    assert!(desk.state.title().contains("Recording"));
    desk.file(File::Recover("other".into()));
    assert_eq!(desk.state.status, "stop the recording first");

    desk.file(File::Quit);
    assert!(matches!(desk.effects[..], [Effect::Stop(stopped)] if stopped == job));
    desk.send(Message::JobEnded(job, Ok(())));
    assert!(desk.closes());
}
