//! The module `juncture._core`. It gives tables as tab-separated text, which the package in `juncture/` turns into columns.

mod job;
mod pitch;
mod recording;
mod study;

#[pyo3::pymodule]
mod _core {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use super::job::JunctureError;
    #[pymodule_export]
    use super::pitch::{pitch_of_file, pitch_of_samples};
    #[pymodule_export]
    use super::recording::Recording;
    #[pymodule_export]
    use super::study::{repairs, search, statistics};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the command line, and returns whether it succeeded.
    #[pyfunction]
    fn run(python: Python, arguments: Vec<OsString>) -> bool {
        python.detach(|| juncture::run(arguments))
    }
}
