//! The program: the command line, and the window's views and effects. `docs/architecture.md` maps the code.
//!
//! It is a library so that the Python package can run it too. For a program of your own, use `juncture-core`.

mod cli;
#[cfg(feature = "window")]
mod window;

pub use cli::run;
