//! The transcript under correction: its selection, its history, and what follows from it.
//!
//! `editor.rs` holds the data. `apply.rs` carries out an `Edit`, with the help of the other files.

mod aim;
mod apply;
mod attendance;
mod change;
mod comparison;
mod disagreements;
mod edit;
mod editor;
mod extents;
mod find;
mod habit;
mod motion;
mod offer;
mod pass;
mod queue;
mod results;
mod runner_up;
mod search;
mod sound_edits;
mod speakers;
mod tally;

pub use aim::Moment;
pub use change::Change;
pub use comparison::Comparison;
pub use edit::{Edit, Motion};
pub use editor::Editor;
pub use habit::Habit;
pub use offer::{Offer, Verdict};
pub use pass::{Manner, Stride};
pub use results::SpeakerProbs;
pub use search::{Query, Search};
pub use speakers::Recasting;
pub use tally::{DOUBT, Tally};
