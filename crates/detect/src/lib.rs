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

pub mod acoustic;
mod acoustic_training;
mod adapted;
mod catalog;
mod conversation;
pub mod corpus;
mod detector;
mod evidence;
mod habits;
pub mod heeman1997;
pub mod kim2004;
pub mod lexical_tbl;
mod listening;
mod listening_training;
mod matches;
mod model;
pub mod model_file;
pub mod neural;
mod pauses;
pub mod pos;
mod punctuation;
mod sources;
pub mod stolcke1998;
mod su_type;
pub mod syntax;
mod tagging;
mod templates;
#[cfg(test)]
mod tests;
mod version;
mod word_list;
mod writing;

pub use catalog::{BUNDLED, bundled_tagger};
pub use conversation::Conversation;
use detector::Detector;
pub use detector::{About, Reason};
use evidence::widened;
pub use evidence::{Evidence, FeatureContext};
pub use model::{Adaptation, Model};
pub use sources::{Step, steps};
pub use tagging::tag;
pub use word_list::WordList;
pub use writing::with_writing;
