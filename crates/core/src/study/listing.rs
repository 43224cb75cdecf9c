//! The transcripts of a corpus, without what Juncture has exported among them.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use juncture_base::files;
use juncture_formats::Choices;

use super::clips::Clip;
use crate::recording;

/// The tables of hits, speakers, cues, features and pitch start so. Some would pass for transcripts.
const OWN_HEADERS: [&str; 5] = [
    "file\tspeaker\tstart\tend\tleft\t",
    "file\tspeaker\tcounted\t",
    "speaker\twords\twords_per_minute\t",
    "speaker\tstart\tend\tword\tedit\tfiller\tip\tsu\tpause\tpause_before\t",
    "time\tf0\tstylized\t",
];
const LONGEST_HEADER: u64 = 80;

/// Clips count only in a folder that holds nothing else.
pub fn transcripts_to_study(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut paths = recording::transcripts_among(folder, |path| !is_own_table(path))?;
    if !paths.iter().all(|path| Clip::is_grid_of_a_clip(path)) {
        paths.retain(|path| !Clip::is_grid_of_a_clip(path));
    }
    Ok(paths)
}

fn is_own_table(path: &Path) -> bool {
    let mut start = Vec::new();
    let read = File::open(path).and_then(|file| file.take(LONGEST_HEADER).read_to_end(&mut start));
    read.is_ok()
        && OWN_HEADERS
            .iter()
            .any(|header| start.starts_with(header.as_bytes()))
}

/// Refuses an output that is audio or a transcript, be it one of those `listed` or one that a project stands in for.
pub fn spare_corpus(output: &Path, listed: &[PathBuf]) -> Result<()> {
    if !output.is_file() {
        return Ok(());
    }
    files::spare(output, listed.iter().map(PathBuf::as_path))?;
    let has_stem_of = |path: &PathBuf| {
        files::resolved(path).with_extension("") == files::resolved(output).with_extension("")
    };
    let is_readable =
        || juncture_formats::read(output, &Choices::default(), &mut Vec::new()).is_ok();
    let is_transcript = !is_own_table(output) && (listed.iter().any(has_stem_of) || is_readable());
    let is_figure = output
        .extension()
        .is_some_and(|extension| extension == "svg" || extension == "png");
    ensure!(
        is_figure || !(is_transcript || juncture_audio::is_audio(output)),
        "{} is a transcript or audio, and those are never overwritten; choose another output",
        output.display()
    );
    Ok(())
}
