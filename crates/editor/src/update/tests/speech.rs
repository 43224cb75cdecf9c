//! Transcribing and recording.

use super::*;

#[test]
fn words_appear_while_they_are_recognized_and_one_undo_takes_all_back() {
    let mut nobody = Transcript::default();
    nobody.speaker_mut("A");
    let mut harness = EditorHarness::open(nobody);
    harness.give_audio(5.0);
    harness.command(Command::Model(Model::Speech(SpeechWork::Transcribe(
        Default::default(),
    ))));
    let job = harness.started(JobKind::Transcribe).unwrap();

    let whole = parse("A: we went home /\nB: did you /?");
    for speaker in whole.speakers.iter().rev() {
        let words = speaker.words.clone();
        harness.send(Message::FromJob(
            job,
            Event::Model(ModelEvent::Recognized { channel: 0, words }),
        ));
    }
    harness.edit(Edit::Correct(Correction::Delete));
    assert_eq!(speakers_of(&harness), ["A: we went home did you"]);
    assert!(harness.state.is_unsaved());

    harness.send(Message::FromJob(
        job,
        Event::Model(ModelEvent::Transcribed(whole)),
    ));
    harness.send(Message::JobEnded(job, Ok(())));
    harness.edit(Edit::Undo);
    assert_eq!(speakers_of(&harness), ["A: "]);
    harness.edit(Edit::Redo);
    assert_eq!(speakers_of(&harness), ["A: we went home", "B: did you"]);
}

#[test]
fn recording_asks_about_unsaved_work_shows_that_it_is_on_and_is_finished_before_quitting() {
    let mut harness = tagged();
    harness.edit(Edit::Region);
    harness.command(Command::Recorder(Recorder::Start));
    assert!(matches!(harness.state.dialogs[..], [Dialog::Unsaved]));
    assert_eq!(harness.started(JobKind::Record), None);
    harness.command(Command::Answer(Answer::Close));
    harness.file(File::Discard);
    let job = harness.started(JobKind::Record).unwrap();

    harness.send(Message::FromJob(
        job,
        Event::Live(LiveEvent::Began("take.wav".into())),
    ));
    assert!(harness.state.title().contains("Recording"));
    harness.file(File::Recover("other".into()));
    assert_eq!(harness.state.status, "stop the recording first");

    harness.file(File::Quit);
    assert!(matches!(harness.effects[..], [Effect::Stop(stopped)] if stopped == job));
    harness.send(Message::JobEnded(job, Ok(())));
    assert!(harness.closes());
}

#[test]
fn quit_can_skip_the_last_words_of_a_recording_but_not_its_sound() {
    let mut harness = tagged();
    harness.command(Command::Recorder(Recorder::Start));
    let job = harness.started(JobKind::Record).unwrap();
    let report = |event: LiveEvent| Message::FromJob(job, Event::Live(event));
    harness.send(report(LiveEvent::Began("take.wav".into())));

    harness.file(File::Quit);
    harness.command(Command::Model(Model::Cancel));
    assert!(!harness.closes());
    harness.send(report(LiveEvent::Stopped));
    harness.command(Command::Model(Model::Cancel));
    assert!(harness.closes());
}

#[test]
fn only_the_sound_without_words_is_transcribed_into_a_project() {
    use crate::state::Dialog;

    let mut harness = EditorHarness::with_sound(juncture_formats::parse("we went /"));
    let end = harness.editor().transcript().end();
    harness.command(Command::Model(Model::AskToTranscribe));
    let Some(Dialog::Transcribe(choices, _)) = harness.state.dialogs.pop() else {
        panic!("{}", harness.state.status)
    };
    assert_eq!(choices.part.as_ref().unwrap().stretches[0].start, end);

    harness.command(Command::Model(Model::Speech(SpeechWork::Transcribe(
        choices,
    ))));
    let job = harness.effects.iter().find_map(|effect| match effect {
        crate::effect::Effect::Start(job, _) => Some(*job),
        _ => None,
    });
    let mut part = juncture_transcript::Transcript::default();
    part.speaker_mut("A").words = vec![
        juncture_transcript::Word::new("went", end - 0.2, end),
        juncture_transcript::Word::new("home", end, end + 0.3),
    ];
    harness.send(Message::FromJob(
        job.unwrap(),
        Event::Model(ModelEvent::PartTranscribed(part)),
    ));
    assert!(
        harness.text().starts_with("we went / home"),
        "{}",
        harness.text()
    );
    harness.edit(Edit::Undo);
    assert_eq!(harness.text(), "we went /");
}
