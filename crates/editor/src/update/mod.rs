//! Applies a message to the state, and says what has to be done outside it.
//!
//! Nothing here draws, starts a thread, or touches a file or a device. `route.rs` hands each message to the
//! file of its topic. Each function there takes the state, and a list to which it adds effects.

mod asking;
mod attendance;
mod editing;
mod exporting;
mod files;
mod jobs;
mod leaving;
mod live;
mod measuring;
mod models;
mod opening;
mod pass;
mod picking;
mod playback;
mod route;
mod saving;
mod settings;
mod sound_editing;
mod speakers;
mod studying;
mod team;
#[cfg(test)]
mod tests;
mod view;
mod work_list;

pub use route::update;
