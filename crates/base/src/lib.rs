//! What every other crate needs: diagnostics, progress and cancelling, content hashes, and replacing a file safely.

mod diagnostic;
mod hash;
mod names;
mod paths;
mod progress;
mod replace;
mod walk;

pub use diagnostic::{Diagnostic, DiagnosticKind, Remedy};
pub use hash::ContentHash;
pub use names::free_name;
pub use progress::{Progress, ProgressReport};

/// Finding and naming files, and writing them so that a crash leaves the old one or the new one.
pub mod files {
    pub use crate::paths::{
        folder_of, free_path, home, resolved, same_file, same_stem, shown, stamp, stem,
    };
    pub use crate::replace::{
        create_private, create_private_folder, flush, write, write_from, write_private,
    };
    pub use crate::walk::{Listing, list, walk};
}
