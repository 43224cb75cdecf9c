//! Word times from a transcript and audio, and words from audio alone, with pretrained speech models.

mod align;
mod ctc;
mod letters;
mod mel;
mod store;
mod transcribe;
mod transformer;
mod wav2vec2;
mod whisper;

pub use align::align;
pub use store::{ALIGNER, Pretrained, RECOGNIZER, models_folder};
#[cfg(feature = "window")]
pub use transcribe::speakers_in;
pub use transcribe::transcribe;

/// The sample rate that both models take.
const RATE: u32 = 16_000;
