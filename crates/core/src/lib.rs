//! Juncture as a library: it opens recordings of spontaneous speech, tags them, studies them and writes them.
//!
//! The window and the command line do all of that through this crate, so each rule exists once.
//!
//! | To | Use |
//! |---|---|
//! | Open, measure, tag and write one transcript with its audio | [`Recording`] |
//! | List the transcripts in folders | [`Corpus`] |
//! | Write many files into a folder | [`Batch`] |
//! | Write any file without destroying someone's work | [`Output`] |
//! | Choose and load a tagger | [`Model`], [`ModelChoice`], [`ModelCache`] |
//! | Count and search | [`study`] |
//! | Score tags against a reference, or compare two annotators | [`eval`] |
//! | Take in a colleague's changes | [`Intake`] |
//! | Take names out | [`anonymize`] |
//! | Draw a stretch of speech | [`figure`] |
//!
//! ```no_run
//! use juncture_core::{Model, Options, Progress, Recording};
//!
//! let mut recording = Recording::open("talk.eaf", &Options::default())?;
//! recording.detect(&Model::load("neural")?, &Progress::none())?;
//! recording.save("talk.tagged.eaf")?;
//! for diagnostic in recording.diagnostics() {
//!     eprintln!("{diagnostic}");
//! }
//! # anyhow::Ok(())
//! ```
//!
//! The folder `examples/` has whole programs.

mod adapting;
pub mod anonymize;
mod batch;
mod corpus;
pub mod delivery;
pub mod eval;
pub mod figure;
mod intake;
mod latest;
mod media;
mod models;
mod options;
mod output;
mod page;
mod recording;
pub mod sound;
pub mod study;

pub use adapting::adapt;
pub use batch::{Batch, BatchFile, Outcome};
pub use corpus::{Corpus, CorpusFile, transcript_beside};
pub use intake::{Intake, open_conflicts, stamp_of_companions};
pub use juncture_base::{Diagnostic, DiagnosticKind, Progress, Remedy};
pub use juncture_detect::Model;
pub use juncture_formats::Format;
pub use juncture_transcript::Language;
pub use juncture_transcript::Transcript;
pub use latest::{LatestWork, OpenFile, SavedProjects};
pub use models::{ModelCache, ModelChoice};
pub use options::{AudioChoice, Options};
pub use output::{Output, ProjectLock};
pub use recording::Recording;
