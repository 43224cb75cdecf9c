//! The menus, most of which are made from the table of bindings.

mod bar;
mod export;
mod item;
mod recent;
mod word;

pub use bar::menus_ui;
pub use export::folder_export_ui;
pub use recent::recent_ui;
pub use word::word_menu_ui;
