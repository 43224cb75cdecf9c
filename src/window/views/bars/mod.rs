//! The strips along the edges of the window and of the transcript.

mod legend;
mod notes;
mod search;
mod status;
mod toolbar;
mod tour;

pub use legend::legend_ui;
pub use notes::notes_ui;
pub use search::search_ui;
pub use status::status_ui;
pub use toolbar::toolbar_ui;
pub use tour::tour_ui;
