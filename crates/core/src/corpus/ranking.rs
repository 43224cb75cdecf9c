//! Which of several transcripts with one stem stands for their recording.

use std::path::{Path, PathBuf};

use juncture_formats::{Choices, project};
use juncture_transcript::{Source, Transcript};

use crate::output::is_models_output;

/// The place of a file's extension among those of transcripts, where the richest format is first.
pub fn format_rank(path: &Path) -> Option<usize> {
    let extension = path.extension()?;
    juncture_formats::extensions().position(|known| extension.eq_ignore_ascii_case(known))
}

/// Puts the file that stands for the recording first: the richest format, unless a person's tags in another outrank it.
pub fn put_best_first(paths: &mut [PathBuf], home: &Path) {
    paths.sort_by_key(|path| format_rank(path));
    if let Some(best) = (1..paths.len()).find(|&other| outranks(&paths[other], &paths[0], home)) {
        paths[..=best].rotate_right(1);
    }
}

/// Whether `other` has a person's tags, and the `richer` file has only a model's, or nothing that `other` lacks.
pub fn outranks(other: &Path, richer: &Path, home: &Path) -> bool {
    if project::has_a_persons_tags(richer) {
        return false;
    }
    let read = |path: &Path| juncture_formats::read(path, &Choices::default()).ok();
    // Bracket notation cannot say that its tags are a model's, but the receipt of the file can.
    let Some(other) = read(other).filter(|document| {
        document.transcript.has_decisions()
            && !document
                .hash
                .is_some_and(|hash| is_models_output(other, hash, home))
    }) else {
        return false;
    };
    let Some(richer) = read(richer).map(|document| document.transcript) else {
        return false;
    };
    let is_models = richer.words().any(|word| word.has_source(Source::Machine));
    !richer.has_decisions()
        && (is_models || times_its_words(&other.transcript) || !times_its_words(&richer))
}

/// Whether the words of `output` have times of their own, and those of `input` do not.
pub fn adds_word_times(output: &Path, input: &Path) -> bool {
    let has_word_times = |path: &Path| {
        let document = juncture_formats::read(path, &Choices::default());
        document.is_ok_and(|document| times_its_words(&document.transcript))
    };
    !has_word_times(input) && has_word_times(output)
}

fn times_its_words(transcript: &Transcript) -> bool {
    2 * transcript
        .words()
        .filter(|word| !word.is_estimated())
        .count()
        > transcript.word_count()
}

/// The transcript that stands for a recording, among those that have its stem and lie beside it.
pub fn transcript_beside(audio: &Path, home: &Path) -> Option<PathBuf> {
    let paths = juncture_formats::extensions().map(|extension| audio.with_extension(extension));
    let mut paths: Vec<PathBuf> = paths.filter(|path| path.is_file()).collect();
    paths.retain(|path| !crate::output::is_own_table(path));
    put_best_first(&mut paths, home);
    paths.into_iter().next()
}
