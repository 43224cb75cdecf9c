//! General learners and network layers. Nothing here knows of speech.
//!
//! There are decision trees ([`cart`]), transformation-based rules ([`tbl`]), n-gram and hidden-event language
//! models ([`ngram`], [`hidden`]), classifiers ([`maxent`], [`logistic`]), clustering, and the layers of a
//! transformer. Most of them read numbers, which a [`Lexicon`] gives to words:
//!
//! ```
//! let words = ["the", "cat", "the", "dog"];
//! let lexicon = juncture_learn::Lexicon::new(words.into_iter(), 2);
//! assert_eq!(lexicon.text(lexicon.number("the")), "the");
//! assert_eq!(lexicon.number("cat"), 0);
//! ```

pub mod attention;
pub mod backoff;
pub mod cart;
pub mod cluster;
pub mod gaussians;
pub mod geometry;
mod hash;
pub mod hidden;
pub mod layers;
mod lexicon;
pub mod linear;
pub mod logistic;
pub mod maxent;
pub mod ngram;
mod probability;
pub mod tbl;
mod vectors;
pub mod weights;

pub use hash::{feature, hash_text, mix};
pub use lexicon::Lexicon;
pub use probability::{argmax, logit, normalize, shares, sigmoid, softmax};
