//! The readers. Each knows one format's syntax, and offers a `READER` to the registry.

pub mod buckeye;
pub mod chat;
pub mod conllu;
pub mod ctm;
pub mod eaf;
pub mod exmaralda;
pub mod isip;
pub mod json;
pub mod markdown;
pub mod noscribe;
pub mod office;
pub mod prose;
pub mod rtf;
pub mod rttm;
pub mod salt;
pub mod sheet;
pub mod stm;
pub mod subtitles;
pub mod switchboard;
pub mod table;
pub mod textgrid;
pub mod timed_lines;
pub mod transcriber;
pub mod web_page;
