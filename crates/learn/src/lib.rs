//! General learners. Nothing here knows of speech.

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
