//! Speech recognition, forced alignment, and telling speakers apart. This is the only crate that uses the network,
//! to download the [`Pretrained`] models.
//!
//! - [`align`] times known words. wav2vec 2.0 scores the letters in every frame, and a search finds the best path.
//!   A small network of our own then finds the phones.
//!   In scripts such as Chinese and Hebrew, it matches the words with those that Whisper hears.
//! - [`transcribe`] has Whisper write the words, and times them by its attention.
//! - [`listen`] has Whisper punctuate known words, as evidence of where sentences end.
//! - [`tell_speakers_apart`] groups words by their voices, and needs no model.

mod align;
mod casting;
mod listen;
mod loudness;
mod networks;
mod places;
mod sides;
mod store;
mod transcribe;
mod voices;
mod workers;

pub use align::{
    ALIGNING_RECOGNIZER, Aligner, Dictionary, align, needs_recognizer, with_alignment,
};
pub use casting::{improve_speakers, tell_speakers_apart};
pub use listen::{check_listenable, listen};
pub use networks::vocabulary::{knows, languages};
pub use sides::{has_sides, speakers_in};
pub use store::{ALIGNER, LISTENER, Pretrained, Size, models_folder};
pub use transcribe::{Dictation, HeardLanguage, Part, Transcribing, Transcription, transcribe};
