//! The Folder page: the files of the work list, the check before delivery, and the agreement with a colleague.

mod agreement;
mod delivery;
mod files;
mod names;
mod page;
mod table;

pub use files::{errors_text, progress_text, summary_of};
pub use page::folder_ui;
