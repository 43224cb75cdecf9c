//! The transcript under correction, with its selection and its history.
//!
//! `editor.rs` has the `Editor`. The other files hold functions that change the transcript or the selection through it.

mod change;
mod editor;
pub mod intake;
pub mod model_results;
pub mod motion;
pub mod repairs;
pub mod sound_edits;
pub mod speakers;
pub mod tagging;
mod tally;

pub use change::TranscriptChange;
pub use editor::{Editor, Revision};
pub use tally::{DOUBT, Tally};
