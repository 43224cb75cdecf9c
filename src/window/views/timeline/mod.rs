//! Sound and words on one time axis.

mod axis;
mod divider;
mod group;
mod lanes;
mod layout;
mod navigation;
mod ruler;
mod tier_row;
mod word_row;

pub use layout::{TimelineState, height_without_sound, timeline_ui};
