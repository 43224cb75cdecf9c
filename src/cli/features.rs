//! `features`: a table of the tags and the prosodic features at the boundary after each token.

use std::path::PathBuf;

use anyhow::Result;
use juncture_core::Progress;
use juncture_core::study::feature_table;

use super::input::Reading;
use super::notes::with_notes;
use super::output::TableWriting;

#[derive(clap::Args)]
pub struct Features {
    transcript: PathBuf,
    #[command(flatten)]
    writing: TableWriting,
    #[command(flatten)]
    reading: Reading,
}

impl Features {
    pub fn run(self) -> Result<()> {
        let format = self.writing.format(&[])?;
        with_notes(&mut self.reading.open(&self.transcript)?, |recording| {
            recording.measure(&Progress::none())?;
            let table = feature_table(recording.transcript(), recording.prosody(), format)?;
            self.writing.destination.write(recording, &table)
        })
    }
}
