//! What detection and the other jobs bring, and how it goes with the corrections.

use super::*;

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
        word.set_timing(juncture_transcript::Timing::Unknown);
    }
    let mut desk = Desk::with(transcript.clone());
    desk.give_audio();
    desk.command(Command::Model(Model::Speech(SpeechWork::Listen)));
    assert_eq!(desk.started(JobKind::Speech), None);
    assert!(desk.state.status.contains("align them to the audio first"));

    for word in transcript.words_mut() {
        word.set_timing(juncture_transcript::Timing::Given);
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
    desk.send(Message::FromJob(
        preview,
        Event::Note(crate::state::Note::NoTimes),
    ));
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
