//! Delivering a reviewed folder: checking it, and exporting it.

mod check;
mod export;

pub use check::{Delivery, Finding};
pub use export::{Exported, FolderExport};
