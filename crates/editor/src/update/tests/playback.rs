//! Playing and pausing.

use super::*;

#[test]
fn a_change_of_speed_goes_on_from_the_cursor() {
    let mut harness = tagged();
    harness.give_audio(5.0);
    harness.command(Command::Sound(Sound::From(1.0)));
    harness.event(Event::Sound {
        cursor: Some(2.5),
        fault: None,
    });
    harness.command(Command::Sound(Sound::Slower));
    let [Effect::Play(playing)] = &harness.effects[..] else {
        panic!("nothing is played");
    };
    assert_eq!(playing.spans[0], 2.5..5.0);
    assert_eq!(playing.speed, 0.75);
}

#[test]
fn a_pause_selects_the_word_that_it_fell_on() {
    let mut harness = tagged();
    let last = &harness.editor().words(0)[2];
    harness.event(Event::Sound {
        cursor: Some((last.start + last.end) / 2.0),
        fault: None,
    });
    harness.command(Command::Sound(Sound::Onward));
    assert!(matches!(harness.effects[..], [Effect::StopPlaying]));
    assert_eq!(harness.editor().selected()[0].text, "home");
}
