//! The tests that run the built program. They are one crate, so that they are linked once.

mod anonymizing;
mod cases;
mod channels;
mod cli;
mod colleagues;
mod corpus;
mod downloading;
mod harness;
mod languages;
mod outside;
mod phonetics;
mod released;
mod replacing;
mod study;
mod writing;
