//! Collects the commands that the views send.

use std::cell::RefCell;

use juncture_editor::command::Command;

/// The commands of one frame.
#[derive(Default)]
pub struct Outbox(RefCell<Vec<Command>>);

impl Outbox {
    pub fn send(&self, command: Command) {
        self.0.borrow_mut().push(command);
    }

    pub fn into_commands(self) -> Vec<Command> {
        self.0.into_inner()
    }
}
