//! Sound and words on one time axis.

mod axis;
mod divider;
mod group;
mod label_row;
mod lanes;
mod layout;
mod navigation;
mod phone_row;
mod phrasing_row;
mod ruler;
mod tier_row;
mod word_row;

pub use layout::{TimelineState, height_without_sound, timeline_ui};
