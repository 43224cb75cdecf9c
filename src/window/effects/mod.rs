//! Carries out the update's effects, with threads, files, dialogs and the sound device.
//!
//! An effect that is quick answers at once. A task runs as a job, and answers as it goes.

mod browser;
mod manual;
mod picker;
mod runner;
mod sound;
mod store;
mod target;
mod tasks;
mod threads;

pub use runner::Effects;
#[cfg(test)]
pub use store::recoverable_work;
