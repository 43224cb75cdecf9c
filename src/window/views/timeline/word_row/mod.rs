//! One speaker's words and tags on the time axis.

mod drawing;
mod pointer;
mod row;
mod widget;

pub use pointer::Drag;
pub use row::WORD_ROW_HEIGHT;
pub use widget::word_row_ui;
