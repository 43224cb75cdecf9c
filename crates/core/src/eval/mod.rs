//! Comparing two annotations: word alignment, error rates, agreement and calibration.

mod agreement;
mod align;
pub mod calibration;
mod confusions;
mod files;
mod score;
mod significance;
mod unscored;

pub use agreement::{Agreement, FileAgreement};
pub use align::{Pair, pairs};
pub use confusions::{Confusion, Confusions};
pub use files::PairedFiles;
pub use score::{Counts, Score, percent};
pub use significance::sign_test;
pub use unscored::leave_out_unscored;
