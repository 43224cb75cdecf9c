//! Tests on synthetic sound.

mod cues;
mod phrases;
mod tracker;
