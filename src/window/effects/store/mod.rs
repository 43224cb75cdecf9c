//! What the window keeps on disk: settings, the open project, unsaved work and the demo.

mod autosave;
mod demo;
mod project;
mod settings;
mod slot;
mod word_list;

pub use autosave::Autosave;
pub use demo::unpack_demo;
pub use project::ProjectGuard;
pub use settings::SettingsFile;
pub use slot::{forget, origin_of, orphans};
pub use word_list::write_word_list;
