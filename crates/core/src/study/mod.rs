//! Questions about a whole corpus: statistics of each speaker, and searches for boundaries.
//!
//! A [`Survey`] holds what statistics and searches need of one recording. The [`Surveyor`] makes it, or takes it from
//! the cache. Recordings are processed a few at a time, so memory does not grow with their number.

mod cache;
mod cells;
mod clips;
mod comparison;
mod condition;
mod counts;
mod cue_table;
pub mod distributions;
mod feature_table;
mod grouping;
mod hits;
mod inputs;
mod labels;
mod layers;
mod overlay;
mod pitch_runs;
mod query;
pub mod repairs;
pub mod speakers;
mod stored;
mod survey;
mod surveyor;
mod tag;

pub use cache::Cache;
pub use cells::{Table, TableFormat};
pub use clips::{Clip, ClipFolder};
pub use comparison::{ComparisonPlot, CueComparison};
pub use condition::Condition;
pub use counts::{Counting, Makers};
pub use feature_table::feature_table;
pub use grouping::GroupBy;
pub use hits::{CONTEXT_WORDS, Hit, HitTable, Place, hits};
pub use labels::{LabelCondition, has_name};
pub use layers::OpenLayers;
pub use overlay::{Overlay, Spread};
pub use pitch_runs::pitch_tier;
pub use query::Query;
pub use survey::{Needs, Survey, WithTimbre, features_by_word};
pub use surveyor::{Findings, Surveyor, Window};
pub use tag::Tag;
