//! Shows how a batch is getting on, and sums it up.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use indicatif::{ProgressBar, ProgressStyle};
use juncture_core::{Batch, CorpusFile, Outcome, Progress};

use super::notes::{print_notes, say, worded};

pub fn run(batch: &Batch, files: &[CorpusFile]) -> Result<()> {
    let style = ProgressStyle::with_template("{bar:40} {pos}/{len} files, {eta} left")?;
    let bar = ProgressBar::new(files.len() as u64).with_style(style);
    let totals = Mutex::new(Totals::default());
    let began = Instant::now();
    batch.run(files, &Progress::none(), |file| {
        bar.suspend(|| print_notes(&file.diagnostics));
        bar.inc(1);
        if let Ok(mut totals) = totals.lock() {
            totals.add(file.outcome);
        }
    })?;
    bar.finish_and_clear();
    totals
        .into_inner()
        .unwrap_or_default()
        .report(began.elapsed(), files.len())
}

/// How the files have ended so far.
#[derive(Default)]
struct Totals {
    tagged: usize,
    /// The length of the speech in the tagged files.
    seconds: f64,
    already_done: usize,
    kept: Vec<String>,
    failures: Vec<String>,
}

impl Totals {
    fn add(&mut self, outcome: Outcome) {
        match outcome {
            Outcome::Written { seconds } => {
                self.tagged += 1;
                self.seconds += seconds;
            }
            Outcome::AlreadyDone => self.already_done += 1,
            Outcome::Kept(why) => self.kept.push(why.to_string()),
            Outcome::Failed(why) => self.failures.push(worded(&why)),
        }
    }

    /// Prints a summary, and fails with a list of the outputs that were not written.
    fn report(self, elapsed: Duration, files: usize) -> Result<()> {
        let hours = self.seconds / 3600.0;
        let hours_a_minute = hours * 60.0 / elapsed.as_secs_f64();
        say(format_args!(
            "{} tagged, {} already done: {hours:.2} hours of speech, at {hours_a_minute:.1} hours a minute",
            self.tagged, self.already_done
        ));

        let mut lists = Vec::new();
        for (mut lines, what) in [
            (self.failures, "files failed"),
            (
                self.kept,
                "outputs were left as they are, which --force would replace",
            ),
        ] {
            if !lines.is_empty() {
                lines.sort();
                lists.push(format!(
                    "{} of {files} {what}:\n  {}",
                    lines.len(),
                    lines.join("\n  ")
                ));
            }
        }
        ensure!(lists.is_empty(), lists.join("\n"));
        Ok(())
    }
}
