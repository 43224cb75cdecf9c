//! The pass by ear, the choices of extent, and learning while one works.

use eframe::egui::{Key, Modifiers};
use juncture_editor::command::Command;
use juncture_editor::harness::{EditorHarness, as_detected};
use juncture_editor::message::Message;
use juncture_editor::state::{Edit, SettingChange, SuggestionAnswer};
use juncture_formats::parse;
use juncture_transcript::{Layer, Source, Transcript};

use super::keys::{PressKey, command_of};

/// Each word lasts 0.3 s.
const TALK: &str = "a b c d e ?f g h i ?j / k l /";

fn undo(harness: &mut EditorHarness) {
    harness.command(command_of(Modifiers::COMMAND, Key::Z));
}

#[test]
fn the_pass_stops_after_each_doubt_and_enter_confirms_what_was_heard() {
    let mut harness = EditorHarness::with_sound(as_detected(TALK));
    harness.press(Key::N);
    assert!(
        (harness.playing[0].end - 2.6).abs() < 1e-6,
        "{:?}",
        harness.playing
    );
    harness.listen(f64::MAX);
    assert_eq!(harness.focused(), "f");

    harness.press(Key::Enter);
    assert_eq!(harness.reviewed(), "a b c d e f");
    harness.listen_until(2.45);
    harness.press(Key::Enter);
    assert_eq!(harness.reviewed(), "a b c d e f g h");
    harness.press(Key::Enter);
    assert_eq!(harness.reviewed(), "a b c d e f g h");

    undo(&mut harness);
    assert_eq!(
        (harness.reviewed().as_str(), harness.focused()),
        ("a b c d e f", "g")
    );
    harness.press(Key::N);
    for _ in 0..2 {
        harness.listen(f64::MAX);
        harness.press(Key::Enter);
    }
    assert_eq!(harness.state.status, "every word is reviewed");
}

#[test]
fn a_key_in_playback_goes_to_the_boundary_just_heard_and_replays_it() {
    let mut harness = EditorHarness::with_sound(as_detected(TALK));
    harness.press(Key::N);
    harness.listen_until(0.6 + 0.45);
    harness.press(Key::S);
    assert!(harness.playing[0].start < 0.3);
    harness.press(Key::Q);

    // A key that is pressed in the sound after a doubtful word applies to that word.
    harness.listen_until(2.55);
    harness.press(Key::I);
    assert_eq!(harness.text(), "a b /? c d e f /- g h i j / k l /");
}

#[test]
fn an_arrow_stops_the_pass_and_space_takes_it_up() {
    let mut harness = EditorHarness::with_sound(as_detected(TALK));
    harness.press(Key::N);
    harness.listen_until(0.9 + 0.45);
    harness.press(Key::ArrowLeft);
    assert_eq!((harness.focused(), harness.playing.len()), ("c", 0));
    harness.press(Key::Space);
    harness.listen(f64::MAX);
    assert_eq!(harness.focused(), "f");
}

#[test]
fn long_silences_are_skipped_and_skipped_doubts_come_last() {
    let mut transcript = as_detected(TALK);
    for word in &mut transcript.speakers[0].words[2..] {
        word.start += 20.0;
        word.end += 20.0;
    }
    let mut harness = EditorHarness::with_sound(transcript);
    harness.press(Key::N);
    harness.listen(f64::MAX);
    assert!(harness.seconds_played < 4.0);

    harness.press(Key::N);
    for _ in 0..2 {
        harness.listen(f64::MAX);
        harness.press(Key::Enter);
    }
    assert_eq!(
        (harness.reviewed().as_str(), harness.focused()),
        ("g h i j k l", "a")
    );
}

#[test]
fn one_speaker_is_heard_alone_and_then_the_next() {
    let mut harness = EditorHarness::with_sound(as_detected("A: a b /\nB: c /\nA: d /"));
    harness.command(command_of(Modifiers::SHIFT, Key::O));
    harness.press(Key::N);
    assert_eq!(harness.channel, Some(0));
    harness.listen(f64::MAX);
    harness.press(Key::Enter);
    assert_eq!(
        (harness.reviewed().as_str(), harness.channel),
        ("a b d", Some(1))
    );
}

#[test]
fn without_sound_no_more_is_confirmed_at_once_than_can_be_read() {
    let mut harness = EditorHarness::silent(as_detected(&"so it goes on / ".repeat(30)));
    harness.press(Key::N);
    harness.press(Key::Enter);
    assert_eq!(harness.editor().tally().reviewed, 40);
}

#[test]
fn a_file_that_came_with_all_its_tags_is_heard_through_too() {
    let mut harness = EditorHarness::with_sound(parse("a b / c /"));
    harness.press(Key::N);
    harness.listen(f64::MAX);
    harness.press(Key::Enter);
    assert_eq!(harness.state.status, "every word is reviewed");
    assert!(
        !harness
            .editor()
            .transcript()
            .words()
            .any(|word| word.has_source(Source::File))
    );
}

#[test]
fn deleting_words_at_a_stop_confirms_nothing_beyond_it() {
    let mut harness = EditorHarness::with_sound(as_detected(TALK));
    harness.press(Key::N);
    harness.listen(f64::MAX);
    harness.select(0, 2);
    harness.press(Key::Delete);
    harness.press(Key::Enter);
    assert_eq!(harness.reviewed(), "a b d e f");
}

#[test]
fn solo_hides_no_speaker_from_the_pass() {
    let mut harness = EditorHarness::with_sound(as_detected("A: a b /\nB: c /"));
    harness.press(Key::O);
    harness.press(Key::N);
    assert_eq!(harness.channel, None);
}

/// The model wavers between no repair, a short one and a long one.
fn wavering() -> Transcript {
    let mut transcript = as_detected("so we took the we drove /");
    let by_word = [(0.3, 0.0), (0.3, 0.0), (0.45, 0.45)];
    for (word, (edit, ip)) in transcript.speakers[0].words[1..].iter_mut().zip(by_word) {
        let probs = word.probs.as_mut().unwrap();
        probs.edit = edit;
        probs.ip = ip;
    }
    transcript
}

#[test]
fn one_key_takes_a_whole_extent() {
    let mut harness = EditorHarness::silent(wavering());
    harness.press(Key::N);
    harness.press(Key::X);
    assert_eq!(harness.text(), "so we took ( the ) + we drove /");
    undo(&mut harness);
    harness.press(Key::Num5);
    assert_eq!(harness.text(), "so ( we took the ) + we drove /");
}

#[test]
fn a_third_equal_correction_suggests_the_other_places() {
    let mut transcript = as_detected(&"like it / ".repeat(7));
    transcript.speakers[0].words[12].set_by[Layer::Filler] = Source::Person;
    let mut harness = EditorHarness::silent(transcript);
    for index in [0, 2, 4] {
        assert!(harness.session().review.suggestions.current().is_none());
        harness.select(0, index);
        harness.press(Key::D);
    }
    let places = harness
        .session()
        .review
        .suggestions
        .current()
        .unwrap()
        .places
        .clone();
    assert_eq!(
        Vec::from_iter(places.iter().map(|span| span.words.start)),
        [6, 8, 10]
    );

    let before = harness.text();
    for given in [
        SuggestionAnswer::Toggle(places[1].clone()),
        SuggestionAnswer::Accept,
    ] {
        harness.command(Command::Edit(Edit::Suggestion(given)));
    }
    let tagged = "{ like } it / ".repeat(4) + "like it / { like } it / like it /";
    assert_eq!(harness.text(), tagged);
    undo(&mut harness);
    assert_eq!(harness.text(), before);
}

#[test]
fn a_refused_suggestion_is_not_made_again() {
    let mut harness =
        EditorHarness::silent(as_detected("a / and b / and c / and d / and e / and f /"));
    for index in [0, 2, 4] {
        harness.select(0, index);
        harness.command(command_of(Modifiers::SHIFT, Key::B));
    }
    assert_eq!(
        harness
            .session()
            .review
            .suggestions
            .current()
            .unwrap()
            .places
            .len(),
        2
    );
    harness.command(Command::Edit(Edit::Suggestion(SuggestionAnswer::Refuse)));
    harness.select(0, 6);
    harness.command(command_of(Modifiers::SHIFT, Key::B));
    assert!(harness.session().review.suggestions.current().is_none());
}

#[test]
fn tags_are_signed_and_breaks_from_work_do_not_count() {
    let mut harness = EditorHarness::silent(parse("a b c /"));
    let mut work = |name: &str, at: f64, key: Key| {
        harness.command(Command::Set(SettingChange::Annotator(name.to_owned())));
        harness.send(Message::Clock(at));
        harness.press(key);
    };
    work("first", 10.0, Key::S);
    work("first", 500.0, Key::ArrowRight);
    work("first", 505.0, Key::F);
    work("second", 507.0, Key::ArrowLeft);
    work("second", 508.0, Key::A);

    let transcript = harness.editor().transcript();
    let annotators = &transcript.annotators;
    let signed = transcript.speakers[0].words[0].signed;
    assert_eq!(annotators.name(signed[Layer::Su]), Some("first"));
    assert_eq!(annotators.name(signed[Layer::Edit]), Some("second"));
    assert_eq!(
        Vec::from_iter(annotators.all().iter().map(|one| one.seconds)),
        [15.0, 3.0]
    );
    assert_eq!(annotators.last(), Some("second"));
}
