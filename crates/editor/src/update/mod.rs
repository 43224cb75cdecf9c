//! Applies a message to the state, and says what has to be done outside it.
//!
//! Nothing here draws, starts a thread, or touches a file or a device. `route.rs` hands each message to the
//! file of its topic. Each function there takes the state, and a list to which it adds effects.

mod adjudication;
mod closing;
mod colleagues;
mod dialogs;
mod editing;
mod exporting;
mod files;
mod jobs;
mod listening;
mod live;
mod measuring;
mod models;
mod naming;
mod opening;
mod pass;
mod picking;
mod playback;
mod replacing;
mod route;
mod saving;
mod settings;
mod sound_editing;
mod speakers;
mod studying;
#[cfg(test)]
mod tests;
mod touring;
mod transcribing;
mod typing;
mod view;
mod work_list;
mod work_time;

pub use route::update;
