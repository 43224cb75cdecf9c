//! What the window keeps on disk: settings, the open project, unsaved work and the demo.

mod autosave;
mod demo;
mod project;
mod recovery_file;
mod settings;

pub use autosave::Autosave;
pub use demo::unpack_demo;
pub use project::ProjectGuard;
pub use recovery_file::{delete_recovery_file, origin_of, recoverable_work};
pub use settings::SettingsFile;
