//! `anonymize`: copies of transcripts and their sound with names taken out.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use clap::builder::PossibleValue;
use juncture_base::files::shown;
use juncture_core::anonymize::{Anonymized, Anonymizing, Inputs, Kind, Mask, Pseudonyms, propose};
use juncture_core::{Corpus, Format, LatestWork};
use juncture_formats::text::cell;
use juncture_speech::ALIGNER;

use super::bar::with_bar;
use super::choice::one_of;
use super::fetching::Fetching;
use super::input::Reading;
use super::notes::{print_notes, say, worded};
use super::output::{named, print};

#[derive(clap::Args)]
pub struct Anonymize {
    /// Transcripts, projects or folders
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Names, places or numbers to take out, each perhaps with its pseudonym after = [default: list the likely ones]
    #[arg(long, value_name = "NAME", num_args = 1.., requires = "out_dir")]
    name: Vec<String>,
    /// The folder for the copies
    #[arg(long, value_name = "DIR")]
    out_dir: Option<PathBuf>,
    /// The table of pseudonyms, whose names are taken out too [default: DIR-pseudonyms.tsv, beside the folder]
    #[arg(long, value_name = "FILE", requires = "out_dir")]
    table: Option<PathBuf>,
    /// The sound in a name's place
    #[arg(long, value_name = "SOUND", default_value = "tone", value_parser = one_of(masks()))]
    mask: Mask,
    /// One format for all the copies [default: each keeps its own]
    #[arg(long, value_name = "FORMAT", ignore_case = true, value_parser = one_of(Format::ALL.iter().filter(|format| !format.plays()).map(named)))]
    to: Option<Format>,
    /// Replace files in the folder that Juncture did not write, or that someone has changed
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    fetching: Fetching,
    #[command(flatten)]
    reading: Reading,
}

fn masks() -> [(PossibleValue, Mask); 2] {
    [
        (
            PossibleValue::new("tone").help("A soft, level tone"),
            Mask::Tone,
        ),
        (
            PossibleValue::new("hum").help("A hum that keeps the F0"),
            Mask::Hum,
        ),
    ]
}

impl Anonymize {
    pub fn run(self) -> Result<()> {
        let mut options = self.reading.options()?;
        // Sound that is named beside one transcript goes with it, as it does in the window.
        let (audio, paths): (Vec<PathBuf>, Vec<PathBuf>) = self
            .paths
            .iter()
            .cloned()
            .partition(|path| juncture_audio::is_audio(path));
        ensure!(
            !paths.is_empty(),
            "names are found by their words, so name the transcript of this sound too"
        );
        if paths.len() == 1 && !paths[0].is_dir() && !audio.is_empty() {
            options.audio = juncture_core::AudioChoice::Files(audio);
        }
        let corpus = Corpus::open_apart_from(&paths, self.out_dir.as_deref(), &options)?;
        let inputs = Inputs {
            files: corpus.files(),
            work: &LatestWork::default(),
            options: &options,
        };

        let Some(folder) = &self.out_dir else {
            return print_proposals(&inputs);
        };
        let table = self
            .table
            .clone()
            .unwrap_or_else(|| Anonymizing::table_beside(folder));
        let mut pseudonyms = Pseudonyms::load(&table)?;
        // Those that come with a pseudonym go first, so that none of their words has been given another.
        let (with_pseudonym, others): (Vec<&String>, Vec<&String>) =
            self.name.iter().partition(|name| name.contains('='));
        for name in with_pseudonym.into_iter().chain(others) {
            pseudonyms.add(name, Kind::of(name.split('=').next().unwrap_or(name)))?;
        }
        if pseudonyms.rows().is_empty() {
            print_proposals(&inputs)?;
            anyhow::bail!("nothing was copied; choose the names to take out with --name");
        }

        let aligner = self.fetching.if_at_hand(&ALIGNER)?;
        let anonymizing = Anonymizing {
            inputs,
            pseudonyms: &pseudonyms,
            table: &table,
            mask: self.mask,
            format: self.to,
            aligner: aligner.as_deref(),
            is_forced: self.force,
        };
        let done = with_bar(|progress| anonymizing.write_into(folder, progress))?;
        let is_left = |skipped: &&juncture_core::Diagnostic| {
            skipped
                .file
                .as_deref()
                .is_none_or(|file| !done.has_copy_of(file))
        };
        print_notes(corpus.diagnostics().iter().filter(is_left));
        report(&done, folder)
    }
}

fn print_proposals(inputs: &Inputs) -> Result<()> {
    let (proposals, failures) = with_bar(|progress| propose(inputs, &[], progress))?;
    print_notes(&failures);
    let mut table = "name\tkind\ttimes\texample\n".to_owned();
    for proposal in proposals {
        let example = proposal
            .occurrences
            .first()
            .map_or("(a label)", |first| &first.context);
        let (kind, times) = (
            proposal.kind.name().to_lowercase(),
            proposal.occurrences.len(),
        );
        table += &format!(
            "{}\t{kind}\t{times}\t{}\n",
            cell(&proposal.text),
            cell(example)
        );
    }
    print(table)
}

fn report(done: &Anonymized, folder: &Path) -> Result<()> {
    print_notes(&done.notes);
    for near in &done.near_spellings {
        let files: Vec<String> = near.files.iter().map(shown).collect();
        say(format_args!(
            "note: \"{}\" is near \"{}\" and was left, in {}",
            near.spelling,
            near.near,
            files.join(", ")
        ));
    }
    say(format_args!(
        "{} files in {}, and words replaced: {}; keep {} apart from them. A voice can still be recognized.",
        done.written.len(),
        shown(folder),
        done.replaced,
        shown(&done.table)
    ));
    let failures: Vec<String> = done.failures.iter().map(worded).collect();
    ensure!(
        failures.is_empty(),
        "the folder is not ready to be shared:\n  {}",
        failures.join("\n  ")
    );
    Ok(())
}
