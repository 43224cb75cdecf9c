//! Questions that need an answer before work goes on.

mod buttons;
mod channels;
mod choose;
mod content;
mod frame;
mod microphones;
mod prompt;
mod reading;
mod rebinding;
mod replacements;
mod speakers;
mod suggestion;
mod transcribing;

pub use frame::dialog_ui;
