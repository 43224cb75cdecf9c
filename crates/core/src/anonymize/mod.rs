//! Copies of transcripts and their sound with names taken out.
//!
//! [`propose`] lists what may be a name. [`Pseudonyms`] holds those that a person has chosen, and [`Anonymizing`] writes
//! the copies and checks them. A voice can still be recognized.

mod check;
mod comments;
mod copying;
mod inputs;
mod masks;
mod proposals;
mod pseudonyms;
mod search;
mod tokens;

pub use check::{Anonymized, NearSpelling};
pub use copying::Anonymizing;
pub use inputs::Inputs;
pub use masks::Mask;
pub use proposals::{Occurrence, Proposal, propose};
pub use pseudonyms::{Kind, Pseudonyms};
