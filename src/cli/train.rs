//! `train`: a detector, its acoustic stage or the parser, from tagged data.

use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Context, Result};
use clap::builder::PossibleValue;
use juncture_base::files;
use juncture_core::Progress;
use juncture_core::eval::percent;
use juncture_detect::kim2004::{self, Kim2004};
use juncture_detect::syntax::Parser;
use juncture_detect::training::{
    Acoustic, Heeman1997, LexicalTbl, Stolcke1998, Tagged, Tagger, Training,
};
use juncture_detect::{
    About, Conversation, ENGLISH_MODEL, Evidence, Model, bundled_tagger, model_file,
};
use juncture_formats::corpora::{Part, swda};
use juncture_formats::trees::Tree;
use juncture_prosody::Prosody;
use juncture_transcript::Transcript;
use rayon::prelude::*;

use super::choice::one_of;
use super::input::{Reading, list};
use super::notes::{say, with_notes};
use super::output::{Force, check_extension};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum System {
    /// Tree, hidden-event language model and rules
    Kim2004,
    /// Event language model and prosodic tree
    Stolcke1998,
    /// Rules over words
    LexicalTbl,
    /// Joint language model of words, boundaries and repairs
    Heeman1997,
    /// The structured language model, from .trees files
    Parser,
    /// The acoustic stage of --model, from recordings with audio; projects that were listened to also fit its listening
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
    #[command(flatten)]
    force: Force,
    /// What to train
    #[arg(long, default_value = "kim2004")]
    system: System,
    /// Tagged transcripts to choose the combination and its weight on
    #[arg(long, value_name = "TRANSCRIPT", num_args = 1..)]
    dev: Vec<PathBuf>,
    /// Use this combination, and not the best on --dev
    #[arg(long, value_parser = one_of(combinations()))]
    combination: Option<kim2004::Method>,
    /// Hide from the model which words are fragments, as a recognizer would
    #[arg(long)]
    no_fragments: bool,
    /// Train a parser that does not see interruption points
    #[arg(long)]
    no_ips: bool,
    /// Train the part-of-speech tagger on this folder of the Switchboard Dialog Act corpus [default: use the bundled tagger]
    #[arg(long, value_name = "DIR")]
    swda: Option<PathBuf>,
    /// The model that an acoustic stage is for
    #[arg(long, value_name = "NAME|PATH", default_value = ENGLISH_MODEL)]
    model: String,
    /// A line that describes the model
    #[arg(
        long,
        value_name = "TEXT",
        default_value = "Trained on a user's corpus"
    )]
    summary: String,
    /// The model's licence; its part-of-speech tagger learns from Switchboard
    #[arg(
        long,
        value_name = "TEXT",
        default_value = "CC BY-NC-SA 3.0 (non-commercial)"
    )]
    licence: String,
    #[command(flatten)]
    reading: Reading,
}

fn combinations() -> [(PossibleValue, kim2004::Method); 3] {
    use kim2004::Method::{Hmm, Independent, Joint};
    [
        (
            "joint",
            "The language model's posteriors are columns of the tree",
            Joint,
        ),
        (
            "independent",
            "The posteriors of tree and language model are multiplied",
            Independent,
        ),
        (
            "hmm",
            "The tree gives the observation likelihoods of the language model's HMM",
            Hmm,
        ),
    ]
    .map(|(name, help, method)| (PossibleValue::new(name).help(help), method))
}

/// Shows the user a line about the training.
type Report = dyn Fn(String) + Sync;

/// A tagged transcript, with the prosody of its audio if it has any.
struct Example {
    transcript: Transcript,
    prosody: Option<Prosody>,
}

impl Train {
    pub fn run(self) -> Result<()> {
        let began = Instant::now();
        let report =
            move |line: String| say(format_args!("{:>4} s  {line}", began.elapsed().as_secs()));
        let output = self.force.output(&self.output);
        let is_a_stage = self.system == System::Acoustic;
        check_extension(&self.output, &[if is_a_stage { "json" } else { "model" }])?;
        output.check()?;

        let bytes = if self.system == System::Parser {
            self.train_parser()?
        } else {
            self.train_on_transcripts(&report)?
        };
        output.write(&bytes)?;

        let megabytes = bytes.len() as f64 / 1e6;
        report(format!(
            "wrote {} ({megabytes:.1} MB)",
            self.output.display()
        ));
        Ok(())
    }

    /// Returns the file of a detector or of an acoustic stage.
    fn train_on_transcripts(&self, report: &Report) -> Result<Vec<u8>> {
        let mut recordings = self.read_all(&self.transcripts)?;
        let mut dev = self.read_all(&self.dev)?;
        let recordings = take_evidence(&mut recordings);
        let dev = take_evidence(&mut dev);
        if self.system == System::Acoustic {
            return self.train_acoustic_stage(&recordings, report);
        }

        let about = About {
            name: files::stem(&self.output),
            summary: self.summary.clone(),
            licence: self.licence.clone(),
        };
        let tagger = match &self.swda {
            Some(folder) => train_tagger(folder, report)?,
            None => bundled_tagger()?,
        };
        self.train_detector(Training {
            about,
            tagger,
            recordings: &recordings,
            dev: &dev,
            report,
        })
    }

    fn train_detector(&self, training: Training) -> Result<Vec<u8>> {
        match self.system {
            System::Kim2004 => {
                let options = kim2004::Options {
                    fragments: !self.no_fragments,
                    method: self.combination,
                };
                model_file::write(Kim2004::SYSTEM, &kim2004::train(training, options)?)
            }
            System::Stolcke1998 => {
                model_file::write(Stolcke1998::SYSTEM, &Stolcke1998::train(training)?)
            }
            System::LexicalTbl => {
                model_file::write(LexicalTbl::SYSTEM, &LexicalTbl::train(training)?)
            }
            System::Heeman1997 => {
                model_file::write(Heeman1997::SYSTEM, &Heeman1997::train(training)?)
            }
            System::Parser | System::Acoustic => unreachable!("this system is not a detector"),
        }
    }

    fn train_acoustic_stage(
        &self,
        recordings: &[Conversation],
        report: &Report,
    ) -> Result<Vec<u8>> {
        let mut model = Model::load(&self.model)?;
        let trained = Acoustic::train(&mut model, recordings)?;
        report(format!(
            "{} boundaries inside turns, {} of them SU ends; each recording held out in turn",
            trained.boundaries, trained.ends
        ));
        for trial in [trained.without, trained.with] {
            let rate = percent(trial.errors, trained.ends);
            report(format!(
                "weight {:.2}: {} errors, slot error rate {rate:.1}, log loss {:.4}",
                trial.weight, trial.errors, trial.log_loss
            ));
        }
        model.acoustic.context("no stage was fitted")?.to_bytes()
    }

    fn train_parser(&self) -> Result<Vec<u8>> {
        let mut trees = Vec::new();
        for given in &self.transcripts {
            for path in tree_files(given)? {
                trees.extend(read_trees(&path)?);
            }
        }
        let sees_ips = !self.no_ips;
        Parser::train(&trees, sees_ips)?.to_bytes()
    }

    fn read_all(&self, paths: &[PathBuf]) -> Result<Vec<Example>> {
        if paths.is_empty() {
            return Ok(Vec::new());
        }
        list(paths, &self.reading.options()?)?
            .par_iter()
            .map(|path| self.read(path))
            .collect()
    }

    fn read(&self, path: &Path) -> Result<Example> {
        let mut recording = self.reading.open(path)?;
        with_notes(&mut recording, |recording| {
            recording.measure(&Progress::none())
        })?;
        let (document, prosody, _) = recording.into_parts();
        Ok(Example {
            transcript: document.transcript,
            prosody,
        })
    }
}

/// Each transcript is dropped as it becomes tokens, which halves the memory of a large corpus.
fn take_evidence(recordings: &mut [Example]) -> Vec<Conversation<'_>> {
    recordings
        .par_iter_mut()
        .map(|recording| {
            let transcript = std::mem::take(&mut recording.transcript);
            Conversation::new(&Evidence::new(&transcript, recording.prosody.as_ref()))
        })
        .collect()
}

/// Trains the part-of-speech tagger on a folder of the Switchboard Dialog Act corpus.
fn train_tagger(folder: &Path, report: &Report) -> Result<Tagger> {
    let calls = swda::calls(folder)?;
    let tagger = Tagger::train(&tagged_sides(&calls, Part::Train)?)?;
    let accuracy = tagger.accuracy(&tagged_sides(&calls, Part::Dev)?);
    report(format!(
        "part-of-speech tagger: {:.1}% right on the dev calls",
        100.0 * accuracy
    ));
    Ok(tagger)
}

/// Both sides of each call in `part`, with their parts of speech.
fn tagged_sides(calls: &[swda::Call], part: Part) -> Result<Vec<Tagged>> {
    let by_call: Vec<[Tagged; 2]> = calls
        .par_iter()
        .filter(|call| call.part == part)
        .map(swda::Call::tagged)
        .collect::<Result<_>>()?;
    Ok(by_call.into_flattened())
}

/// The `.trees` files in a folder, or else the file that was given.
fn tree_files(given: &Path) -> Result<Vec<PathBuf>> {
    if !given.is_dir() {
        return Ok(vec![given.to_owned()]);
    }
    let mut paths = files::walk(given)?;
    paths.retain(|path| path.extension().unwrap_or_default() == "trees");
    Ok(paths)
}

/// Reads a tree from each line. A speaker and a tab may stand before it.
fn read_trees(path: &Path) -> Result<Vec<Tree>> {
    let text = std::fs::read_to_string(path).with_context(|| path.display().to_string())?;
    let mut trees = Vec::new();
    for (index, line) in text.lines().enumerate() {
        if line.trim().is_empty() {
            continue;
        }
        let brackets = match line.split_once('\t') {
            Some((_speaker, brackets)) => brackets,
            None => line,
        };
        let tree = Tree::read(brackets)
            .with_context(|| format!("{}: line {}", path.display(), index + 1))?;
        trees.push(tree);
    }
    Ok(trees)
}
