//! The whole window, driven by keys and clicks. `update/tests/` has the tests that need no window.

mod crash;

#[cfg(target_os = "linux")]
mod disks;
mod files;
mod frames;
mod keys;
mod outputs;
mod pass;
mod phonetics;
#[cfg(feature = "pictures")]
mod pictures;
#[cfg(unix)]
mod recovery;
mod released;
mod reviewer;
mod sound;
mod study;
mod team;
mod tour;
mod typing;
mod window;
mod word_reviewer;
mod work;
