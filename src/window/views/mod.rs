//! Drawing. A view reads the state and emits commands. It keeps only caches and scroll positions.

mod bars;
mod buttons;
mod cached;
mod cells;
mod dialogs;
mod flow;
mod folded_list;
mod folder;
mod help;
mod inspector;
mod key_names;
mod keyboard;
mod keymap;
mod keys;
mod live;
mod marks;
mod memory;
mod menus;
mod names;
mod note_text;
mod outbox;
mod overview;
mod presentation;
mod scene;
mod scheme;
mod strip;
mod study;
mod text_keys;
mod theme;
mod ticks;
mod timeline;
mod welcome;
mod window;
mod wording;
mod work_list;
mod workbench;

pub use keyboard::Keyboard;
#[cfg(test)]
pub use keyboard::bound_to;
pub use memory::Views;
pub use theme::install_theme;
pub use window::window_ui;
