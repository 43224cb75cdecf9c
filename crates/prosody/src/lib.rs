//! Pitch, stylization, energy, durations and turns, and the features of each boundary. Nothing here
//! opens files.
//!
//! `raw` measures a channel: `candidates` finds each frame's possible periods, and `pitch` chooses among
//! them. `track` goes on from there: it applies a person's corrections, `mixture` and `octaves` mark
//! octave errors, `creak` marks creak, and `stylize` fits lines to what is left.
//!
//! [`Prosody`] measures a whole recording with its transcript. [`Track`] also works on the sound alone:
//!
//! ```
//! use juncture_audio::Audio;
//! use juncture_base::Progress;
//! use juncture_prosody::Track;
//!
//! let tone = Audio::synthetic(16000, 1, 1.0, |time, _| 0.3 * (200.0 * time * std::f64::consts::TAU).sin());
//! let track = Track::new(&tone, None, None, &Progress::none())?;
//! assert!((track.f0[50] - 200.0).abs() < 2.0);
//! # anyhow::Ok(())
//! ```

mod activity;
mod candidates;
mod choices;
mod contour;
mod creak;
mod durations;
pub mod features;
mod fit;
mod fluency;
mod gaps;
mod levels;
mod missing;
mod mixture;
mod norms;
mod nuclei;
mod octaves;
mod others;
mod owners;
mod phrasing;
mod pitch;
mod quiet;
mod raw;
mod seating;
mod speakers;
mod stretch;
mod stylize;
mod syllable_count;
#[cfg(test)]
mod tests;
mod tighten;
mod timbre;
mod track;
mod turns;
mod units;
mod voice;

pub use activity::Activity;
pub use candidates::Probe;
pub use choices::{Choice, Choices};
pub use contour::{Contour, SHAPE_NAMES, final_contour};
pub use durations::DurationStats;
pub use fit::Misfit;
pub use fluency::Fluency;
pub use levels::Levels;
pub use missing::{Cue, Missing};
pub use mixture::Suspect;
pub use nuclei::nuclei;
pub use others::{Others, Timeline};
pub use quiet::Quiet;
pub use seating::{Doubt, Seating};
pub use speakers::{Prosody, Sound};
pub use stretch::StretchMeasures;
pub use tighten::tighten;
pub use timbre::{Timbre, TimbreCues};
pub use track::Track;
pub use units::{FRAME_SECONDS, RANGE_LIMITS, USUAL_RANGE, decibels, median, semitones};
pub use voice::Voice;

/// What `examples/train.rs` needs to fit the bundled norms and weights.
#[doc(hidden)]
pub mod training {
    pub use crate::norms::{Norm, NormTable, log_seconds};
    pub use crate::phrasing::{PhrasingWeights, Syllable, Syllables};
}
