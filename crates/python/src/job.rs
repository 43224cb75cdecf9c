//! Runs work without Python's lock, and so that Ctrl+C stops it.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use anyhow::Result;
use juncture_core::{Diagnostic, DiagnosticKind, Progress, Remedy};
use pyo3::exceptions::PyException;
use pyo3::prelude::*;

const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);

pyo3::create_exception!(
    juncture,
    JunctureError,
    PyException,
    "Juncture could not do what it was asked."
);

/// The `work` adds to a list of diagnostics, which become warnings even if it fails.
pub fn run<T: Send>(
    python: Python,
    work: impl FnOnce(&Progress, &mut Vec<Diagnostic>) -> Result<T> + Send,
) -> PyResult<T> {
    let (progress, mut diagnostics) = (Progress::none(), Vec::new());
    let (result, signals) = python.detach(|| {
        std::thread::scope(|scope| {
            let (is_running, ending) = mpsc::channel::<()>();
            let worker = scope.spawn(|| {
                let _is_running = is_running;
                work(&progress, &mut diagnostics)
            });
            let mut signals = Ok(());
            while signals.is_ok()
                && ending.recv_timeout(SIGNAL_INTERVAL) == Err(RecvTimeoutError::Timeout)
            {
                signals = Python::attach(|python| python.check_signals());
            }
            if signals.is_err() {
                progress.cancel();
            }
            (worker.join(), signals)
        })
    });
    signals?;

    let warn = python.import("juncture._warnings")?.getattr("warn")?;
    for diagnostic in diagnostics
        .iter()
        .filter(|found| found.kind != DiagnosticKind::AudioFound)
    {
        warn.call1((worded(diagnostic),))?;
    }
    let result = result.map_err(|_| JunctureError::new_err("an internal error"))?;
    result.map_err(|error| JunctureError::new_err(worded(&Diagnostic::from_error(&error))))
}

fn worded(diagnostic: &Diagnostic) -> String {
    let advice = match diagnostic.remedy {
        Some(Remedy::ChooseAnotherName) => "; choose another name, or give force=True",
        Some(Remedy::ChooseAudio) => "; audio= names the right one",
        Some(Remedy::ChooseLanguage) => "; language= sets the language",
        Some(Remedy::ChooseRoles) => "; role= changes it",
        Some(Remedy::AlignWords) => "; align() finds the right times",
        Some(Remedy::GetAligner) => "; download=True fetches the aligner",
        _ => "",
    };
    // A file that is ambiguous names the flag that settles it.
    let mut text = format!("{diagnostic}{advice}");
    for name in ["tier", "role", "recording"] {
        text = text.replace(&format!("with --{name}"), &format!("with {name}="));
    }
    text
}
