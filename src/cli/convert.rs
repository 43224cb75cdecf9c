//! `convert`: writes a transcript in another format.

use std::path::PathBuf;

use anyhow::Result;
use juncture_base::files::shown;
use juncture_core::Progress;

use super::input::Reading;
use super::notes::{say, with_notes};
use super::output::Writing;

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
        with_notes(&mut self.reading.open(&self.file)?, |recording| {
            if self.tighten {
                let count = recording.tighten(&Progress::none())?;
                say(format_args!(
                    "note: {}: {count} of the words got shorter",
                    shown(&self.file)
                ));
            }
            self.writing.write(recording)
        })
    }
}
