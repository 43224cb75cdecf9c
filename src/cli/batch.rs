//! The flags of a batch, how it is getting on, and its summary.

use std::path::PathBuf;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use indicatif::{ProgressBar, ProgressStyle};
use juncture_audio::is_audio;
use juncture_core::{Batch, Corpus, CorpusFile, Outcome, Progress};
use juncture_formats::read_text_file;
use juncture_formats::text::clock;

use super::input::Reading;
use super::notes::{print_notes, say, worded};

#[derive(clap::Args)]
pub struct Batching {
    /// A file that names one input on each line
    #[arg(long, value_name = "FILE")]
    list: Option<PathBuf>,
    /// Write STEM.EXT in this folder for each input, skipping those that are already done
    #[arg(long, value_name = "DIR", conflicts_with = "output")]
    pub out_dir: Option<PathBuf>,
}

impl Batching {
    /// The `named` paths, and then those of the list.
    pub fn paths(&self, named: &[PathBuf]) -> Result<Vec<PathBuf>> {
        let text = self
            .list
            .as_deref()
            .map(read_text_file)
            .transpose()?
            .unwrap_or_default();
        let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
        Ok(named
            .iter()
            .cloned()
            .chain(lines.map(PathBuf::from))
            .collect())
    }

    /// The transcripts. Audio among them counts as if it came after --audio. Several need --out-dir.
    pub fn transcripts(&self, named: &[PathBuf], reading: &mut Reading) -> Result<Corpus> {
        let mut paths = self.paths(named)?;
        if paths.len() > 1 {
            let audio = Vec::from_iter(paths.extract_if(.., |path| is_audio(path)));
            reading.audio.splice(..0, audio);
        }
        let corpus = Corpus::open_apart_from(&paths, self.out_dir.as_deref(), &reading.options()?)?;
        print_notes(corpus.diagnostics());
        let count = corpus.files().len();
        ensure!(
            count == 1 || self.out_dir.is_some(),
            "{count} transcripts need --out-dir"
        );
        Ok(corpus)
    }
}

/// `done` says what the work does to a file, as in "tagged".
pub fn run(batch: &Batch, files: &[CorpusFile], done: &str) -> Result<()> {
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
        .report(began.elapsed(), files.len(), done)
}

/// How the files have ended so far.
#[derive(Default)]
struct Totals {
    written: usize,
    /// The length of the speech in the written files.
    seconds: f64,
    already_done: usize,
    kept: Vec<String>,
    failures: Vec<String>,
}

impl Totals {
    fn add(&mut self, outcome: Outcome) {
        match outcome {
            Outcome::Written { seconds } => {
                self.written += 1;
                self.seconds += seconds;
            }
            Outcome::AlreadyDone => self.already_done += 1,
            Outcome::Kept(why) => self.kept.push(why.to_string()),
            Outcome::Failed(why) => self.failures.push(worded(&why)),
        }
    }

    /// Prints a summary, and fails with a list of the outputs that were not written.
    fn report(self, elapsed: Duration, files: usize, done: &str) -> Result<()> {
        let mut summary = format!(
            "{} {done}, {} already done",
            self.written, self.already_done
        );
        if self.written > 0 {
            let speed = self.seconds / elapsed.as_secs_f64();
            summary += &format!(
                ": {} of speech, at {speed:.1} times real time",
                clock(self.seconds)
            );
        }
        say(summary);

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
