//! The ways to go through a transcript and check it. Each is a type of its own that uses the `Editor`.

mod comparison;
mod just_heard;
mod pass;
mod queue;
mod repeated_correction;
mod search;
mod suggestions;
mod tools;

pub use comparison::{Annotation, Comparison};
pub use just_heard::{Aim, PlaybackPosition, word_just_heard};
pub use pass::{PassOptions, PassStep, Segment, select_first_unreviewed};
pub use repeated_correction::RepeatedCorrection;
pub use search::{FindQuery, Search};
pub use suggestions::{Suggestion, SuggestionAnswer};
pub use tools::Review;
