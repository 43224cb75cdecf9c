//! Prints each speaker's median F0 and rate of fillers, for the transcripts in some files or folders.
//!
//!     cargo run --release --example speakers -- assets

use anyhow::Result;
use juncture_core::study::{Counting, Needs, Surveyor, speakers};
use juncture_core::{Corpus, ModelCache, ModelChoice, Options, Progress};

fn main() -> Result<()> {
    let paths: Vec<_> = std::env::args_os().skip(1).collect();
    let options = Options::default();
    let corpus = Corpus::open(&paths, &options)?;

    let (choice, models) = (ModelChoice::default(), ModelCache::default());
    let findings = Surveyor::new(&options, &choice, &models).go_through(
        &corpus.paths(),
        Needs::Words,
        &Progress::none(),
        |_, survey| Ok(speakers::rows(&survey, Counting::default())),
        |path, rows| {
            for row in rows {
                let (f0, fillers) = (row.f0_median(), row.fillers_per_minute());
                println!(
                    "{}, {}: {f0:.0} Hz, {fillers:.1} fillers a minute",
                    path.display(),
                    row.name
                );
            }
            Ok(())
        },
    )?;

    for diagnostic in [corpus.diagnostics(), &findings.warnings, &findings.failures].concat() {
        eprintln!("{diagnostic}");
    }
    Ok(())
}
