//! A bar on standard error that shows how far a long job has come.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use anyhow::Result;
use indicatif::{ProgressBar, ProgressStyle};
use juncture_base::Progress;

const REDRAW_INTERVAL: Duration = Duration::from_millis(200);

/// Runs a job on this thread, while another thread shows its progress.
pub fn with_bar<T>(job: impl FnOnce(&Progress) -> Result<T>) -> Result<T> {
    let progress = Progress::default();
    let style = ProgressStyle::with_template("{bar:40} {pos}% {msg}")?;
    let bar = ProgressBar::new(100).with_style(style);
    std::thread::scope(|scope| {
        // Nothing is ever sent. The channel closes when the job returns or panics.
        let (_held_while_running, job_end) = mpsc::channel();
        scope.spawn(|| show_until(job_end, &bar, &progress));
        job(&progress)
    })
}

fn show_until(job_end: Receiver<()>, bar: &ProgressBar, progress: &Progress) {
    while job_end.recv_timeout(REDRAW_INTERVAL) == Err(RecvTimeoutError::Timeout) {
        let reading = progress.read();
        bar.set_message(reading.stage);
        bar.set_position((100.0 * reading.done) as u64);
    }
    bar.finish_and_clear();
}
