//! What every other crate needs: diagnostics, progress and cancelling, content hashes, and replacing a file safely.

mod diagnostic;
pub mod files;
mod hash;
mod names;
mod progress;

pub use diagnostic::{Diagnostic, DiagnosticKind, Remedy};
pub use hash::ContentHash;
pub use names::free_name;
pub use progress::{Progress, ProgressReport};
