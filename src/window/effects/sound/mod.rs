//! Playback and the microphone. Every sample that is played carries its time in the recording, so the cursor is what the device plays.
//!
//! A `Feeder` makes the sound on a thread of its own and puts it in the `SampleQueue`, from which the device draws.

mod device;
mod feeder;
mod microphone;
mod player;
mod sample_queue;
mod stream;
#[cfg(test)]
mod tests;

#[cfg(test)]
pub use microphone::Arrival;
pub use microphone::{Input, Microphone};
pub use player::Player;
