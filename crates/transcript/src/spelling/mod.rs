//! Brings any transcriber's spelling to the one that the models were trained on.

mod canonical;
mod case;
mod phrase;
mod spoken;
mod tokens;
mod unspaced;

pub use canonical::{
    CLITICS, Mark, as_latin_mark, hesitates, is_drawn_out, is_filled_pause, normalize,
};
pub use case::Case;
pub use phrase::{Phrase, without_marks};
pub use spoken::{spoken_letters, spoken_words, written_syllables};
pub use tokens::{Origin, Tokens};
pub use unspaced::{cut_unspaced, is_full_width, is_unspaced, running_text};
