//! The window's keys, for tests that drive an `EditorHarness`.

use eframe::egui::{Event, Key, Modifiers};
use juncture_editor::command::Command;
use juncture_editor::harness::EditorHarness;

use crate::window::views::bound_to;

/// The command that a key has unless a person has changed it.
pub fn command_of(modifiers: Modifiers, key: Key) -> Command {
    let event = Event::Key {
        key,
        physical_key: None,
        pressed: true,
        repeat: false,
        modifiers,
    };
    bound_to(&event, false, &Default::default()).unwrap()
}

pub trait PressKey {
    fn press(&mut self, key: Key);
}

impl PressKey for EditorHarness {
    fn press(&mut self, key: Key) {
        self.command(command_of(Modifiers::NONE, key));
    }
}
