//! Many files into one folder: in parallel, past failures, never twice, and never over anyone's work.

use std::collections::HashMap;
use std::ffi::OsStr;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use anyhow::{Context, Result, anyhow};
use juncture_base::files::{self, shown};
use juncture_base::{ContentHash, Diagnostic, DiagnosticKind, Progress};
use juncture_formats::{Choices, Format};

use crate::corpus::CorpusFile;
use crate::intake::stamp_of_companions;
use crate::output::{Claim, Ledger};
use crate::recording::Recording;

/// Writes an output in one folder for each transcript of a corpus.
pub struct Batch<'a> {
    pub folder: &'a Path,
    pub format: Format,
    /// Gives any text that changes whenever the same transcript and audio would give another output.
    pub settings: &'a (dyn Fn(&Recording) -> Result<String> + Sync),
    /// Whether every output lies in the subfolder that its input lies in. Otherwise only namesakes do.
    pub keeps_subfolders: bool,
    /// Whether to replace files that cannot be made again.
    pub is_forced: bool,
    /// Whether to take one file at a time, as for a speech model, which is large and uses all cores itself.
    pub takes_one_at_a_time: bool,
    /// Opens a transcript, or audio that is to be transcribed.
    pub open: &'a (dyn Fn(&Path) -> Result<Recording> + Sync),
    /// Does the work on a recording, such as tagging it, before it is written.
    pub work: &'a (dyn Fn(&mut Recording) -> Result<()> + Sync),
}

/// What became of one transcript.
pub struct BatchFile {
    pub input: PathBuf,
    pub outcome: Outcome,
    pub diagnostics: Vec<Diagnostic>,
}

/// How the work on one transcript ended.
pub enum Outcome {
    /// The recording has so many seconds of speech.
    Written {
        seconds: f64,
    },
    /// Nothing has changed since the output was written.
    AlreadyDone,
    /// The file in the output's place cannot be made again, and was left.
    Kept(Diagnostic),
    Failed(Diagnostic),
}

impl Batch<'_> {
    /// Goes through the files, and tells `report` of each as it ends. It fails only if the folder cannot be written
    /// in, or the job is cancelled.
    pub fn run(
        &self,
        files: &[CorpusFile],
        progress: &Progress,
        report: impl Fn(BatchFile) + Sync,
    ) -> Result<()> {
        let claims = self.claim_names(files)?;
        progress.begin("Writing the files", files.len());
        let next = AtomicUsize::new(0);
        let take_files = || {
            while progress.advance(0).is_ok() {
                let place = next.fetch_add(1, Ordering::Relaxed);
                let Some(file) = files.get(place) else { break };
                report(self.process(&file.path, claims[place].clone()));
                let _ = progress.advance(1);
            }
        };
        // Plain threads bound how many files are open at once. Rayon shares out the work inside each.
        let threads = if self.takes_one_at_a_time {
            1
        } else {
            rayon::current_num_threads()
        };
        std::thread::scope(|scope| {
            for _ in 0..threads.min(files.len()) {
                scope.spawn(take_files);
            }
        });
        progress.advance(0)
    }

    fn claim_names(&self, files: &[CorpusFile]) -> Result<Vec<Claim>> {
        let bare_name = |file: &CorpusFile| file.name.file_name().map(OsStr::to_ascii_lowercase);
        let mut namesakes = HashMap::new();
        for file in files {
            *namesakes.entry(bare_name(file)).or_insert(0) += 1;
        }

        let mut ledger = Ledger::open(self.folder)?;
        let claim = |file: &CorpusFile| {
            let in_subfolder = file.name.with_added_extension(self.format.extension());
            let mut names = [
                in_subfolder.file_name().unwrap_or_default().into(),
                in_subfolder,
            ];
            if self.keeps_subfolders || namesakes[&bare_name(file)] > 1 {
                names.reverse();
            }
            ledger.claim(&file.path, file.is_from_a_folder, &names)
        };
        files.iter().map(claim).collect()
    }

    fn process(&self, input: &Path, claim: Claim) -> BatchFile {
        let mut diagnostics = Vec::new();
        let attempt = || {
            let mut recording = (self.open)(input)?;
            let renaming = renaming(input, &claim.path);
            let outcome = self.write(&mut recording, claim);
            if !matches!(outcome, Ok(Outcome::AlreadyDone)) {
                diagnostics.extend(renaming);
                diagnostics.extend_from_slice(recording.diagnostics());
            }
            outcome
        };
        let crash = |_| {
            Err(anyhow!(
                "{}: an internal error stopped this file",
                shown(input)
            ))
        };
        let outcome = match catch_unwind(AssertUnwindSafe(attempt)).unwrap_or_else(crash) {
            Ok(outcome) => outcome,
            Err(error) => match Diagnostic::from_error(&error) {
                refusal if refusal.kind == DiagnosticKind::FileKept => Outcome::Kept(refusal),
                failure if failure.message.contains(&shown(input)) => Outcome::Failed(failure),
                failure => Outcome::Failed(failure.in_file(input)),
            },
        };
        BatchFile {
            input: input.to_owned(),
            outcome,
            diagnostics,
        }
    }

    fn write(&self, recording: &mut Recording, mut claim: Claim) -> Result<Outcome> {
        claim.recipe = self.recipe(recording);
        if claim.is_done() {
            return Ok(Outcome::AlreadyDone);
        }
        (self.work)(recording)?;
        let folder = files::folder_of(&claim.path);
        std::fs::create_dir_all(folder)
            .with_context(|| format!("cannot write in {}", shown(folder)))?;
        let output = recording
            .output(&claim.path)
            .forced(self.is_forced)
            .claimed(claim);
        recording.write(&output, self.format, &Progress::none())?;
        Ok(Outcome::Written {
            seconds: recording.transcript().end(),
        })
    }

    /// A hash of the program's version, the settings, the transcript, the files that go with it and its audio.
    fn recipe(&self, recording: &Recording) -> Option<ContentHash> {
        let audio = recording.audio_paths().iter();
        let stamps: Vec<String> = audio.map(|file| files::stamp(file)).collect();
        let is_bare_audio = recording.audio_paths() == [recording.path()];
        let version = env!("CARGO_PKG_VERSION");
        let (format, settings, transcript) = (
            self.format,
            (self.settings)(recording).ok()?,
            recording
                .hash()
                .or_else(|| is_bare_audio.then(|| ContentHash::of("")))?,
        );
        let conventions_file = recording.how_it_was_read().conventions_file.clone();
        let companions = stamp_of_companions(
            recording.path(),
            &Choices {
                conventions_file,
                ..Choices::default()
            },
        );
        Some(ContentHash::of(format!(
            "{version} {format:?} {settings} {transcript} {companions} {stamps:?}"
        )))
    }
}

fn renaming(input: &Path, output: &Path) -> Option<Diagnostic> {
    let message = format!(
        "another input has this stem, so the output is {}",
        shown(output)
    );
    let diagnostic = Diagnostic::new(DiagnosticKind::OutputRenamed, message).in_file(input);
    (input.file_stem() != output.file_stem()).then_some(diagnostic)
}
