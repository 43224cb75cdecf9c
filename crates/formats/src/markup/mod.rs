//! What in a text is a word, punctuation, a noise, a pause or a tag, for all formats.
//!
//! A scanner cuts text into `Token`s. `plain.rs` is the scanner for most text, and the scanners of the notations
//! that have tags pass their words through it. One `WordBuilder` makes words and tags of the tokens.
//!
//! Plain text has marks whose meaning differs from corpus to corpus. `groups.rs` and `signs.rs` say which kind a mark
//! is and what that usually means, and `marks.rs` lets the conventions overrule it.

mod brackets;
mod builder;
pub mod chat;
mod detection;
mod groups;
mod marked_turn;
mod marks;
mod notation;
mod plain;
mod repairs;
mod salt;
mod signs;
mod token;
pub mod vocabulary;

pub use brackets::{braces_around, escaped, opening};
pub use builder::WordBuilder;
pub use marks::{MarkFinder, spoken_words};
pub use notation::Notation;
pub use repairs::scan_treebank_with;
pub use signs::HASH_COMMENT;
pub use token::{Omission, Omissions, Token};
