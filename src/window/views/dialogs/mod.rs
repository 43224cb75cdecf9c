//! Questions that need an answer before work goes on.

mod buttons;
mod cast;
mod choose;
mod content;
mod frame;
mod offer;
mod prompt;
mod reading;
mod rebinding;
mod speakers;

pub use frame::dialog_ui;
