//! The writers, a file a format. Each is an entry in the registry.

pub mod brackets;
pub mod chat;
pub mod ctm;
pub mod docx;
pub mod eaf;
pub mod html;
pub mod labels;
pub mod page;
pub mod pitch_tier;
pub mod prose;
pub mod rttm;
pub mod subtitles;
pub mod table;
pub mod textgrid;
mod writer;

use writer::joined;
pub use writer::{LinkedAudio, Output, Writer};
