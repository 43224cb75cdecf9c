//! The window. `docs/architecture.md` has a picture of how its parts work together.
//!
//! The views draw the state and send commands. `update` applies each message to the state, and returns
//! effects. The effects use threads, files and devices, and answer with further messages.

mod effects;
mod launch;
mod shell;
#[cfg(test)]
mod tests;
mod views;

pub use launch::run;
