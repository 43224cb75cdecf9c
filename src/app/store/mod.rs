//! What the window keeps on disk: settings, the open project, and unsaved work.

mod project_file;
mod recovery;
mod settings;

use std::path::PathBuf;

pub use project_file::{Conflict, ProjectFile, digest};
pub use recovery::{Autosave, Origin, Orphan, orphans};
pub use settings::Settings;

/// `JUNCTURE_HOME`, or the system's folder for a program's data.
pub fn home() -> PathBuf {
    let usual = || directories::ProjectDirs::from("", "", "Juncture").map(|folders| folders.data_local_dir().to_owned());
    std::env::var_os("JUNCTURE_HOME").map(PathBuf::from).or_else(usual).unwrap_or_else(|| std::env::temp_dir().join("juncture"))
}
