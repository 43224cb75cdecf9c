//! The pages that ask about the open file or its whole folder: the statistics and the search.

mod box_plot;
mod comparison;
mod concordance;
mod contours;
mod cue_plots;
mod form;
mod header;
mod scale;
mod search_page;
mod speaker_table;
mod statistics_page;

pub use cue_plots::Cache;
pub use search_page::search_ui;
pub use statistics_page::statistics_ui;
