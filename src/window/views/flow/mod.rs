//! The transcript as running text, with a paragraph for each turn. Only the lines in view are laid out.

mod breaking;
mod caret;
mod letters;
mod line;
mod scrolling;

pub use letters::{LineMotion, caret_runs_leftward, place_after};
pub use scrolling::{Cache, flow_ui};
