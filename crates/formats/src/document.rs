//! From a file to a transcript: finds its reader, and does what the reader leaves to be done.

use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use juncture_base::ContentHash;
use juncture_base::files::shown;
use juncture_transcript::{Language, Original, OriginalFile, Transcript};

use super::assembly::assemble;
use super::choices::{Choices, listed};
use super::conventions::with_conventions_of;
use super::label_roles::apply_label_roles;
use super::parsed::{Input, Parsed, Reader};
use super::report::{NoteKind, Report};
use super::text::share;
use super::{encoding, foreign, limits, registry, users_tiers};

#[derive(Clone, Debug, Default)]
pub struct Document {
    pub transcript: Transcript,
    /// The audio that a project names: one file, or one for each speaker.
    pub audio: Vec<PathBuf>,
    /// The recordings that another format links. Each has one or more spellings, and the best comes first.
    pub media: Vec<Vec<String>>,
    pub is_project: bool,
    /// The hash of the bytes that were read.
    pub hash: Option<ContentHash>,
    pub report: Report,
}

/// Reads a file by the conventions of its corpus. Errors name the file. The document's report has the warnings.
pub fn read(path: &Path, choices: &Choices) -> Result<Document> {
    let bytes = load(path).with_context(|| shown(path))?;
    let (with_stated, file) = with_conventions_of(path, choices)?;
    let mut document = from_bytes(&bytes, path, &with_stated).with_context(|| shown(path))?;
    let report = &mut document.report;
    report.conventions_file = file;
    report.unkept = std::mem::take(&mut report.unkept).overruled_by(&choices.as_conventions());
    Ok(document)
}

/// Reads a later version of the file that `original` was kept from. Its tiers keep their roles.
pub fn read_again(
    bytes: &[u8],
    path: &Path,
    original: &Original,
    choices: &Choices,
) -> Result<Document> {
    let (choices, _) = with_conventions_of(path, &choices.with_roles(&original.roles))?;
    from_bytes(bytes, path, &choices)
}

/// The words that a kept file had when it was read from `path`.
pub fn read_original(path: &Path, original: &Original, choices: &Choices) -> Result<Transcript> {
    let (choices, _) = with_conventions_of(path, &choices.with_roles(&original.roles))?;
    if let OriginalFile::Chat(text) = &original.file {
        return Ok(from_bytes(text.as_bytes(), &path.with_extension("cha"), &choices)?.transcript);
    }
    let tiers = users_tiers::tiers_in(&original.file)?.unwrap_or_default();
    let mut transcript = users_tiers::transcript_of(tiers, &choices, &mut Report::default())?;
    transcript.sort_words();
    Ok(transcript)
}

fn load(path: &Path) -> Result<Vec<u8>> {
    let file = std::fs::File::open(path)?;
    let size = file.metadata()?.len();
    limits::check_size(size)?;
    // A pipe states no size, so no more is taken from it than shows that it is over the limit.
    let mut bytes = Vec::new();
    bytes
        .try_reserve_exact(size as usize)
        .context("the file does not fit in memory")?;
    file.take(limits::MEGABYTES.most as u64 * 1_000_000 + 1)
        .read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// `path` places a project's audio, and its extension settles a doubt about the format.
pub fn from_bytes(bytes: &[u8], path: &Path, choices: &Choices) -> Result<Document> {
    limits::check_size(bytes.len() as u64)?;
    let extension = path
        .extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase();
    let input = Input {
        bytes,
        text: "",
        extension: &extension,
        path,
        choices,
    };
    let mut report = Report::default();
    let mut document = match registry::binary_reader_for(&input) {
        Some(reader) => read_with(reader, &input, &mut report)?,
        None => {
            foreign::refuse_by_signature(bytes)?;
            let text = encoding::decode(bytes, choices.conventions.encoding, &mut report)?;
            let text = encoding::without_colour_codes(text);
            read_text(
                &Input {
                    text: &text,
                    ..input
                },
                &mut report,
            )?
        }
    };
    document.transcript.sort_words();
    if !document.is_project {
        check_choices(choices, &report)?;
        check_words(&document.transcript, &mut report)?;
        document.transcript.stated_language = report
            .language
            .filter(|&stated| is_credible(stated, &document.transcript));
    }
    limits::WORDS.check(document.transcript.word_count())?;
    document.report = report;
    document.hash = Some(ContentHash::of(bytes));
    Ok(document)
}

fn read_text(input: &Input, report: &mut Report) -> Result<Document> {
    ensure!(!input.text.trim().is_empty(), "the file is empty");
    match registry::reader_for(input) {
        Some(reader) => read_with(reader, input, report),
        None => bail!(foreign::describe(input)),
    }
}

fn read_with(reader: &Reader, input: &Input, report: &mut Report) -> Result<Document> {
    if !report.format.is_empty() {
        report.format += ": ";
    }
    report.format += reader.name;
    if registry::reads_by_line(reader) {
        limits::LINES.check_count(input.lines())?;
    }
    let mut document = Document::default();
    match (reader.read)(input, report)? {
        Parsed::Turns(mut speech) => {
            document.media = vec![std::mem::take(&mut speech.media)];
            let conventions = &input.choices.conventions;
            apply_label_roles(&mut speech.turns, conventions, report);
            document.transcript = assemble(speech, conventions, report)?;
        }
        Parsed::Tiers(mut tiers) => {
            document.media = std::mem::take(&mut tiers.media);
            document.transcript = users_tiers::transcript_of(tiers, input.choices, report)?;
        }
        Parsed::Transcript(transcript) => document.transcript = transcript,
        Parsed::Project(transcript, audio) => {
            document.transcript = transcript;
            document.audio = audio;
            document.is_project = true;
        }
        Parsed::Text(text) => {
            // Without bytes, the text cannot be taken for a document again.
            let inner = Input {
                bytes: &[],
                text: &text,
                extension: "txt",
                ..*input
            };
            return read_text(&inner, report);
        }
    }
    Ok(document)
}

/// Programs write "und" where they know no language, and English where nobody has told them one.
fn is_credible(stated: Language, transcript: &Transcript) -> bool {
    match stated {
        Language::UNDETERMINED => false,
        Language::ENGLISH => {
            [Language::ENGLISH, Language::UNDETERMINED].contains(&transcript.language_of_words())
        }
        _ => true,
    }
}

fn check_choices(choices: &Choices, report: &Report) -> Result<()> {
    let names: Vec<&str> = report.parts.iter().map(|part| part.name.as_str()).collect();
    for wanted in choices.roles.keys() {
        ensure!(
            !names.is_empty(),
            "this format ({}) has no tiers or columns to give a role",
            report.format
        );
        ensure!(
            names.contains(&wanted.as_str()),
            "there is no tier or column \"{wanted}\"; there are {}",
            listed(&names)
        );
    }
    Ok(())
}

fn check_words(transcript: &Transcript, report: &mut Report) -> Result<()> {
    if transcript.word_count() == 0 {
        match report.notes_of(NoteKind::Problem).next() {
            Some(problem) => bail!("no words could be read as {}: {problem}", report.format),
            None => bail!("the file holds no words"),
        }
    }
    if share(transcript.words(), |word| {
        word.text.contains(char::is_alphabetic)
    }) < 0.5
    {
        report
            .guess("most of what was read as words is numbers or signs; check that this is speech");
    }
    Ok(())
}
