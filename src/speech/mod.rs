//! Word times from a transcript and audio, words from audio alone, and sentence ends by ear, with pretrained speech models.
//!
//! `align` spells each word with `letters`, has `wav2vec2` score the letters in every frame of a
//! channel (`heard`), and finds the best path through them with `ctc`. `transcribe` has `whisper`
//! write the words (`recognizer`), and then aligns them. `listen` has `whisper` punctuate known words.

mod align;
mod ctc;
mod heard;
mod input;
mod letters;
mod listen;
mod mel;
mod recognizer;
mod sides;
mod store;
mod transcribe;
mod transformer;
mod vocabulary;
mod wav2vec2;
mod whisper;

pub use align::align;
pub use listen::{check_listenable, listen};
#[cfg(feature = "window")]
pub use sides::speakers_in;
pub use store::{ALIGNER, Pretrained, RECOGNIZER, models_folder};
pub use transcribe::transcribe;
