//! Two versions of one transcript: where they differ, and one version with the changes of both.
//!
//! A [`Matching`] pairs their words. Merging asks of each [`Difference`] who made it. One side's change is taken, and
//! what both have changed becomes a [`Conflict`]. Adjudication is the merge in which everything is a conflict.

mod ancestor;
mod combine;
mod conflict;
mod copies;
mod difference;
mod matching;
mod pairing;
mod placing;

pub use ancestor::Ancestor;
pub use combine::Merged;
pub use conflict::Conflict;
pub use copies::changed_in_copies;
pub use difference::{Aspect, Changed, Difference};
pub use matching::Matching;
