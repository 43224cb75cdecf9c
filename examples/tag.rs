//! Tags one transcript, and writes it in the format that the second name asks for.
//!
//!     cargo run --release --example tag -- assets/demo.tsv demo.TextGrid

use anyhow::{Result, bail};
use juncture_core::{Model, Options, Progress, Recording};

fn main() -> Result<()> {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let [input, output] = &arguments[..] else {
        bail!("usage: tag TRANSCRIPT OUTPUT");
    };

    let mut recording = Recording::open(input, &Options::default())?;
    recording.detect(&Model::load("neural")?, &Progress::none())?;
    recording.save(output)?;

    let words = recording.transcript().words();
    let fillers = words.filter(|word| word.tags.filler.is_some());
    println!("{} filler words", fillers.count());
    for diagnostic in recording.diagnostics() {
        eprintln!("{diagnostic}");
    }
    Ok(())
}
