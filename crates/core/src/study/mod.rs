//! Questions about a whole corpus: statistics of each speaker, and searches for boundaries.
//!
//! A [`Survey`] is all that a question needs of one recording. The [`Surveyor`] makes it, or takes it from
//! the cache. Recordings are gone through a few at a time, so memory does not grow with their number.

mod cache;
mod cells;
mod clips;
mod condition;
mod counts;
mod cue_table;
pub mod distributions;
mod hits;
mod link;
mod listing;
mod overlay;
mod pitch_runs;
mod query;
pub mod speakers;
mod stored;
mod survey;
mod surveyor;
mod tag;

pub use cache::{Cache, stamp};
pub use cells::{Table, feature_cell, tag_cell, why_missing};
pub use clips::{Clip, ClipFolder};
pub use condition::Condition;
pub use counts::{Counting, Makers};
pub use hits::{CONTEXT_WORDS, Hit, HitTable, hits};
pub use listing::{spare_corpus, transcripts_to_study};
pub use overlay::{Overlay, Spread};
pub use pitch_runs::pitch_tier;
pub use query::Query;
pub use survey::{Needs, Survey, features_by_word};
pub use surveyor::{Findings, Surveyor};
pub use tag::Tag;
