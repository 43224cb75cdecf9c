//! `adapt`: fits a model to the tags that people set or confirmed.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use juncture_core::{Model, Options, Progress};
use juncture_detect::Evidence;

use super::input::{list, read_transcript};
use super::model_option::ModelOption;
use super::output::{Force, check_extension, print};

#[derive(clap::Args)]
pub struct Adapt {
    /// Projects or tagged transcripts, or folders of them; only what a person set or confirmed counts
    #[arg(value_name = "TRANSCRIPT", required = true)]
    transcripts: Vec<PathBuf>,
    #[command(flatten)]
    model: ModelOption,
    /// The file to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    #[command(flatten)]
    force: Force,
}

impl Adapt {
    pub fn run(self) -> Result<()> {
        check_extension(&self.output, &["model"])?;
        let mut recordings = Vec::new();
        for path in list(&self.transcripts, &Options::default())? {
            recordings.push(Evidence::new(&read_transcript(&path)?, None));
        }

        let choice = self.model.choice();
        let mut names = recordings
            .iter()
            .map(|one| choice.for_language(one.tokens.language));
        let name = names.next().unwrap_or(&choice.english);
        ensure!(
            names.all(|other| other == name),
            "some of the transcripts are in English and some are not; adapt to each kind apart, or name a --model"
        );
        let output = self
            .force
            .output(&self.output)
            .made_from(Model::files(name));
        let model = Model::load(name)?;
        let adaptation = juncture_core::adapt(&model, &recordings, &output, &Progress::none())?;
        print(format!("Cross-validated errors\n{}\n", adaptation.summary))?;
        ensure!(
            adaptation.file.is_some(),
            "the adapted model is no better, so it was not written; review more files first"
        );
        Ok(())
    }
}
