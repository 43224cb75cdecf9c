//! Writing a file without destroying anyone's work. `policy.rs` decides, for every writer.

mod ledger;
mod lock;
mod policy;
mod receipt;
mod signature;
mod writer;

pub(crate) use ledger::{Claim, Ledger, Ledgers};
pub use lock::ProjectLock;
pub(crate) use receipt::{Origin, is_models_output, origin_of};
pub(crate) use signature::{CLIP_LABEL, is_grid_of_a_clip, is_own_table};
pub use writer::Output;
