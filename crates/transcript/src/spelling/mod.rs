//! Brings any transcriber's spelling to the one that the models were trained on.

mod canonical;
mod case;
mod phrase;
mod tokens;

pub use canonical::{CLITICS, Mark, hesitates, is_filled_pause, normalize};
pub use case::Case;
pub use phrase::{Phrase, without_marks};
pub use tokens::{Origin, Tokens, looks_english};
