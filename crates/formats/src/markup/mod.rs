//! What in a text is a word, punctuation, a noise, a pause or a tag, for all formats.
//!
//! A scanner cuts text into `Token`s. `plain.rs` is the scanner for most text, and the scanners of the notations
//! that have tags pass their words through it. One `WordBuilder` makes words and tags of the tokens.

mod brackets;
mod builder;
pub mod chat;
mod detection;
mod groups;
mod notation;
mod plain;
mod repairs;
mod salt;
mod token;
pub mod vocabulary;

pub use brackets::{braces_around, escaped, opening};
pub use builder::WordBuilder;
pub use notation::Notation;
pub use plain::spoken_words;
pub use repairs::scan_treebank_with;
pub use token::{Omissions, Token};
