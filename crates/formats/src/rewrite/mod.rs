//! Replaces pieces of text wherever a file has them, and leaves the rest of the file as it is.
//!
//! The caller's `find` sees only text, never a format's own syntax, and sees it with its escapes undone.

mod archive;
mod elan;
mod file;
mod json;
mod markup;
mod model;
mod rewriting;
mod rtf;
mod view;

pub use file::rewrite_file;
pub use model::rewrite_transcript;
pub use rewriting::{Rewriting, spells_sounds};
pub use view::Hit;
