//! `repairs`: a table with a row for each repair.

use std::path::Path;

use anyhow::Result;
use juncture_core::study::{Needs, Survey, repairs};

use super::study::{Study, Table, report};

#[derive(clap::Args)]
pub struct Repairs {
    #[command(flatten)]
    study: Study,
}

impl Repairs {
    pub fn run(self) -> Result<()> {
        let format = self.study.writing.format(&[])?;
        let files = self.study.files()?;
        let table = Table {
            files: &files,
            needs: Needs::Cues,
            header: repairs::header(format)?,
            has_other_outputs: false,
        };
        let rows = |path: &Path, survey: Survey| {
            let ips = repairs::all_ips(&survey, self.study.counting());
            Ok((repairs::table_rows(path, &survey, ips, format)?, ()))
        };
        report(
            &self.study.write_table(&table, rows, |_, ()| Ok(()))?,
            files.len(),
        )
    }
}
