//! The project: versioned JSON that holds everything but the audio, which it names.

use std::path::{Component, Path, PathBuf};

use anyhow::{Context, Result, ensure};
use juncture_base::files::resolved;
use juncture_transcript::{Edges, Layer, Named, Source, Transcript, Word};
use serde::{Deserialize, Serialize};

use super::clock::MAX_SECONDS;
use super::nist_marks::{adopt_marks, has_mark_records};
use super::parsed::{Certainty, Input, Parsed, Reader};
use super::report::Report;

pub const EXTENSION: &str = "juncture";
const FORMAT: &str = "juncture-project";
/// Version 2 adds the file that the transcript came from, recognizers' scores, the true edges of utterances,
/// what a speech model heard, and corrections of the pitch. Version 3 adds the tags that no model predicts,
/// and annotators. Version 4 adds that a word's speaker is a guess.
const VERSION: u32 = 4;

pub(super) const READER: Reader = Reader {
    name: "Juncture project",
    extensions: &[EXTENSION],
    probe,
    read,
};

#[derive(Serialize, Deserialize)]
struct Project<T> {
    format: String,
    version: u32,
    #[serde(default)]
    audio: Vec<AudioFile>,
    transcript: T,
}

/// The relative path is tried first, so a folder can move; the absolute one lets the project move alone.
#[derive(Serialize, Deserialize)]
struct AudioFile {
    relative: String,
    absolute: String,
}

impl AudioFile {
    fn find(&self, folder: &Path) -> PathBuf {
        let relative = folder.join(&self.relative);
        let beside = folder.join(relative.file_name().unwrap_or_default());
        let candidates = [relative.clone(), PathBuf::from(&self.absolute), beside];
        let found = candidates.into_iter().find(|path| path.is_file());
        found.unwrap_or(relative)
    }
}

fn probe(input: &Input) -> Certainty {
    let is_json = input.text.trim_start().starts_with('{');
    let says_so = input.extension == EXTENSION || input.text.contains(&format!("\"{FORMAT}\""));
    Certainty::Sure.when(is_json && says_so)
}

fn read(input: &Input, _: &mut Report) -> Result<Parsed> {
    #[derive(Deserialize)]
    struct Header {
        version: u32,
    }
    const DAMAGED: &str = "the project is damaged";
    let Header { version } = serde_json::from_str(input.text).context(DAMAGED)?;
    ensure!(
        version <= VERSION,
        "the project has format version {version}, and this Juncture reads up to version {VERSION}; update Juncture to open it"
    );
    let mut project: Project<Transcript> = serde_json::from_str(input.text).context(DAMAGED)?;
    if version < 3 {
        // Those kept an RTTM file's breaks, asides and unscored regions only as records.
        adopt_marks(&mut project.transcript);
    }
    for (id, word) in project.transcript.words_with_ids() {
        ensure!(
            is_possible(word),
            "word {} of speaker {} has an impossible time or probability",
            id.index + 1,
            project.transcript.speakers[id.speaker].name
        );
    }
    for (edit, number) in project.transcript.pitch.all().iter().zip(1..) {
        ensure!(
            edit.is_possible(),
            "correction {number} of the pitch has an impossible F0"
        );
    }
    let folder = input.path.parent().unwrap_or(Path::new(""));
    let audio = project.audio.iter().map(|file| file.find(folder)).collect();
    Ok(Parsed::Project(project.transcript, audio))
}

fn is_possible(word: &Word) -> bool {
    let is_span = |start: f64, end: f64| 0.0 <= start && start <= end && end <= 2.0 * MAX_SECONDS;
    let is_probable = word.probs.is_none_or(|probs| {
        let mut all = Layer::ALL.iter().flat_map(|&layer| probs.types(layer));
        all.all(|p| (0.0..=1.0).contains(p))
    });
    let has_possible_phones = word
        .phones
        .iter()
        .all(|phone| is_span(phone.start, phone.end));
    let is_audible = word.heard.is_none_or(|heard| {
        heard.end.is_finite() && heard.question.is_finite() && (0.0..=1.0).contains(&heard.overlap)
    });
    is_span(word.start, word.end) && has_possible_phones && is_probable && is_audible
}

pub fn write(transcript: &Transcript, audio: &[PathBuf], path: &Path) -> Result<String> {
    let link = |file: &PathBuf| AudioFile {
        relative: relative(file, path),
        absolute: resolved(file).to_string_lossy().into_owned(),
    };
    let project = Project {
        format: FORMAT.to_owned(),
        version: lowest_version(transcript),
        audio: audio.iter().map(link).collect(),
        transcript,
    };
    // A word a line keeps the file readable and its differences small. Inside a string the quote would be escaped.
    Ok(serde_json::to_string(&project)?.replace("{\"text\":", "\n{\"text\":") + "\n")
}

/// Whether a file is a project in which a person has set a tag. It is much quicker than reading the project.
pub fn has_a_persons_tags(path: &Path) -> bool {
    let has_source = |bytes: Vec<u8>| {
        let mut fields = Layer::ALL
            .iter()
            .map(|layer| format!(r#""{}":"person""#, layer.name()));
        fields.any(|field| memchr::memmem::find(&bytes, field.as_bytes()).is_some())
    };
    path.extension() == Some(EXTENSION.as_ref()) && std::fs::read(path).is_ok_and(has_source)
}

/// A project that needs nothing new stays open to colleagues who have an older Juncture.
fn lowest_version(transcript: &Transcript) -> u32 {
    if transcript
        .words()
        .any(|word| word.speaker_by == Source::Machine)
    {
        return 4;
    }
    let has_annotators = !transcript.annotators.all().is_empty();
    if has_annotators || transcript.uses_whole_scheme() || has_mark_records(transcript) {
        return 3;
    }
    let has_scores = transcript
        .words()
        .any(|word| word.recognizer_score.is_some());
    let has_true_edges = transcript
        .words()
        .any(|word| word.true_edges != Edges::default());
    let has_pitch_edits = !transcript.pitch.all().is_empty();
    if has_scores
        || has_pitch_edits
        || has_true_edges
        || transcript.was_listened_to()
        || transcript.original.is_some()
    {
        2
    } else {
        1
    }
}

/// The way to `file` from the folder of `from`, with forward slashes.
pub fn relative(file: &Path, from: &Path) -> String {
    let file = resolved(file);
    let folder = resolved(from.parent().unwrap_or(Path::new("")));
    let pairs = file.components().zip(folder.components());
    let shared = pairs.take_while(|(a, b)| a == b).count();
    let up = folder
        .components()
        .skip(shared)
        .map(|_| Component::ParentDir);
    let down = file.components().skip(shared);
    let steps: Vec<_> = up.chain(down).map(juncture_base::files::shown).collect();
    steps.join("/")
}
