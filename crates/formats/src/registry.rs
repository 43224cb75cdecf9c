//! The list of formats. The dialogs, `--help` and the table in the docs all come from it.

use std::path::{Path, PathBuf};

use anyhow::Result;
use juncture_transcript::Transcript;

use super::parsed::{Certainty, Input, Reader};
use super::write::{Output, Writer};
use super::{project, read, write};

/// The richest format comes first. That settles which of two files with one stem is opened, and which of two
/// readers that are equally sure gets a file.
pub(super) const READERS: &[Reader] = &[
    project::READER,
    read::rttm::READER,
    read::table::READER,
    read::textgrid::READER,
    read::eaf::READER,
    read::ctm::READER,
    read::json::READER,
    read::chat::READER,
    read::transcriber::READER,
    read::exmaralda::READER,
    read::stm::READER,
    read::isip::READER,
    read::subtitles::READER,
    read::buckeye::READER,
    read::conllu::READER,
    read::salt::READER,
    read::switchboard::READER,
    read::timed_lines::READER,
    read::prose::READER,
    read::sheet::READER,
    read::office::READER,
    read::rtf::READER,
    read::markdown::READER,
    read::noscribe::READER,
    read::web_page::READER,
];

const FORMATS: &[Format] = &[
    Format::TSV,
    Format(&write::table::CSV),
    Format::PROJECT,
    Format(&write::brackets::WRITER),
    Format(&write::prose::CLEAN),
    Format(&write::prose::VERBATIM),
    Format(&write::textgrid::WRITER),
    Format(&write::eaf::WRITER),
    Format(&write::rttm::WRITER),
    Format(&write::ctm::WRITER),
    Format(&write::subtitles::SRT),
    Format(&write::subtitles::VTT),
    Format(&write::labels::WRITER),
    Format(&write::html::WRITER),
];

/// Text of any kind has these extensions, so they say nothing about its format.
const VAGUE_EXTENSIONS: [&str; 4] = ["txt", "text", "lab", "trn"];
/// Most files with these extensions are letters and notes.
const DOCUMENT_EXTENSIONS: [&str; 7] = ["md", "markdown", "htm", "docx", "odt", "rtf", "html"];

/// The extensions of transcripts, the richest format first.
pub fn extensions() -> impl Iterator<Item = &'static str> {
    READERS.iter().flat_map(|reader| reader.extensions).copied()
}

/// Whether a file in a folder counts as a transcript only if there is audio beside it.
pub fn is_document(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    DOCUMENT_EXTENSIONS
        .iter()
        .any(|known| extension.eq_ignore_ascii_case(known))
}

/// The reader whose probe is surest. Among equals the extension decides. A reader is tried on the extension
/// alone too, so that it can say what is wrong with a damaged file.
pub(super) fn reader_for(input: &Input) -> Option<&'static Reader> {
    let mut best = None;
    let mut best_claim = (Certainty::No, true);
    for reader in READERS {
        let is_named = has_own_extension(reader, input.extension);
        let certainty = (reader.probe)(input).max(Certainty::Possible.when(is_named));
        if (certainty, is_named) > best_claim {
            best = Some(reader);
            best_claim = (certainty, is_named);
        }
    }
    best
}

/// The reader of a file that is not text.
pub(super) fn binary_reader_for(input: &Input) -> Option<&'static Reader> {
    READERS
        .iter()
        .find(|reader| (reader.probe)(input) == Certainty::Sure)
}

/// Whether a reader keeps something for each line. The others have limits in their own units.
pub(super) fn reads_by_line(reader: &Reader) -> bool {
    let nested = [
        project::READER,
        read::textgrid::READER,
        read::eaf::READER,
        read::json::READER,
        read::transcriber::READER,
        read::exmaralda::READER,
    ];
    nested.iter().all(|nested| nested.name != reader.name)
}

fn has_own_extension(reader: &Reader, extension: &str) -> bool {
    let is_listed = reader
        .extensions
        .iter()
        .any(|own| own.eq_ignore_ascii_case(extension));
    is_listed && !VAGUE_EXTENSIONS.contains(&extension)
}

/// A format that can be written.
#[derive(Clone, Copy)]
pub struct Format(&'static Writer);

impl Format {
    pub const ALL: &[Self] = FORMATS;
    pub const TSV: Self = Self(&write::table::TSV);
    pub const TEXTGRID: Self = Self(&write::textgrid::WRITER);
    pub const PROJECT: Self = Self(&Writer {
        flag: "json",
        name: "A project, which keeps everything",
        extension: "json",
        write: |output| project::write(output.transcript, output.audio, output.path),
    });

    /// The format that `--to` calls so.
    pub fn named(flag: &str) -> Option<Self> {
        let is_named = |format: &&Self| flag.eq_ignore_ascii_case(format.flag());
        FORMATS.iter().find(is_named).copied()
    }

    /// The format that a file name asks for.
    pub fn of(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        if extension == project::EXTENSION {
            return Some(Self::PROJECT);
        }
        let is_asked_for = |format: &&Self| extension.eq_ignore_ascii_case(format.extension());
        FORMATS.iter().find(is_asked_for).copied()
    }

    pub fn flag(self) -> &'static str {
        self.0.flag
    }

    pub fn name(self) -> &'static str {
        self.0.name
    }

    pub fn extension(self) -> &'static str {
        self.0.extension
    }

    /// Whether it says which channel each speaker was measured on.
    pub fn names_channels(self) -> bool {
        self.flag() == write::rttm::WRITER.flag
    }

    /// Whether it shows units as written sentences, with commas and capitals.
    pub fn is_prose(self) -> bool {
        use write::{html, prose, subtitles};
        let writers = [
            &prose::CLEAN,
            &prose::VERBATIM,
            &subtitles::SRT,
            &subtitles::VTT,
            &html::WRITER,
        ];
        writers.iter().any(|writer| writer.flag == self.flag())
    }

    /// `path` is where the text will lie: it names the recording and places the audio.
    pub fn write(self, transcript: &Transcript, audio: &[PathBuf], path: &Path) -> Result<String> {
        (self.0.write)(&Output {
            transcript,
            audio,
            path,
        })
    }
}

impl PartialEq for Format {
    fn eq(&self, other: &Self) -> bool {
        self.flag() == other.flag()
    }
}

impl std::fmt::Debug for Format {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(self.flag())
    }
}
