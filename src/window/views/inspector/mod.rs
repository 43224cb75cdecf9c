//! The side panel: the review or the comparison, and all about the selected word and the boundary after it.

mod comparison;
mod cues;
mod decisions;
mod evidence;
mod layers;
mod panel;
mod proposal;
mod repair;
mod review;
mod row;
mod stretch;
mod tags;
mod timbre;
mod tree;

pub use layers::LAYERS;
pub use panel::inspector_ui;
