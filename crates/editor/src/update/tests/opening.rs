//! Opening audio while another recording is open or being opened.

use super::*;

fn open_audio(harness: &mut EditorHarness, name: &str) {
    let request = OpenRequest::new(vec![name.into()]);
    harness.event(Event::File(FileEvent::Examined(
        request,
        Contents::OnlyAudio,
    )));
}

#[test]
fn a_second_recording_does_not_replace_audio_that_is_still_being_decoded() {
    let mut harness = EditorHarness::default();
    harness.event(Event::File(FileEvent::Opened(Box::new(Opened {
        transcript: parse("we went home /"),
        audio_paths: vec!["first.mp3".into()],
        ..Opened::default()
    }))));
    harness.send(Message::Frame);
    assert!(harness.started(JobKind::Sound).is_some());

    open_audio(&mut harness, "second.mp3");
    assert!(harness.started(JobKind::Open).is_some());
    assert_eq!(harness.session().audio_paths, [PathBuf::from("first.mp3")]);
    assert!(!harness.state.is_unsaved());
}

#[test]
fn audio_joins_a_transcript_that_has_none_unless_another_file_is_being_opened() {
    let mut harness = tagged();
    open_audio(&mut harness, "talk.mp3");
    assert_eq!(harness.session().audio_paths, [PathBuf::from("talk.mp3")]);

    let mut harness = tagged();
    let other = OpenRequest::new(vec!["other.txt".into()]);
    harness.event(Event::File(FileEvent::Examined(other, Contents::Text)));
    open_audio(&mut harness, "talk.mp3");
    assert!(harness.session().audio_paths.is_empty());
}
