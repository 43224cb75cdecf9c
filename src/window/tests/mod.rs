//! The whole window, driven by keys and clicks. `update/tests/` has the tests that need no window.

mod crash;
mod desk;
#[cfg(target_os = "linux")]
mod disks;
mod files;
mod frames;
mod pass;
mod pictures;
mod released;
mod reviewer;
mod sound;
mod study;
mod team;
mod window;
mod work;
