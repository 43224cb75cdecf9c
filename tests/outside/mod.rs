//! The second suite: corpora, other tools' files, and other tools as judges. `scripts/test-outside` runs it.

mod accuracy;
mod channels;
mod corpora;
mod data;
mod formats;
mod live;
mod phonetics;
mod pitch;
mod prosody;
pub mod speech;
mod window;
