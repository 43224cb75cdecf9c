//! The one listing of a corpus. Every file in a folder is used, or named with the reason why it is not.

mod listing;
mod ranking;

pub use listing::{Corpus, CorpusFile};
pub(crate) use ranking::format_rank;
pub(crate) use ranking::outranks;
pub use ranking::transcript_beside;
