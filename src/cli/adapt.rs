//! `adapt`: fits a model to the tags that people set or confirmed.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use juncture_base::Progress;
use juncture_detect::{BUNDLED, Evidence, Model};

use super::input::{expand, read_transcript};
use super::output::{print, spare_inputs};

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
}

impl Adapt {
    pub fn run(self) -> Result<()> {
        let mut recordings = Vec::new();
        for path in expand(&self.transcripts)? {
            spare_inputs(Some(&self.output), &path, &[PathBuf::from(&self.model)])?;
            let transcript = read_transcript(&path)?;
            recordings.push(Evidence::new(&transcript, None));
        }

        let report =
            Model::load(&self.model)?.adapt(&recordings, &self.output, &Progress::default())?;
        print(&format!("Cross-validated errors\n{}\n", report.summary))?;
        ensure!(
            report.is_written,
            "the adapted model is no better, so it was not written; review more files first"
        );
        Ok(())
    }
}
