//! Decodes packets into samples in a temporary file, whatever container they came from.

mod codec;
mod decoder;
mod faults;
mod lookahead;
mod opus;
mod output;
mod sound;
mod timeline;

pub use codec::{Adpcm, Codec};
pub use decoder::Decoder;
pub use faults::Fault;
pub use opus::OpusHeader;
pub use output::Output;
pub use sound::Sound;
pub use timeline::Timeline;
