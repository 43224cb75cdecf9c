//! The transcript as text with a caret.
//!
//! There is no copy of the text. Each key becomes a correction of the words at once, so saving, recovery and the models
//! always see what is shown.

mod caret;
mod handover;
mod run;
mod text_editor;

pub use caret::{Caret, CaretMotion, NewTurn, Position, Reach, last_of, span_of};
pub use handover::{Handover, hand_over};
pub use text_editor::Typing;
