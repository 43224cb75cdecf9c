//! The results of detection and the other jobs, and how they combine with a person's corrections.

use super::*;

/// Reports a detection that finds a discourse marker at one word, and nothing else.
fn detect_marker_at(harness: &mut EditorHarness, index: usize) {
    let mut probs = vec![Probs::default(); harness.editor().tally().words];
    probs[index].filler[FillerType::DiscourseMarker as usize] = 0.9;
    harness.event(Event::Model(ModelEvent::Detected {
        words_revision: harness.session().words_revision(),
        speakers: vec![SpeakerProbs { first: 0, probs }],
    }));
}

#[test]
fn detection_is_no_step_of_the_undo_history() {
    let mut harness = untagged();
    detect_marker_at(&mut harness, 0);
    harness.edit(Edit::Undo);
    assert_eq!(harness.state.status, "there is nothing to undo");
    assert_eq!(harness.text(), "{ well } we went home /");
    assert!(!harness.state.is_unsaved());
}

#[test]
fn undo_and_redo_reach_across_a_detection_and_keep_its_tags() {
    let mut harness = untagged();
    detect_marker_at(&mut harness, 0);
    harness.edit(Edit::Move(Motion::Word(3)));
    harness.edit(Edit::Su(SuType::Question));
    harness.edit(Edit::Undo);

    detect_marker_at(&mut harness, 1);
    harness.edit(Edit::Redo);
    assert_eq!(harness.text(), "well { we } went home /?");

    detect_marker_at(&mut harness, 2);
    harness.edit(Edit::Undo);
    assert_eq!(harness.text(), "well we { went } home /");
}

#[test]
fn a_detection_of_other_words_is_dropped_and_repeated() {
    let mut harness = untagged();
    let preview = harness.started(JobKind::Detect).unwrap();
    harness.send(Message::JobEnded(preview, Ok(())));
    harness.send(Message::Frame);
    let detection = harness.started(JobKind::Detect).unwrap();
    let words_revision = harness.session().words_revision();

    harness.edit(Edit::Correct(Correction::Delete));
    let speakers = vec![SpeakerProbs {
        first: 0,
        probs: vec![Probs::default(); 4],
    }];
    let stale = Event::Model(ModelEvent::Detected {
        words_revision,
        speakers,
    });
    harness.send(Message::FromJob(detection, stale));
    harness.send(Message::JobEnded(detection, Ok(())));
    assert!(harness.editor().words(0)[0].probs.is_none());

    harness.send(Message::Frame);
    assert!(harness.started(JobKind::Detect).is_some());
}

#[test]
fn what_was_heard_outlives_corrections_and_is_work_to_save() {
    let mut transcript = parse("well we went home /");
    for word in transcript.words_mut() {
        word.set_timing(juncture_transcript::Timing::Unknown);
    }
    let mut harness = EditorHarness::open(transcript.clone());
    harness.give_audio(5.0);
    harness.command(Command::Model(Model::Speech(SpeechWork::Listen)));
    assert_eq!(harness.started(JobKind::Speech), None);
    assert!(
        harness
            .state
            .status
            .contains("align them to the audio first")
    );

    for word in transcript.words_mut() {
        word.set_timing(juncture_transcript::Timing::Given);
    }
    let mut harness = EditorHarness::open(transcript.clone());
    harness.give_audio(5.0);
    harness.command(Command::Model(Model::Speech(SpeechWork::Listen)));
    let job = harness.started(JobKind::Speech).unwrap();
    harness.edit(Edit::Correct(Correction::Delete));

    for (word, end) in transcript.words_mut().zip([1.0, 2.0, 3.0, 4.0]) {
        word.heard = Some(Heard {
            end,
            question: 0.0,
            overlap: 0.0,
        });
    }
    harness.send(Message::FromJob(
        job,
        Event::Model(ModelEvent::Listened {
            listened: transcript,
            was_asked: true,
        }),
    ));
    assert!(harness.session().wants_detection);

    harness.edit(Edit::Undo);
    let words = harness.editor().words(0).iter();
    let ends: Vec<Option<f32>> = words
        .map(|word| word.heard.map(|heard| heard.end))
        .collect();
    assert_eq!(ends, [None, Some(2.0), Some(3.0), Some(4.0)]);
    assert!(harness.state.is_unsaved());
}

#[test]
fn a_failed_detection_is_reported_once_and_not_repeated() {
    let mut harness = untagged();
    let preview = harness.started(JobKind::Detect).unwrap();
    harness.send(Message::JobEnded(preview, Err(anyhow!("no such model"))));
    harness.send(Message::Frame);
    assert_eq!(harness.started(JobKind::Detect), None);
    assert!(matches!(&harness.state.dialogs[..], [Dialog::Error(text)] if text == "no such model"));
}

#[test]
fn cues_are_measured_again_when_words_change_but_not_when_tags_do() {
    let mut harness = tagged();
    harness.send(Message::Frame);
    let first = harness.started(JobKind::Cues).unwrap();
    harness.send(Message::JobEnded(first, Ok(())));

    harness.edit(Edit::Su(SuType::Question));
    harness.send(Message::Frame);
    assert_eq!(harness.started(JobKind::Cues), None);

    harness.edit(Edit::Correct(Correction::Retype("they".to_owned())));
    harness.send(Message::Frame);
    assert!(harness.started(JobKind::Cues).is_some());
}

#[test]
fn what_a_job_of_a_closed_session_sends_is_dropped() {
    let mut harness = untagged();
    let preview = harness.started(JobKind::Detect).unwrap();
    harness.event(Event::File(FileEvent::Opened(Box::default())));
    assert!(matches!(harness.effects[0], Effect::Stop(id) if id == preview));
    harness.send(Message::FromJob(
        preview,
        Event::Note(crate::state::Note::NoTimes),
    ));
    assert!(harness.state.notes.is_empty());
}

#[test]
fn each_correction_goes_to_the_recovery_file() {
    let mut harness = tagged();
    harness.edit(Edit::Su(SuType::Question));
    let [Effect::Autosave { changes, unsaved }] = &harness.effects[..] else {
        panic!("the correction is not kept");
    };
    assert_eq!(changes.len(), 1);
    assert_eq!(unsaved.as_ref().unwrap().source, PathBuf::from("talk.txt"));
}

#[test]
fn no_correction_is_taken_while_another_file_opens() {
    let mut harness = tagged();
    let request = OpenRequest::new(vec!["other.txt".into()]);
    harness.event(Event::File(FileEvent::DemoUnpacked(request)));
    assert!(matches!(
        harness.effects[..],
        [Effect::Start(_, Task::Open(..))]
    ));
    harness.edit(Edit::Su(SuType::Question));
    assert!(!harness.state.is_unsaved());
}
