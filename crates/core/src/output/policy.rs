//! The one rule for which files may be replaced: only those that can be made again.

use std::path::{Path, PathBuf};

use juncture_base::{ContentHash, files};
use juncture_formats::Choices;
use juncture_transcript::{OriginalFile, Source, Transcript};

use super::lock::ProjectLock;
use super::receipt::{Content, Receipt};
use super::signature;

/// A file that is about to be written.
pub struct Replacement<'a> {
    pub path: &'a Path,
    pub home: &'a Path,
    pub inputs: &'a [PathBuf],
    /// The absolute path of the file that it is made from.
    pub source: &'a str,
    /// What Juncture remembers of writing this path before.
    pub receipts: &'a [Receipt],
    /// It is set by the window that holds the project at this path.
    pub holder: Option<Holder>,
    pub new: NewContent<'a>,
}

#[derive(Clone, Copy)]
pub struct Holder {
    /// The hash of the project as that window last read or wrote it.
    pub last_seen: Option<ContentHash>,
}

/// What is to be written. The bytes are not known yet when the question is asked before a long job.
#[derive(Clone, Copy)]
pub enum NewContent<'a> {
    Derived(Option<ContentHash>),
    Transcript(&'a Transcript, Option<&'a [u8]>),
}

/// Why a file is kept.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reason {
    Input,
    InAWindow,
    Recording,
    Transcript,
    Decisions,
    ChangedSource,
    ChangedOutput,
    ChangedProject,
    Unknown,
}

impl Reason {
    pub fn text(self) -> &'static str {
        match self {
            Self::Input => "it is an input",
            Self::InAWindow => "it is open in another window",
            Self::Recording => "it is a recording",
            Self::Transcript => "it is someone's transcript",
            Self::Decisions => "it holds a person's decisions",
            Self::ChangedSource => "it has changed since it was read",
            Self::ChangedOutput => "someone has changed it since Juncture wrote it",
            Self::ChangedProject => "it holds work that was not opened here",
            Self::Unknown => "Juncture did not write it",
        }
    }
}

impl NewContent<'_> {
    pub fn content(self) -> Content {
        match self {
            Self::Derived(_) => Content::Derived,
            Self::Transcript(transcript, _)
                if transcript
                    .words()
                    .any(|word| word.has_source(Source::Person)) =>
            {
                Content::Decisions
            }
            Self::Transcript(transcript, _) if transcript.has_decisions() => Content::FileTags,
            Self::Transcript(..) => Content::Transcript,
        }
    }

    fn hash(self) -> Option<ContentHash> {
        match self {
            Self::Derived(hash) => hash,
            Self::Transcript(_, bytes) => bytes.map(ContentHash::of),
        }
    }
}

impl Replacement<'_> {
    /// Says what the file will hold once it is written, or why the present one has to stay.
    pub fn decide(&self) -> Result<Content, Reason> {
        let content = self.new.content();
        let metadata = self.path.metadata();
        if !metadata.is_ok_and(|file| file.is_file() && file.len() > 0) {
            return Ok(content);
        }
        if self
            .inputs
            .iter()
            .any(|input| files::same_file(input, self.path))
        {
            return Err(Reason::Input);
        }
        if self.holder.is_none() && ProjectLock::is_taken(self.path, self.home) {
            return Err(Reason::InAWindow);
        }

        let hash = ContentHash::of_file(self.path).map_err(|_| Reason::Unknown)?;
        if let Some(Holder {
            last_seen: Some(last_seen),
        }) = self.holder
        {
            return (last_seen == hash)
                .then_some(content)
                .ok_or(Reason::ChangedProject);
        }
        let receipt = self.receipts.iter().find(|receipt| receipt.hash == hash);
        let is_own_export = receipt.is_some_and(|receipt| receipt.source == self.source);
        if self.is_changed_source(hash) && !is_own_export && self.new.hash() != Some(hash) {
            return Err(Reason::ChangedSource);
        }
        match receipt {
            Some(receipt) => self.over_own_output(receipt),
            None if self.new.hash() == Some(hash) => Ok(content),
            None => self.over_other_file(),
        }
    }

    /// Whether the new transcript was first read from this file, which has another `hash` now.
    fn is_changed_source(&self, hash: ContentHash) -> bool {
        let NewContent::Transcript(new, _) = self.new else {
            return false;
        };
        let source = new.source.as_ref();
        source
            .is_some_and(|source| source.hash != hash && files::same_file(&source.path, self.path))
    }

    /// The file is as Juncture wrote it.
    fn over_own_output(&self, receipt: &Receipt) -> Result<Content, Reason> {
        let content = self.new.content();
        let has_same_source = receipt.source == self.source;
        let source_exists = Path::new(&receipt.source).is_file();
        // A script may convert one reviewed file after another into the same place, while each of them stays.
        let is_another_copy = source_exists && content != Content::Transcript;
        match receipt.content {
            Content::Derived => Ok(content),
            Content::Decisions if content == Content::Derived => Err(Reason::Decisions),
            _ if content == Content::Derived => Err(Reason::Transcript),
            Content::Transcript => Ok(content),
            Content::FileTags if has_same_source || source_exists => Ok(content),
            Content::Decisions if has_same_source || is_another_copy => Ok(content),
            Content::FileTags | Content::Decisions => Err(Reason::Decisions),
            Content::Original if has_same_source => Ok(Content::Original),
            Content::Original => Err(Reason::Transcript),
        }
    }

    /// Someone else wrote the file or changed it, or Juncture wrote it on another computer.
    fn over_other_file(&self) -> Result<Content, Reason> {
        let was_changed = !self.receipts.is_empty();
        let unless_changed = |reason| {
            if was_changed {
                Reason::ChangedOutput
            } else {
                reason
            }
        };
        if juncture_audio::is_audio(self.path) {
            return Err(Reason::Recording);
        }
        if signature::is_own_table(self.path) || signature::is_trained_model(self.path) {
            return (!was_changed)
                .then_some(self.new.content())
                .ok_or(Reason::ChangedOutput);
        }
        let Ok(existing) = juncture_formats::read(self.path, &Choices::default()) else {
            return Err(unless_changed(Reason::Unknown));
        };

        let existing = existing.transcript;
        let reason = if existing.has_decisions() {
            Reason::Decisions
        } else {
            Reason::Transcript
        };
        let NewContent::Transcript(new, bytes) = self.new else {
            return Err(unless_changed(reason));
        };
        let read_back = |bytes| juncture_formats::from_bytes(bytes, self.path, &Choices::default());
        if let Some(Ok(written)) = bytes.map(read_back) {
            let written = written.transcript;
            let is_given_back = comes_back_whole(new)
                && kept_file(new) == kept_file(&existing)
                && comes_back_whole(&written);
            if is_given_back && (new.has_decisions() || !existing.has_decisions()) {
                return Ok(Content::Original);
            }
            if !was_changed && differs_only_by_a_model(existing, written) {
                return Ok(self.new.content());
            }
        }
        Err(unless_changed(reason))
    }
}

/// An ELAN file or a TextGrid only gains tiers. In a CHAT file, new tags take the place of a person's marks.
fn comes_back_whole(transcript: &Transcript) -> bool {
    matches!(
        kept_file(transcript),
        Some(OriginalFile::Elan(_) | OriginalFile::Praat(_))
    )
}

fn kept_file(transcript: &Transcript) -> Option<&OriginalFile> {
    Some(&transcript.original.as_deref()?.file)
}

/// Whether a model tagged the `existing` transcript, and the `new` one has all else that it has.
fn differs_only_by_a_model(existing: Transcript, new: Transcript) -> bool {
    let without_model = |mut transcript: Transcript| {
        transcript.clear_tags(|source| source == Source::Machine);
        transcript.words_mut().for_each(|word| word.probs = None);
        Transcript {
            source: None,
            ..transcript
        }
    };
    let is_models = existing
        .words()
        .any(|word| word.has_source(Source::Machine));
    is_models && without_model(existing) == without_model(new)
}
