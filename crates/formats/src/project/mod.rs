//! The project: versioned JSON that holds everything but the audio, which it names.

mod link;
mod stored;

use std::io::{Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use juncture_transcript::{AlignmentMark, Layer, Named, Transcript, Word};
use serde::{Deserialize, Serialize};

use self::link::Link;
pub use self::link::relative;
use self::stored::StoredTranscript;
use super::clock::MAX_SECONDS;
use super::nist_marks::adopt_marks;
use super::parsed::{Certainty, Input, Parsed, Reader};
use super::report::Report;
use super::{aligner_notes, limits, stated_timing};

pub const EXTENSION: &str = "juncture";
const FORMAT: &str = "juncture-project";
/// Version 2 adds the file that the transcript came from, recognizers' scores, the true edges of utterances,
/// what a speech model heard, and corrections of the pitch. Version 3 adds the tags that no model predicts,
/// and annotators. Version 4 adds that a word's speaker is a guess. Version 5 adds the transcript that the project
/// was made from, which times a person set and which are invented, and the aligner's marks. Version 6 adds
/// the language, the aligner's fit, typed words, ends of turns, conflicts with a colleague, the roles of the user's tiers,
/// and the ends and correspondences of repairs.
const VERSION: u32 = 6;

pub(super) const READER: Reader = Reader {
    name: "Juncture project",
    extensions: &[EXTENSION],
    probe,
    read,
};

#[derive(Serialize, Deserialize)]
struct Project {
    format: String,
    version: u32,
    #[serde(default)]
    audio: Vec<Link>,
    transcript: StoredTranscript,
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
    // Only a word has this key, and inside a string its quotation marks would be escaped.
    limits::WORDS.check(memchr::memmem::find_iter(input.text.as_bytes(), br#""text":"#).count())?;
    let Header { version } = serde_json::from_str(input.text).context(DAMAGED)?;
    ensure!(
        version <= VERSION,
        "the project has format version {version}, and this Juncture reads up to version {VERSION}; update Juncture to open it"
    );
    let project: Project = serde_json::from_str(input.text).context(DAMAGED)?;
    let folder = input.path.parent().unwrap_or(Path::new(""));
    let mut transcript = project.transcript.into_transcript(folder);
    limits::SPEAKERS.check(transcript.speakers.len())?;
    migrate(&mut transcript, version);

    for (id, word) in transcript.words_with_ids() {
        ensure!(
            is_possible(word),
            "word {} of speaker {} has an impossible time or probability",
            id.index + 1,
            transcript.speakers[id.speaker].name
        );
    }
    for (edit, number) in transcript.pitch.all().iter().zip(1..) {
        ensure!(
            edit.is_possible(),
            "correction {number} of the pitch has an impossible F0"
        );
    }
    let audio = project
        .audio
        .iter()
        .map(|file| file.find_audio(folder))
        .collect();
    Ok(Parsed::Project(transcript, audio))
}

/// Works out what an earlier version had no field for.
fn migrate(transcript: &mut Transcript, version: u32) {
    if version < 3 {
        // These versions kept an RTTM file's breaks, asides and unscored regions only as records.
        adopt_marks(transcript);
    }
    if version < 5 {
        stated_timing::infer_unknown(transcript);
        transcript
            .words_mut()
            .for_each(aligner_notes::take_from_note);
    }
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
    let has_a_possible_mark = match word.alignment {
        Some(AlignmentMark::SpeechMissing { start, end }) => is_span(start, end),
        Some(AlignmentMark::NotHeard) | None => true,
    };
    let mut theirs = word.theirs.iter().flat_map(|theirs| theirs.iter());
    is_span(word.start, word.end)
        && word.fit.is_none_or(|fit| (0.0..=1.0).contains(&fit))
        && theirs.all(|theirs| is_possible(&theirs.word))
        && has_a_possible_mark
        && has_possible_phones
        && is_probable
        && is_audible
}

pub fn write(transcript: &Transcript, audio: &[PathBuf], path: &Path) -> Result<String> {
    let project = Project {
        format: FORMAT.to_owned(),
        version: VERSION,
        audio: audio.iter().map(|file| Link::new(file, path)).collect(),
        transcript: StoredTranscript::new(transcript, path),
    };
    // A word a line keeps the file readable and its differences small. Inside a string the quote would be escaped.
    Ok(serde_json::to_string(&project)?.replace("{\"text\":", "\n{\"text\":") + "\n")
}

/// The transcript that the project at `path` was made from. It is found at the file's end, without reading the rest.
pub fn source_of(path: &Path) -> Option<PathBuf> {
    const TAIL_BYTES: u64 = 20_000;
    let mut file = std::fs::File::open(path).ok()?;
    file.seek(SeekFrom::Start(
        file.metadata().ok()?.len().saturating_sub(TAIL_BYTES),
    ))
    .ok()?;
    let mut tail = Vec::new();
    file.read_to_end(&mut tail).ok()?;
    let tail = String::from_utf8_lossy(&tail);
    let (_, source) = tail.rsplit_once(r#""source":"#)?;
    let link: Link = serde_json::Deserializer::from_str(source)
        .into_iter()
        .next()?
        .ok()?;
    Some(link.find_source(path.parent()?))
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
