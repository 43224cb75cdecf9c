//! The list of formats. The dialogs, `--help` and the table in the docs all come from it.

use std::ops::Range;
use std::path::Path;

use anyhow::Result;
use juncture_transcript::{OriginalFile, Transcript};

use super::parsed::{Certainty, Input, Reader};
use super::write::{LinkedAudio, Output, Writer};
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
    Format::new(&write::table::CSV),
    Format::PROJECT,
    Format::new(&write::brackets::WRITER),
    Format::new(&write::prose::CLEAN),
    Format::new(&write::prose::VERBATIM),
    Format::new(&write::docx::VERBATIM),
    Format::new(&write::docx::CLEAN),
    Format::new(&write::docx::TAGS),
    Format::new(&write::textgrid::WRITER),
    Format::new(&write::eaf::WRITER),
    Format::new(&write::chat::WRITER),
    Format::new(&write::rttm::WRITER),
    Format::new(&write::ctm::WRITER),
    Format::new(&write::subtitles::SRT),
    Format::new(&write::subtitles::VTT),
    Format::new(&write::labels::WRITER),
    Format::new(&write::html::WRITER),
    Format::PAGE,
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
pub struct Format {
    writer: &'static Writer,
    has_line_numbers: bool,
    /// The start and the end of the part that is written, in seconds.
    part: [f64; 2],
}

impl Format {
    pub const ALL: &[Self] = FORMATS;
    pub const TSV: Self = Self::new(&write::table::TSV);
    pub const TEXTGRID: Self = Self::new(&write::textgrid::WRITER);
    pub const PAGE: Self = Self::new(&write::page::WRITER);
    pub const PROJECT: Self = Self::new(&Writer {
        flag: "json",
        name: "A project, which keeps everything",
        extension: "json",
        write: |output| {
            project::write(output.transcript, output.audio.files, output.path)
                .map(String::into_bytes)
        },
    });

    const fn new(writer: &'static Writer) -> Self {
        Self {
            writer,
            has_line_numbers: false,
            part: [0.0, f64::INFINITY],
        }
    }

    /// The format that `--to` calls so.
    pub fn named(flag: &str) -> Option<Self> {
        let is_named = |format: &&Self| flag.eq_ignore_ascii_case(format.flag());
        FORMATS.iter().find(is_named).copied()
    }

    /// The format that a file name asks for.
    pub fn of(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        if extension.eq_ignore_ascii_case(project::EXTENSION) {
            return Some(Self::PROJECT);
        }
        let is_asked_for = |format: &&Self| extension.eq_ignore_ascii_case(format.extension());
        FORMATS.iter().find(is_asked_for).copied()
    }

    /// Whether a file of this format may have this name, which it may unless the name promises another format.
    pub fn suits(self, path: &Path) -> bool {
        Self::of(path).is_none_or(|named| {
            named.extension() == self.extension() || (named.extension() == "txt" && self.is_text())
        })
    }

    /// The same format with a number beside each line, if it can have them.
    pub fn with_line_numbers(self) -> Option<Self> {
        let is_word = self.extension() == write::docx::VERBATIM.extension;
        is_word.then_some(Self {
            has_line_numbers: true,
            ..self
        })
    }

    /// The same format for only a part of the recording, if it can hold one.
    pub fn for_part(self, time: Range<f64>) -> Option<Self> {
        self.plays().then_some(Self {
            part: [time.start, time.end],
            ..self
        })
    }

    pub fn part(self) -> Range<f64> {
        self.part[0]..self.part[1]
    }

    /// Whether it holds the sound.
    pub fn plays(self) -> bool {
        self.flag() == Self::PAGE.flag()
    }

    pub fn flag(self) -> &'static str {
        self.writer.flag
    }

    pub fn name(self) -> &'static str {
        self.writer.name
    }

    pub fn extension(self) -> &'static str {
        self.writer.extension
    }

    /// Whether it says which channel each speaker was measured on.
    pub fn names_channels(self) -> bool {
        self.flag() == write::rttm::WRITER.flag
    }

    pub fn is_text(self) -> bool {
        self.extension() != write::docx::VERBATIM.extension
    }

    /// Whether it shows units as written sentences, with commas and capitals.
    pub fn is_prose(self) -> bool {
        use write::{docx, html, page, prose, subtitles};
        self.is_among(&[
            &prose::CLEAN,
            &prose::VERBATIM,
            &docx::CLEAN,
            &docx::VERBATIM,
            &subtitles::SRT,
            &subtitles::VTT,
            &html::WRITER,
            &page::WRITER,
        ])
    }

    /// Whether it cuts this transcript at its SUs. A CHAT file that came in has its own utterances.
    pub fn needs_units(self, transcript: &Transcript) -> bool {
        use write::{chat, docx, labels};
        let is_new_chat = self.is_among(&[&chat::WRITER]) && chat::own_file(transcript).is_none();
        self.is_prose() || self.is_among(&[&docx::TAGS, &labels::WRITER]) || is_new_chat
    }

    /// Whether it says how long the sound of this transcript is. A TextGrid that came in keeps its own length.
    pub fn needs_length(self, transcript: &Transcript) -> bool {
        let original = transcript
            .original
            .as_deref()
            .map(|original| &original.file);
        self == Self::TEXTGRID && !matches!(original, Some(OriginalFile::Praat(_)))
    }

    fn is_among(self, writers: &[&Writer]) -> bool {
        writers.iter().any(|writer| writer.flag == self.flag())
    }

    /// `path` is where the file will lie: it names the recording and places the audio.
    pub fn write(
        self,
        transcript: &Transcript,
        audio: LinkedAudio,
        path: &Path,
    ) -> Result<Vec<u8>> {
        (self.writer.write)(&Output {
            transcript,
            audio,
            path,
            has_line_numbers: self.has_line_numbers,
        })
    }
}

impl PartialEq for Format {
    fn eq(&self, other: &Self) -> bool {
        self.flag() == other.flag()
            && self.has_line_numbers == other.has_line_numbers
            && self.part == other.part
    }
}

impl std::fmt::Debug for Format {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let numbers = if self.has_line_numbers {
            " with line numbers"
        } else {
            ""
        };
        write!(formatter, "{}{numbers}", self.flag())?;
        if self.plays() {
            write!(formatter, " {:?}", self.part())?;
        }
        Ok(())
    }
}
