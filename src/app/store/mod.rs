//! What the window keeps on disk: settings, the open project, and unsaved work.

mod project_file;
mod recovery;
mod settings;

pub use project_file::{Conflict, ProjectFile, digest};
pub use recovery::{Autosave, Origin, Orphan, orphans};
pub use settings::Settings;
