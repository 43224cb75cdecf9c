//! Opens, tags, studies and writes recordings of spontaneous speech.

pub mod eval;
pub mod figure;
mod media;
pub mod recording;
pub mod study;
