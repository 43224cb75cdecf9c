//! Questions about a whole corpus: statistics of each speaker, and searches for boundaries.
//!
//! A [`Survey`] holds what statistics and searches need of one recording. The [`Surveyor`] makes it, or takes it from
//! the cache. Recordings are processed a few at a time, so memory does not grow with their number.

mod cache;
mod cells;
mod clips;
mod condition;
mod counts;
mod cue_table;
pub mod distributions;
mod hits;
mod inputs;
mod layers;
mod overlay;
mod pitch_runs;
mod query;
pub mod speakers;
mod stored;
mod survey;
mod surveyor;
mod tag;

pub use cache::Cache;
pub use cells::{Table, TableFormat, feature_cell, tag_cell, why_missing};
pub use clips::{Clip, ClipFolder};
pub use condition::Condition;
pub use counts::{Counting, Makers};
pub use hits::{CONTEXT_WORDS, Hit, HitTable, Place, hits};
pub use layers::OpenLayers;
pub use overlay::{Overlay, Spread};
pub use pitch_runs::pitch_tier;
pub use query::Query;
pub use survey::{Needs, Survey, features_by_word};
pub use surveyor::{Findings, Surveyor, Window};
pub use tag::Tag;
