//! `convert`: writes a transcript in another format.

use std::path::PathBuf;

use anyhow::{Context, Result};
use juncture_formats::Document;
use juncture_prosody::tighten;

use super::input::Reading;
use super::output::{Writing, with_notes};

#[derive(clap::Args)]
pub struct Convert {
    /// A transcript or a project
    file: PathBuf,
    /// Move the word edges that lie in silence to where the word sounds
    #[arg(long, conflicts_with = "no_audio")]
    tighten: bool,
    #[command(flatten)]
    writing: Writing,
    #[command(flatten)]
    reading: Reading,
}

impl Convert {
    pub fn run(self) -> Result<()> {
        let document = with_notes(|notes| self.read(notes))?;
        self.writing.write(&document, &self.file)
    }

    fn read(&self, notes: &mut Vec<String>) -> Result<Document> {
        if !self.tighten {
            return self.reading.read(&self.file, notes);
        }
        let name = self.file.display();
        let (mut document, prosody) = self.reading.read_with_prosody(&self.file, notes)?;
        let prosody =
            prosody.with_context(|| format!("{name}: --tighten needs word times and the audio"))?;
        let count = tighten(&mut document.transcript, &prosody);
        notes.push(format!("{name}: {count} of the words got shorter"));
        Ok(document)
    }
}
