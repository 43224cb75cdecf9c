//! The state of the window, and the update that applies a message to it. Nothing here uses egui, a file, a thread or a device.

pub mod command;
pub mod effect;
pub mod harness;
pub mod message;
pub mod state;
pub mod update;
