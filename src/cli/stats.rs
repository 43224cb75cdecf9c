//! `stats`: a table with a row for each speaker of each file.

use anyhow::Result;
use juncture_core::study::{Needs, speakers};

use super::corpus::{Corpus, report};

#[derive(clap::Args)]
pub struct Stats {
    #[command(flatten)]
    corpus: Corpus,
}

impl Stats {
    pub fn run(self) -> Result<()> {
        let files = self.corpus.files()?;
        let counting = self.corpus.counting();
        let findings = self.corpus.write_table(
            &files,
            Needs::Words,
            &speakers::header()?,
            |path, survey| {
                Ok((
                    speakers::table_rows(path, &speakers::rows(&survey, counting))?,
                    (),
                ))
            },
            |_, ()| Ok(()),
        )?;
        report(&findings, files.len())
    }
}
