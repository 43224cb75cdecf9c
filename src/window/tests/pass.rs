//! The pass by ear, the choices of extent, and learning while one works.

use eframe::egui::{Key, Modifiers};
use juncture_editor::command::Command;
use juncture_editor::message::Message;
use juncture_editor::state::{Edit, SettingChange, Verdict};
use juncture_formats::parse;
use juncture_transcript::{Layer, Source, Transcript};

use super::desk::{Desk, as_detected, command_of};

/// Each word lasts 0.3 s.
const TALK: &str = "a b c d e ?f g h i ?j / k l /";

fn undo(desk: &mut Desk) {
    desk.obey(command_of(Modifiers::COMMAND, Key::Z));
}

#[test]
fn the_pass_stops_after_each_doubt_and_enter_confirms_what_was_heard() {
    let mut desk = Desk::with_sound(as_detected(TALK));
    desk.press(Key::N);
    assert!(
        (desk.playing[0].end - 2.6).abs() < 1e-6,
        "{:?}",
        desk.playing
    );
    desk.listen(f64::MAX);
    assert_eq!(desk.focused(), "f");

    desk.press(Key::Enter);
    assert_eq!(desk.reviewed(), "a b c d e f");
    desk.listen_until(2.45);
    desk.press(Key::Enter);
    assert_eq!(desk.reviewed(), "a b c d e f g h");
    desk.press(Key::Enter);
    assert_eq!(desk.reviewed(), "a b c d e f g h");

    undo(&mut desk);
    assert_eq!(
        (desk.reviewed().as_str(), desk.focused()),
        ("a b c d e f", "g")
    );
    desk.press(Key::N);
    for _ in 0..2 {
        desk.listen(f64::MAX);
        desk.press(Key::Enter);
    }
    assert_eq!(desk.state.status, "every word is reviewed");
}

#[test]
fn a_key_in_playback_goes_to_the_boundary_just_heard_and_replays_it() {
    let mut desk = Desk::with_sound(as_detected(TALK));
    desk.press(Key::N);
    desk.listen_until(0.6 + 0.45);
    desk.press(Key::S);
    assert!(desk.playing[0].start < 0.3);
    desk.press(Key::Q);

    // In the sound after a doubt, the key is for the doubt.
    desk.listen_until(2.55);
    desk.press(Key::I);
    assert_eq!(desk.text(), "a b /? c d e f /- g h i j / k l /");
}

#[test]
fn an_arrow_stops_the_pass_and_space_takes_it_up() {
    let mut desk = Desk::with_sound(as_detected(TALK));
    desk.press(Key::N);
    desk.listen_until(0.9 + 0.45);
    desk.press(Key::ArrowLeft);
    assert_eq!((desk.focused(), desk.playing.len()), ("c", 0));
    desk.press(Key::Space);
    desk.listen(f64::MAX);
    assert_eq!(desk.focused(), "f");
}

#[test]
fn long_silences_are_skipped_and_skipped_doubts_come_last() {
    let mut transcript = as_detected(TALK);
    for word in &mut transcript.speakers[0].words[2..] {
        word.start += 20.0;
        word.end += 20.0;
    }
    let mut desk = Desk::with_sound(transcript);
    desk.press(Key::N);
    desk.listen(f64::MAX);
    assert!(desk.seconds_played < 4.0);

    desk.press(Key::N);
    for _ in 0..2 {
        desk.listen(f64::MAX);
        desk.press(Key::Enter);
    }
    assert_eq!(
        (desk.reviewed().as_str(), desk.focused()),
        ("g h i j k l", "a")
    );
}

#[test]
fn one_speaker_is_heard_alone_and_then_the_next() {
    let mut desk = Desk::with_sound(as_detected("A: a b /\nB: c /\nA: d /"));
    desk.obey(command_of(Modifiers::SHIFT, Key::O));
    desk.press(Key::N);
    assert_eq!(desk.channel, Some(0));
    desk.listen(f64::MAX);
    desk.press(Key::Enter);
    assert_eq!((desk.reviewed().as_str(), desk.channel), ("a b d", Some(1)));
}

#[test]
fn without_sound_no_more_is_confirmed_at_once_than_can_be_read() {
    let mut desk = Desk::silent(as_detected(&"so it goes on / ".repeat(30)));
    desk.press(Key::N);
    desk.press(Key::Enter);
    assert_eq!(desk.editor().tally().reviewed, 40);
}

#[test]
fn a_file_that_came_with_all_its_tags_is_heard_through_too() {
    let mut desk = Desk::with_sound(parse("a b / c /"));
    desk.press(Key::N);
    desk.listen(f64::MAX);
    desk.press(Key::Enter);
    assert_eq!(desk.state.status, "every word is reviewed");
    assert!(
        !desk
            .editor()
            .transcript()
            .words()
            .any(|word| word.has_source(Source::File))
    );
}

#[test]
fn deleting_words_at_a_stop_confirms_nothing_beyond_it() {
    let mut desk = Desk::with_sound(as_detected(TALK));
    desk.press(Key::N);
    desk.listen(f64::MAX);
    desk.select(0, 2);
    desk.press(Key::Delete);
    desk.press(Key::Enter);
    assert_eq!(desk.reviewed(), "a b d e f");
}

#[test]
fn solo_hides_no_speaker_from_the_pass() {
    let mut desk = Desk::with_sound(as_detected("A: a b /\nB: c /"));
    desk.press(Key::O);
    desk.press(Key::N);
    assert_eq!(desk.channel, None);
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
    let mut desk = Desk::silent(wavering());
    desk.press(Key::N);
    desk.press(Key::X);
    assert_eq!(desk.text(), "so we took ( the ) + we drove /");
    undo(&mut desk);
    desk.press(Key::Num5);
    assert_eq!(desk.text(), "so ( we took the ) + we drove /");
}

#[test]
fn a_third_equal_correction_offers_the_other_places() {
    let mut transcript = as_detected(&"like it / ".repeat(7));
    transcript.speakers[0].words[12].set_by[Layer::Filler] = Source::Person;
    let mut desk = Desk::silent(transcript);
    for index in [0, 2, 4] {
        assert!(desk.editor().offer().is_none());
        desk.select(0, index);
        desk.press(Key::D);
    }
    let places = desk.editor().offer().unwrap().places.clone();
    assert_eq!(
        Vec::from_iter(places.iter().map(|span| span.words.start)),
        [6, 8, 10]
    );

    let before = desk.text();
    for verdict in [Verdict::Toggle(places[1].clone()), Verdict::Accept] {
        desk.obey(Command::Edit(Edit::Offer(verdict)));
    }
    let tagged = "{ like } it / ".repeat(4) + "like it / { like } it / like it /";
    assert_eq!(desk.text(), tagged);
    undo(&mut desk);
    assert_eq!(desk.text(), before);
}

#[test]
fn a_refused_offer_is_not_made_again() {
    let mut desk = Desk::silent(as_detected("a / and b / and c / and d / and e / and f /"));
    for index in [0, 2, 4] {
        desk.select(0, index);
        desk.obey(command_of(Modifiers::SHIFT, Key::B));
    }
    assert_eq!(desk.editor().offer().unwrap().places.len(), 2);
    desk.obey(Command::Edit(Edit::Offer(Verdict::Refuse)));
    desk.select(0, 6);
    desk.obey(command_of(Modifiers::SHIFT, Key::B));
    assert!(desk.editor().offer().is_none());
}

#[test]
fn tags_are_signed_and_breaks_from_work_do_not_count() {
    let mut desk = Desk::silent(parse("a b c /"));
    let mut work = |name: &str, at: f64, key: Key| {
        desk.obey(Command::Set(SettingChange::Annotator(name.to_owned())));
        desk.send(Message::Clock(at));
        desk.press(key);
    };
    work("first", 10.0, Key::S);
    work("first", 500.0, Key::ArrowRight);
    work("first", 505.0, Key::F);
    work("second", 507.0, Key::ArrowLeft);
    work("second", 508.0, Key::A);

    let transcript = desk.editor().transcript();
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
