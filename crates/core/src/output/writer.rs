//! A path that is to be written, with all that the policy needs to know of it.

use std::fs::File;
use std::io::Seek;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use juncture_base::{ContentHash, Diagnostic, DiagnosticKind, Remedy, files};
use juncture_transcript::Transcript;

use super::ledger::{Claim, Ledgers};
use super::policy::{Holder, NewContent, Replacement};
use super::receipt::{Content, Receipt, name_of};

/// A file to write. It replaces only what can be made again: never a recording, someone's transcript, a person's
/// decisions, or a file that someone has changed since Juncture read or wrote it.
///
/// A refusal is an error that downcasts to a [`Diagnostic`] of the kind [`DiagnosticKind::FileKept`].
#[derive(Clone)]
pub struct Output {
    path: PathBuf,
    home: PathBuf,
    inputs: Vec<PathBuf>,
    is_forced: bool,
    holder: Option<Holder>,
    /// An output of a batch has its receipt in the batch's ledger.
    claim: Option<Claim>,
}

impl Output {
    pub fn new(path: &Path) -> Self {
        Self {
            path: path.to_owned(),
            home: files::home(),
            inputs: Vec::new(),
            is_forced: false,
            holder: None,
            claim: None,
        }
    }

    /// Keeps the record of written files in this folder, and not in Juncture's usual one.
    pub fn in_home(mut self, home: &Path) -> Self {
        self.home = home.to_owned();
        self
    }

    /// Adds files that it is made from, and so must not replace. The first of all counts as its source.
    pub fn made_from(mut self, inputs: impl IntoIterator<Item = PathBuf>) -> Self {
        self.inputs.extend(inputs);
        self
    }

    /// A forced output replaces any file.
    pub fn forced(mut self, is_forced: bool) -> Self {
        self.is_forced = is_forced;
        self
    }

    /// For the window that has the [`ProjectLock`](crate::ProjectLock) of this path. `last_seen` is the hash of the
    /// file as that window last read or wrote it.
    pub fn held(mut self, last_seen: Option<ContentHash>) -> Self {
        self.holder = Some(Holder { last_seen });
        self
    }

    pub(crate) fn claimed(mut self, claim: Claim) -> Self {
        self.claim = Some(claim);
        self
    }

    /// Another file that is made along with this one.
    pub fn sibling(&self, path: PathBuf) -> Self {
        Self {
            path,
            ..self.clone()
        }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Fails if a table, a figure or a model could not be written here. It spares a long job that would be in vain.
    pub fn check(&self) -> Result<()> {
        self.check_for(NewContent::Derived(None))
    }

    /// Like [`Self::check`], for a transcript that is to be made from this one.
    pub fn check_for_transcript(&self, transcript: &Transcript) -> Result<()> {
        self.check_for(NewContent::Transcript(transcript, None))
    }

    fn check_for(&self, new: NewContent) -> Result<()> {
        self.decide(new)?;
        if !self.path.exists() {
            tempfile::tempfile_in(files::folder_of(&self.path)).with_context(|| self.failure())?;
        }
        Ok(())
    }

    /// Writes a table, a figure, a clip or a model.
    pub fn write(&self, bytes: &[u8]) -> Result<()> {
        let hash = ContentHash::of(bytes);
        let content = self.decide(NewContent::Derived(Some(hash)))?;
        files::write(&self.path, bytes)?;
        self.remember(hash, content)
    }

    /// Like [`Self::write`], for content that is made bit by bit. An interrupted job leaves nothing behind.
    pub fn write_with<T>(&self, fill: impl FnOnce(&mut File) -> Result<T>) -> Result<T> {
        // A pipe or a device may lie in a folder that takes no files.
        let unnamed =
            tempfile::tempfile_in(files::folder_of(&self.path)).or_else(|_| tempfile::tempfile());
        let mut file = unnamed.with_context(|| self.failure())?;
        let result = fill(&mut file)?;
        file.rewind()?;
        let hash = ContentHash::of_reader(&file)?;
        let content = self.decide(NewContent::Derived(Some(hash)))?;
        file.rewind()?;
        files::write_from(&self.path, &mut file)?;
        self.remember(hash, content)?;
        Ok(result)
    }

    /// Writes the `bytes` that a format has made of a transcript.
    pub fn write_transcript(&self, transcript: &Transcript, bytes: &[u8]) -> Result<()> {
        let content = self.decide(NewContent::Transcript(transcript, Some(bytes)))?;
        files::write(&self.path, bytes)?;
        self.remember(ContentHash::of(bytes), content)
    }

    fn decide(&self, new: NewContent) -> Result<Content> {
        if self.is_forced {
            return Ok(new.content());
        }
        let replacement = Replacement {
            path: &self.path,
            home: &self.home,
            inputs: &self.inputs,
            source: &self.source(),
            receipts: &self.receipts(),
            holder: self.holder,
            new,
        };
        replacement.decide().map_err(|reason| {
            let refusal = Diagnostic::new(
                DiagnosticKind::FileKept,
                format_args!("not overwritten, since {}", reason.text()),
            );
            refusal
                .in_file(&self.path)
                .with_remedy(Remedy::ChooseAnotherName)
                .into()
        })
    }

    fn receipts(&self) -> Vec<Receipt> {
        if !self.path.is_file() {
            return Vec::new();
        }
        let of_a_batch = match &self.claim {
            Some(claim) => claim.receipt(),
            None => Ledgers::default().receipt_of(&self.path),
        };
        of_a_batch
            .into_iter()
            .chain(Receipt::load(&self.path, &self.home))
            .collect()
    }

    /// A project that a window saves gets no receipt, since it is a person's work and cannot be made again.
    fn remember(&self, hash: ContentHash, content: Content) -> Result<()> {
        let receipt = Receipt {
            hash,
            content,
            source: self.source(),
        };
        match &self.claim {
            Some(claim) => claim.record(receipt)?,
            None if self.holder.is_none() && self.path.is_file() => {
                receipt.store(&self.path, &self.home)
            }
            None => {}
        }
        Ok(())
    }

    fn source(&self) -> String {
        self.inputs
            .first()
            .map(|input| name_of(input))
            .unwrap_or_default()
    }

    fn failure(&self) -> String {
        format!("cannot write {}", files::shown(&self.path))
    }
}
