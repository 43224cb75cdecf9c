//! Changing who speaks.

use juncture_transcript::Seat;

use super::*;

fn dialogue() -> Desk {
    Desk::with(parse("A: we went home /\nB: did you /?\nC: yes /@"))
}

fn recast(desk: &mut Desk, recasting: Recasting) {
    desk.command(Command::Speakers(Speakers::Change(recasting)));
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
    desk.event(Event::Measured(Measurement::Audio(audio)));
    let seats = vec![Seat::Channel(0), Seat::Channel(1)];
    desk.event(Event::Measured(Measurement::Seats(
        desk.session().prosody_key(),
        seats,
    )));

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
