//! `adapt`: fits a model to the tags that people set or confirmed.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use juncture_core::{Model, Options, Progress};
use juncture_detect::{BUNDLED, Evidence};

use super::input::{list, read_transcript};
use super::output::{Force, check_extension, print};

#[derive(clap::Args)]
pub struct Adapt {
    /// Projects or tagged transcripts, or folders of them; only what a person set or confirmed counts
    #[arg(value_name = "TRANSCRIPT", required = true)]
    transcripts: Vec<PathBuf>,
    /// The model to start from
    #[arg(long, value_name = "NAME|PATH", default_value = BUNDLED[0].name)]
    model: String,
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

        let output = self
            .force
            .output(&self.output)
            .made_from(Model::files(&self.model));
        let model = Model::load(&self.model)?;
        let adaptation = juncture_core::adapt(&model, &recordings, &output, &Progress::none())?;
        print(format!("Cross-validated errors\n{}\n", adaptation.summary))?;
        ensure!(
            adaptation.file.is_some(),
            "the adapted model is no better, so it was not written; review more files first"
        );
        Ok(())
    }
}
