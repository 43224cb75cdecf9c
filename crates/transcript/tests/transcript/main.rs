//! The tests that write their transcripts in bracket notation, which `juncture-formats` reads.

mod correct;
mod edit_type;
mod locate;
mod merge;
mod punctuate;
mod tokens;
