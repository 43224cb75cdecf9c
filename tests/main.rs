//! The tests that run the built program. They are one crate, so that they are linked once.

mod cases;
mod cli;
mod harness;
mod outside;
mod released;
mod study;
