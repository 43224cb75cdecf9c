//! The pretrained models' files: what they must be, where they lie, and fetching them.

mod catalog;
mod download;
mod pinned;
mod pretrained;
#[cfg(test)]
mod tests;

pub use catalog::{ALIGNER, LISTENER, Size};
pub use pretrained::{Pretrained, models_folder};
