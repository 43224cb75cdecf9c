//! Which words a key goes to.

use super::*;
use crate::command::{Text, View};
use crate::state::Stretch;

/// Each word lasts 0.3 s.
fn talk() -> EditorHarness {
    EditorHarness::with_sound(parse("one two three four five six seven eight nine ten /"))
}

/// Plays from the start until a reaction time after "five".
fn after_hearing_five() -> EditorHarness {
    let mut harness = talk();
    harness.command(Command::Sound(Sound::Onward));
    harness.listen_until(1.95);
    harness
}

fn drag(harness: &mut EditorHarness, time: std::ops::Range<f64>) {
    harness.command(Command::View(View::Stretch(Some(Stretch {
        speaker: 0,
        time,
    }))));
}

#[test]
fn during_playback_words_are_deleted_and_retyped_as_they_are_heard() {
    let mut harness = after_hearing_five();
    harness.edit(Edit::Correct(Correction::Delete));
    assert_eq!(
        harness.text(),
        "one two three four six seven eight nine ten /"
    );

    let mut harness = after_hearing_five();
    harness.command(Command::Text(Text::Retype));
    harness.command(Command::Text(Text::Insert("fife".into())));
    assert!(harness.text().starts_with("one two three four fife six"));
    assert!(!harness.playing.is_empty());
}

#[test]
fn a_key_goes_to_the_words_that_were_dragged_over() {
    let mut harness = talk();
    drag(&mut harness, 0.55..1.25);
    harness.edit(Edit::Region);
    assert_eq!(
        harness.text(),
        "one two ( three four ) + five six seven eight nine ten /"
    );

    let before = harness.text();
    drag(&mut harness, 3.2..3.9);
    harness.edit(Edit::Correct(Correction::Delete));
    assert_eq!(harness.text(), before);
    assert_eq!(harness.state.status, "there are no words in this stretch");
}

#[test]
fn a_page_further_on_has_the_selection() {
    let mut harness = talk();
    harness.command(Command::View(View::Show(0.0..1.0)));
    harness.command(Command::View(View::Scroll(1.0)));
    harness.command(Command::View(View::Scroll(1.0)));
    assert_eq!(harness.session().view, 2.0..3.0);
    assert_eq!(harness.focused(), "nine");
}

#[test]
fn a_speakers_name_may_be_typed_in_any_case() {
    let mut harness = EditorHarness::open(parse("A: we went /\nB: home /"));
    harness.edit(Edit::Speaker("b".to_owned()));
    assert_eq!(speakers_of(&harness), ["A: went", "B: we home"]);
}
