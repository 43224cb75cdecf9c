//! The work that runs as jobs. `prepare.rs` finds the function for each `Task`.

mod adapt;
mod concordance;
mod detect;
mod export;
mod folder;
mod intake;
mod listing;
mod measure;
mod names;
mod open;
mod prepare;
mod record;
mod replacing;
mod speech;
mod study;

pub use open::examine;
pub use prepare::{JobContext, prepare};
