//! The detectors, behind one trait: a transcript and its prosody in, probabilities out.
//!
//! [`Model`] is the way in. It runs a detector on the [`Evidence`] of a recording, and then the
//! stages of punctuation, pauses, F0 and energy, and listening. [`tag`] turns the probabilities into tags.
//!
//! ```
//! use juncture_base::Progress;
//! use juncture_detect::Model;
//!
//! let mut transcript = juncture_formats::parse("uh we we went home");
//! Model::load("lexical-tbl")?.detect(&mut transcript, None, &Progress::none())?;
//! assert!(transcript.words().all(|word| word.probs.is_some()));
//! # anyhow::Ok(())
//! ```

mod acoustic;
mod acoustic_training;
mod adapted;
mod catalog;
mod conversation;
mod corpus;
mod detector;
mod evidence;
mod habits;
mod heeman1997;
pub mod kim2004;
mod lexical_tbl;
mod listening;
mod listening_training;
mod matches;
mod model;
pub mod model_file;
pub mod neural;
mod pauses;
mod pos;
mod punctuation;
mod sources;
mod stolcke1998;
mod su_type;
pub mod syntax;
mod tagging;
mod templates;
#[cfg(test)]
mod tests;
mod version;
mod word_list;
mod writing;

pub use catalog::{
    BUNDLED, Bundled, ENGLISH_MODEL, MULTILINGUAL_MODEL, bundled_tagger, find_bundled,
};
pub use conversation::Conversation;
pub use detector::{About, Reason};
pub use evidence::Evidence;
pub use model::{Adaptation, Model};
pub use sources::{Step, steps};
pub use tagging::tag;
pub use writing::with_writing;

/// What training a model from a corpus needs, besides [`kim2004`] and [`syntax`].
pub mod training {
    pub use crate::acoustic::Acoustic;
    pub use crate::corpus::Training;
    pub use crate::heeman1997::Heeman1997;
    pub use crate::lexical_tbl::LexicalTbl;
    pub use crate::pos::{Tagged, Tagger};
    pub use crate::stolcke1998::Stolcke1998;
}
