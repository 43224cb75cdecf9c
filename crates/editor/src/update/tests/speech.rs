//! Transcribing and recording.

use super::*;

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

#[test]
fn quit_can_skip_the_last_words_of_a_recording_but_not_its_sound() {
    let mut desk = Desk::tagged();
    desk.command(Command::Recorder(Recorder::Start));
    let job = desk.started(JobKind::Record).unwrap();
    let report = |event: LiveEvent| Message::FromJob(job, Event::Live(event));
    desk.send(report(LiveEvent::Began("take.wav".into())));

    desk.file(File::Quit);
    desk.command(Command::Model(Model::Cancel));
    assert!(!desk.closes());
    desk.send(report(LiveEvent::Stopped));
    desk.command(Command::Model(Model::Cancel));
    assert!(desk.closes());
}
