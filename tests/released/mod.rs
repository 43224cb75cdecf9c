//! What a release has promised: its command line keeps working, and the files that it wrote open whole.
//!
//! Things may be added to these tests. Nothing in them may be changed to make them pass.

mod files;
mod interface;
mod later_files;
