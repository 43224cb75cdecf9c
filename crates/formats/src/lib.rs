//! Transcript files. A file is known by its content. Nothing here detects.
//!
//! A reader in `read/` knows one format's syntax. All that follows is shared: `roles/` says which tier is whose
//! speech, `markup/` what is a word, and `assembly.rs` puts the words in time.

mod aligner_notes;
mod assembly;
mod choices;
mod clock;
mod conventions;
pub mod corpora;
mod document;
mod elan;
mod encoding;
mod examples;
mod foreign;
mod html;
mod label_roles;
mod limits;
mod markup;
mod mending;
mod names;
mod nist;
mod nist_marks;
pub mod overview;
mod own_tiers;
mod pairing;
mod parsed;
mod phone_cell;
mod placing;
pub mod project;
mod read;
mod registry;
mod report;
pub mod rewrite;
mod roles;
mod rows;
mod stated_timing;
mod status;
#[cfg(test)]
mod tests;
pub mod text;
mod timeline;
pub mod trees;
pub mod uem;
mod units;
mod users_tiers;
mod write;
mod xml;

pub use choices::{Ambiguity, Choices, Role};
pub use clock::seconds_named;
pub use conventions::{CONVENTIONS_FILE, Conventions, LabelRole, Meaning, conventions_file_of};
pub use document::{Document, from_bytes, read, read_again, read_original};
pub use encoding::{ENCODINGS, encoding_named, read_text_file};
pub use encoding_rs::Encoding;
pub use examples::{parse, unparse};
pub use nist::rename_speakers;
pub use nist_marks::unscored_records;
pub use registry::{Format, extensions, is_document};
pub use report::{FoundLabel, FoundMarks, NoteKind, Part, Report};
pub use units::{TIME_UNITS, time_unit_name, time_unit_named};
pub use write::brackets::line as bracket_line;
pub use write::page::PageSound;
pub use write::{LinkedAudio, pitch_tier};
