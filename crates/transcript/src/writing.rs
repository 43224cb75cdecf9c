//! The commas and capitals that a model gives to words which came without any.

use super::spelling::Case;

/// How a word is written inside a sentence.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Writing {
    /// A comma follows where every word is written.
    pub comma: bool,
    /// A comma follows once the edits and fillers are gone.
    pub clean_comma: bool,
    /// `None` leaves the word's own letters.
    pub case: Option<Case>,
}
