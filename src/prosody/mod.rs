//! Pitch, stylization, energy, durations and turns, and the features of each boundary. Nothing here
//! opens files.
//!
//! Pitch goes through four steps, which `track` runs: `candidates` finds each frame's possible
//! periods, `pitch` chooses among them, `mixture` marks octave errors, and `stylize` fits lines.

mod candidates;
mod durations;
pub mod features;
mod mixture;
mod others;
mod pitch;
mod quiet;
mod speakers;
mod stylize;
#[cfg(test)]
mod tests;
mod track;
mod turns;
mod units;

pub use durations::DurationStats;
#[cfg(feature = "window")]
pub use mixture::Suspect;
pub use others::Others;
pub use quiet::Quiet;
pub use speakers::Prosody;
pub use track::{Track, Voice};
#[cfg(feature = "window")]
pub use units::RANGE_LIMITS;
pub use units::{DEFAULT_RANGE, FRAME_SECONDS, semitones};
