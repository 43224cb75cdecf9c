//! `stats`: a table with a row for each speaker of each file.

use anyhow::Result;
use juncture_core::study::{Needs, speakers};

use super::study::{Study, Table, report};

#[derive(clap::Args)]
pub struct Stats {
    #[command(flatten)]
    study: Study,
}

impl Stats {
    pub fn run(self) -> Result<()> {
        let format = self.study.writing.format(&[])?;
        let files = self.study.files()?;
        let counting = self.study.counting();
        let table = Table {
            files: &files,
            needs: Needs::Words,
            header: speakers::header(format)?,
            has_other_outputs: false,
        };
        let findings = self.study.write_table(
            &table,
            |path, survey| {
                Ok((
                    speakers::table_rows(path, &speakers::rows(&survey, counting), format)?,
                    (),
                ))
            },
            |_, ()| Ok(()),
        )?;
        report(&findings, files.len())
    }
}
