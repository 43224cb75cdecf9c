//! The work that runs as jobs. `prepare.rs` finds the function for each `Task`.

mod adapt;
mod agreeing;
mod concordance;
mod delivering;
mod detect;
mod export;
mod listing;
mod measure;
mod model_cache;
mod open;
mod prepare;
mod record;
mod shelf;
mod speech;
mod study;

pub use open::examine;
pub use prepare::{Shared, prepare};
