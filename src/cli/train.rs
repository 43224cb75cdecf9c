//! `train`, and `encode` for the neural training script.

use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Context, Result};
use rayon::prelude::*;

use super::input::{Reading, expand, noting};
use super::output::spare_inputs;
use crate::detect::acoustic::Acoustic;
use crate::detect::pos::{Tagged, Tagger};
use crate::detect::{About, BUNDLED, Evidence, Model, kim2004, neural};
use crate::eval::percent;
use crate::files;
use crate::formats::swda::{self, Part};
use crate::prosody::Prosody;
use crate::transcript::Transcript;
use crate::transcript::spelling::Tokens;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum System {
    /// Tree, hidden-event language model and rules
    Kim2004,
    /// The acoustic stage of --model, from recordings with audio
    Acoustic,
}

#[derive(clap::Args)]
pub struct Train {
    /// Tagged transcripts, or folders of them; audio beside them is used
    #[arg(value_name = "TRANSCRIPT", required = true)]
    transcripts: Vec<PathBuf>,
    /// The file to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// What to train
    #[arg(long, default_value = "kim2004")]
    system: System,
    /// Tagged transcripts to choose the combination and its weight on
    #[arg(long, value_name = "TRANSCRIPT", num_args = 1..)]
    dev: Vec<PathBuf>,
    /// Use this combination, and not the best on --dev
    #[arg(long)]
    combination: Option<kim2004::Method>,
    /// Hide from the model which words are fragments, as a recognizer would
    #[arg(long)]
    no_fragments: bool,
    /// Train the part-of-speech tagger on this folder of the Switchboard Dialog Act corpus [default: use the bundled tagger]
    #[arg(long, value_name = "DIR")]
    swda: Option<PathBuf>,
    /// The model that an acoustic stage is for
    #[arg(long, value_name = "NAME|PATH", default_value = BUNDLED[0].name)]
    model: String,
    /// A line that describes the model
    #[arg(long, value_name = "TEXT", default_value = "Trained on a user's corpus")]
    summary: String,
    /// The model's licence; its part-of-speech tagger learns from Switchboard
    #[arg(long, value_name = "TEXT", default_value = "CC BY-NC-SA 3.0 (non-commercial)")]
    licence: String,
    #[command(flatten)]
    reading: Reading,
}

fn evidence(recordings: &mut [(Transcript, Option<Prosody>)]) -> Vec<Evidence<'_>> {
    // Each transcript is dropped as it becomes tokens, which halves the memory of a large corpus.
    recordings.par_iter_mut().map(|(transcript, prosody)| Evidence::new(&std::mem::take(transcript), prosody.as_ref())).collect()
}

impl Train {
    pub fn run(self) -> Result<()> {
        let began = Instant::now();
        let report = |line: String| eprintln!("{:>4} s  {line}", began.elapsed().as_secs());
        // Found out now, and not after the training.
        let folder = self.output.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        tempfile::tempfile_in(folder).with_context(|| format!("cannot write {}", self.output.display()))?;
        let mut recordings = self.read(&self.transcripts)?;
        let mut dev = if self.dev.is_empty() { Vec::new() } else { self.read(&self.dev)? };
        let (recordings, dev) = (evidence(&mut recordings), evidence(&mut dev));
        let about = About { name: files::stem(&self.output), summary: self.summary.clone(), licence: self.licence.clone() };
        let bytes = match self.system {
            System::Kim2004 => {
                let options = kim2004::Options {
                    about,
                    tagger: self.tagger(&report)?,
                    fragments: !self.no_fragments,
                    method: self.combination,
                };
                kim2004::train(&recordings, &dev, options, &report)?.to_bytes()?
            }
            System::Acoustic => {
                let trained = Acoustic::train(&mut Model::load(&self.model)?, &recordings)?;
                report(format!(
                    "{} boundaries inside turns, {} of them SU ends; each recording held out in turn:",
                    trained.boundaries, trained.ends
                ));
                for trial in [trained.without, trained.with] {
                    let rate = percent(trial.errors, trained.ends);
                    report(format!(
                        "weight {:.2}: {} errors, slot error rate {rate:.1}, log loss {:.4}",
                        trial.weight, trial.errors, trial.log_loss
                    ));
                }
                (serde_json::to_string_pretty(&trained.stage)? + "\n").into_bytes()
            }
        };
        files::write(&self.output, &bytes)?;
        report(format!("wrote {} ({:.1} MB)", self.output.display(), bytes.len() as f64 / 1e6));
        Ok(())
    }

    fn read(&self, paths: &[PathBuf]) -> Result<Vec<(Transcript, Option<Prosody>)>> {
        let read = |path: &PathBuf| {
            let (document, prosody) = noting(|notes| self.reading.read_with_prosody(path, notes))?;
            spare_inputs(Some(&self.output), path, &document.audio)?;
            Ok((document.transcript, prosody))
        };
        expand(paths)?.par_iter().map(read).collect()
    }

    fn tagger(&self, report: &dyn Fn(String)) -> Result<Tagger> {
        let Some(folder) = &self.swda else { return crate::detect::bundled_tagger() };
        let calls = swda::calls(folder)?;
        let sides = |part: Part| -> Result<Vec<Tagged>> {
            Ok(calls
                .par_iter()
                .filter(|call| call.part == part)
                .map(swda::Call::tagged)
                .collect::<Result<Vec<_>>>()?
                .into_flattened())
        };
        let tagger = Tagger::train(&sides(Part::Train)?)?;
        report(format!("part-of-speech tagger: {:.1}% right on the dev calls", 100.0 * tagger.accuracy(&sides(Part::Dev)?)));
        Ok(tagger)
    }
}

#[derive(clap::Args)]
pub struct Encode {
    #[arg(required = true)]
    transcripts: Vec<PathBuf>,
    /// The network's vocabulary, a piece a line; without it, the words are written in its spelling
    #[arg(long)]
    vocabulary: Option<PathBuf>,
    #[arg(short, long)]
    output: PathBuf,
}

impl Encode {
    pub fn run(self) -> Result<()> {
        let transcripts =
            self.transcripts.iter().map(|path| Ok(noting(|notes| Reading::default().read(path, notes))?.transcript));
        let words = |transcript: Result<Transcript>| {
            Ok(Tokens::new(&transcript?).transcript.words().map(|word| format!("{}\n", word.text)).collect::<String>())
        };
        let bytes = match &self.vocabulary {
            Some(path) => {
                neural::export(transcripts, &std::fs::read_to_string(path).with_context(|| path.display().to_string())?)?
            }
            None => transcripts.map(words).collect::<Result<String>>()?.into_bytes(),
        };
        files::write(&self.output, &bytes)
    }
}
