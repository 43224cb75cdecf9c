//! The commas and capitals that a model gives to words which came without any.

use serde::{Deserialize, Serialize};

use super::omission::is_default;
use super::spelling::Case;

/// How a word is written inside a sentence.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Writing {
    /// A comma follows where every word is written.
    #[serde(skip_serializing_if = "is_default")]
    pub comma: bool,
    /// A comma follows once the edits and fillers are gone.
    #[serde(skip_serializing_if = "is_default")]
    pub clean_comma: bool,
    /// `None` leaves the word's own letters.
    #[serde(skip_serializing_if = "is_default")]
    pub case: Option<Case>,
}
