//! Playing and pausing.

use super::*;

#[test]
fn a_change_of_speed_goes_on_from_the_cursor() {
    let mut desk = Desk::tagged();
    desk.give_audio();
    desk.command(Command::Sound(Sound::From(1.0)));
    desk.event(Event::Sound {
        cursor: Some(2.5),
        fault: None,
    });
    desk.command(Command::Sound(Sound::Slower));
    let [Effect::Play(playing)] = &desk.effects[..] else {
        panic!("nothing is played");
    };
    assert_eq!(playing.spans[0], 2.5..5.0);
    assert_eq!(playing.speed, 0.75);
}

#[test]
fn a_pause_selects_the_word_that_it_fell_on() {
    let mut desk = Desk::tagged();
    let last = &desk.session().editor.words(0)[2];
    desk.event(Event::Sound {
        cursor: Some((last.start + last.end) / 2.0),
        fault: None,
    });
    desk.command(Command::Sound(Sound::Onward));
    assert!(matches!(desk.effects[..], [Effect::StopPlaying]));
    assert_eq!(desk.session().editor.selected()[0].text, "home");
}
