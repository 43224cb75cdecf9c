//! Changing who speaks.

use super::*;

fn dialogue() -> EditorHarness {
    EditorHarness::open(parse("A: we went home /\nB: did you /?\nC: yes /@"))
}

fn change_speakers(harness: &mut EditorHarness, change: SpeakerChange) {
    harness.command(Command::Speakers(Speakers::Change(change)));
}

#[test]
fn speakers_are_renamed_swapped_merged_and_added_and_each_is_undone() {
    let mut harness = dialogue();
    let before = harness.editor().transcript().clone();
    change_speakers(&mut harness, SpeakerChange::Rename(0, "B".to_owned()));
    assert!(
        harness
            .state
            .status
            .contains("there is a speaker B already")
    );

    change_speakers(&mut harness, SpeakerChange::Rename(0, " Ann ".to_owned()));
    change_speakers(&mut harness, SpeakerChange::Swap(0, 1));
    assert_eq!(
        speakers_of(&harness),
        ["Ann: did you", "B: we went home", "C: yes"]
    );
    change_speakers(&mut harness, SpeakerChange::Merge(0, 2));
    assert_eq!(speakers_of(&harness), ["B: we went home", "C: did you yes"]);
    harness.edit(Edit::Select(WordId {
        speaker: 1,
        index: 2,
    }));
    harness.edit(Edit::Speaker("D".to_owned()));
    change_speakers(
        &mut harness,
        SpeakerChange::Stretch(0, 0.0..0.5, "D".to_owned()),
    );
    let after = ["B: home", "C: did you", "D: we went yes"];
    assert_eq!(speakers_of(&harness), after);

    for _ in 0..5 {
        harness.edit(Edit::Undo);
    }
    assert_eq!(*harness.editor().transcript(), before);
    for _ in 0..5 {
        harness.edit(Edit::Redo);
    }
    assert_eq!(speakers_of(&harness), after);
}

#[test]
fn a_renamed_speaker_keeps_their_channel_and_their_records() {
    let mut transcript = parse("A: we went home /\nB: did you /?");
    let info = |name: &str, kind: &str| format!("SPKR-INFO r 1 <NA> <NA> <NA> {kind} {name} <NA>");
    transcript.rttm_records = vec![info("A", "child"), info("B", "adult_male")];
    let mut harness = EditorHarness::open(transcript);
    harness.give_audio(5.0);

    change_speakers(&mut harness, SpeakerChange::Rename(0, "Zoe Z".to_owned()));
    assert_eq!(harness.session().channels(), [Some(0), Some(1)]);
    let records = &harness.editor().transcript().rttm_records;
    assert_eq!(*records, [info("Zoe_Z", "child"), info("B", "adult_male")]);
    change_speakers(
        &mut harness,
        SpeakerChange::Stretch(1, 0.0..9.0, "C".to_owned()),
    );
    assert_eq!(speakers_of(&harness), ["Zoe Z: we went home", "C: did you"]);
    harness.edit(Edit::Undo);
    harness.edit(Edit::Select(WordId {
        speaker: 1,
        index: 0,
    }));
    harness.edit(Edit::Speaker("C".to_owned()));
    assert_eq!(harness.session().channels(), [Some(0), Some(1), Some(1)]);
    change_speakers(&mut harness, SpeakerChange::Merge(0, 1));
    assert_eq!(harness.editor().transcript().rttm_records.len(), 1);
}

#[test]
fn undoing_a_renaming_keeps_what_was_heard_and_set_since() {
    let mut harness = dialogue();
    change_speakers(&mut harness, SpeakerChange::Rename(0, "Ann".to_owned()));
    let mut listened = harness.editor().transcript().clone();
    listened.speakers[0].words[0].heard = Some(Heard {
        end: 1.0,
        question: 0.0,
        overlap: 0.0,
    });
    harness.event(Event::Model(ModelEvent::Listened {
        listened,
        was_asked: true,
    }));
    let pitch_range = Some([90.0, 300.0]);
    let name = "Ann".to_owned();
    harness.edit(Edit::Describe(
        0,
        Speaker {
            name,
            pitch_range,
            ..Speaker::default()
        },
    ));

    harness.edit(Edit::Undo);
    let speaker = &harness.editor().transcript().speakers[0];
    assert_eq!((&*speaker.name, speaker.pitch_range), ("A", pitch_range));
    assert!(speaker.words[0].heard.is_some());
}
