//! Word times from a transcript and audio, words from audio alone, who speaks, and sentence ends by ear.
//!
//! `align` has wav2vec 2.0 score the letters in every frame, and finds the best path through them.
//! `transcribe` has Whisper write the words, and times them by its attention. `listen` has Whisper
//! punctuate known words. `voices` needs no model.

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

pub use align::{align, with_alignment};
pub use casting::{improve_speakers, tell_speakers_apart};
pub use listen::{check_listenable, listen};
pub use sides::{has_sides, speakers_in};
pub use store::{ALIGNER, LISTENER, Pretrained, Size, models_folder};
pub use transcribe::{Dictation, Transcribing, Transcription, transcribe};
