//! Many files into one folder: in parallel, past failures, and never twice.

use std::collections::HashSet;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use indicatif::{ProgressBar, ProgressStyle};
use juncture_base::files;

use super::ledger::{Job, Ledger};
use super::output::print_notes;

/// Makes one output from one input, may add notes for the user, and returns the seconds of speech.
type Work<'a> = dyn Fn(&Job, &mut Vec<String>) -> Result<f64> + Sync + 'a;

/// Does the `work` for each input whose output in `folder` is missing or stale.
///
/// `settings` is any text that changes whenever the same input would give another output.
pub fn run(
    inputs: Vec<PathBuf>,
    folder: &Path,
    extension: &str,
    settings: &str,
    work: &Work,
) -> Result<()> {
    let ledger =
        Ledger::open(folder).with_context(|| format!("cannot write in {}", folder.display()))?;
    let protected = inputs
        .iter()
        .filter_map(|input| input.canonicalize().ok())
        .collect();
    let jobs = ledger.claim(inputs, extension)?;
    let style = ProgressStyle::with_template("{bar:40} {pos}/{len} files, {eta} left")?;
    let batch = Batch {
        bar: ProgressBar::new(jobs.len() as u64).with_style(style),
        jobs,
        next_job: AtomicUsize::new(0),
        ledger,
        protected,
        settings,
        work,
        tally: Mutex::default(),
    };

    let began = Instant::now();
    // Plain threads bound how many files are open at once. Rayon shares out the work inside each.
    let threads = rayon::current_num_threads().min(batch.jobs.len());
    std::thread::scope(|scope| {
        for _ in 0..threads {
            scope.spawn(|| batch.take_jobs());
        }
    });
    batch.bar.finish_and_clear();

    let tally = batch.tally.into_inner().unwrap_or_default();
    tally.report(began.elapsed())
}

/// What the threads share.
struct Batch<'a> {
    jobs: Vec<Job>,
    /// The index of the first job that no thread has taken.
    next_job: AtomicUsize,
    ledger: Ledger,
    /// The canonical paths of the inputs.
    protected: HashSet<PathBuf>,
    settings: &'a str,
    work: &'a Work<'a>,
    bar: ProgressBar,
    tally: Mutex<Tally>,
}

enum Outcome {
    Tagged { seconds: f64 },
    AlreadyDone,
}

impl Batch<'_> {
    /// Does one job after another, until none is left.
    fn take_jobs(&self) {
        while let Some(job) = self.jobs.get(self.next_job.fetch_add(1, Ordering::Relaxed)) {
            let mut notes = Vec::new();
            let result = self.do_job(job, &mut notes);
            self.bar.suspend(|| print_notes(&notes));
            self.bar.inc(1);
            if let Ok(mut tally) = self.tally.lock() {
                tally.add(result);
            }
        }
    }

    fn do_job(&self, job: &Job, notes: &mut Vec<String>) -> Result<Outcome> {
        if job.is_done(self.settings) {
            return Ok(Outcome::AlreadyDone);
        }
        let input = job.input.display();
        let output = job.output.display();
        if let Ok(existing) = job.output.canonicalize() {
            ensure!(
                !self.protected.contains(&existing),
                "{output} is an input, and inputs are never overwritten; choose another --out-dir"
            );
        }
        if files::stem(&job.output) != files::stem(&job.input) {
            notes.push(format!(
                "{input}: another input has this stem, so the output is {output}"
            ));
        }

        let seconds = match catch_unwind(AssertUnwindSafe(|| (self.work)(job, notes))) {
            Ok(result) => result?,
            Err(_panic) => bail!("{input}: an internal error stopped this file"),
        };
        self.ledger.record(job, self.settings)?;
        Ok(Outcome::Tagged { seconds })
    }
}

/// How the jobs have ended so far.
#[derive(Default)]
struct Tally {
    tagged: usize,
    /// The length of the speech in the tagged files.
    seconds: f64,
    already_done: usize,
    failures: Vec<String>,
}

impl Tally {
    fn add(&mut self, result: Result<Outcome>) {
        match result {
            Ok(Outcome::Tagged { seconds }) => {
                self.tagged += 1;
                self.seconds += seconds;
            }
            Ok(Outcome::AlreadyDone) => self.already_done += 1,
            Err(error) => self.failures.push(format!("{error:#}")),
        }
    }

    /// Prints a summary, and fails with the list of failures if there are any.
    fn report(mut self, elapsed: Duration) -> Result<()> {
        let hours = self.seconds / 3600.0;
        let hours_a_minute = hours * 60.0 / elapsed.as_secs_f64();
        eprintln!(
            "{} tagged, {} already done: {hours:.2} hours of speech, at {hours_a_minute:.1} hours a minute",
            self.tagged, self.already_done
        );
        if self.failures.is_empty() {
            return Ok(());
        }

        self.failures.sort();
        let failed = self.failures.len();
        let total = self.tagged + self.already_done + failed;
        bail!(
            "{failed} of {total} files failed:\n  {}",
            self.failures.join("\n  ")
        )
    }
}
