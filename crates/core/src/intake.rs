//! Taking in a colleague's changes: those to the file that a project was made from, and those in a copy of the project.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use juncture_base::files::{self, shown};
use juncture_base::{ContentHash, Diagnostic, DiagnosticKind, Remedy};
use juncture_formats::{Choices, Document, Format, conventions_file_of, project};
use juncture_transcript::merge::{
    Ancestor, Changed, Conflict, Difference, Matching, changed_in_copies,
};
use juncture_transcript::{Original, OriginalFile, SourceFile, Transcript, merged_tiers};

/// The formats that are kept whole in a project, and so can be merged.
const KEPT_FORMATS: [&str; 3] = ["eaf", "TextGrid", "cha"];

/// A transcript with a colleague's changes in it.
pub struct Intake {
    pub transcript: Transcript,
    /// Whether any word, tag or tier has changed. If not, only the record of the source is newer.
    pub has_changes: bool,
    /// What a person should know of it.
    pub diagnostics: Vec<Diagnostic>,
}

impl Intake {
    /// Merges what has changed in the transcript's source since it was read. There is nothing if that has not changed.
    ///
    /// `project` is where the work is saved. A change that cannot be merged is an error.
    pub fn from_source(
        ours: &Transcript,
        project: &Path,
        choices: &Choices,
    ) -> Result<Option<Self>, Diagnostic> {
        let Some(path) = source_path(ours, project).filter(|path| path.is_file()) else {
            return Ok(None);
        };
        let known = ours.source.as_ref().map(|source| source.hash);
        if known == ContentHash::of_file(&path).ok() {
            return Ok(None);
        }
        let merged = ours
            .original
            .as_deref()
            .context("only an ELAN file, a TextGrid or a CHAT file can be merged");
        match merged.and_then(|original| Self::from_changed_file(ours, original, &path, choices)) {
            Ok(intake) => Ok(Some(intake)),
            // A file that only has the project's name need not be its source.
            Err(_) if known.is_none() => Ok(None),
            Err(cause) => {
                let message = format!(
                    "{} has changed since this project was made from it, and the project lacks those changes: {cause:#}",
                    shown(&path)
                );
                Err(Diagnostic::new(DiagnosticKind::SourceChanged, message)
                    .with_remedy(Remedy::OpenSource))
            }
        }
    }

    fn from_changed_file(
        ours: &Transcript,
        original: &Original,
        path: &Path,
        choices: &Choices,
    ) -> Result<Self> {
        let Document {
            transcript: theirs,
            hash,
            ..
        } = juncture_formats::read_again(&std::fs::read(path)?, path, original, choices)?;
        let now = theirs
            .original
            .as_deref()
            .context("it is in another format now")?;
        let mut intake = if now.file == original.file || is_export_of(ours, &theirs, path, choices)
        {
            Self {
                transcript: ours.clone(),
                has_changes: false,
                diagnostics: Vec::new(),
            }
        } else {
            let base = juncture_formats::read_original(path, original, choices)?;
            ensure!(
                2 * Matching::new(&base, &theirs).shared_words() >= base.word_count(),
                "most of its words are others now"
            );
            let ancestor = Ancestor::new(&base, ours, &theirs);
            let mut intake = Self::merging(ours, &theirs, path, |difference| {
                ancestor.changed(difference)
            });
            intake.has_changes |= theirs.tiers != base.tiers;
            intake.transcript.tiers = merged_tiers(&base.tiers, &ours.tiers, &theirs.tiers);
            intake
        };
        intake.transcript.original = theirs.original;
        intake.transcript.source = hash.map(|hash| SourceFile {
            path: files::resolved(path),
            hash,
        });
        Ok(intake)
    }

    /// Merges another person's version of the same transcript, which is at `path`.
    pub fn from_copy(
        ours: &Transcript,
        copy: Document,
        path: &Path,
        choices: &Choices,
    ) -> Result<Self> {
        let mut theirs = copy.transcript;

        ensure!(
            Matching::new(ours, &theirs).is_of_versions(ours, &theirs),
            "{}: it is no version of this transcript, since most of its words are others",
            shown(path)
        );
        let mut annotators = ours.annotators.clone();
        let signatures = annotators.take_in(&theirs.annotators);
        theirs
            .words_mut()
            .for_each(|word| word.signed.replace(&signatures));

        let mut intake = match &ours.original {
            _ if copy.is_project => Self::merging(ours, &theirs, path, |difference| {
                changed_in_copies(ours, &theirs, difference)
            }),
            Some(original) if theirs.original.is_some() => {
                let base = juncture_formats::read_original(path, original, choices)?;
                let ancestor = Ancestor::new(&base, ours, &theirs);
                Self::merging(ours, &theirs, path, |difference| {
                    ancestor.changed(difference)
                })
            }
            _ => Self::merging(ours, &theirs, path, |difference| {
                Changed::without_history(ours, &theirs, difference)
            }),
        };
        let merged = &mut intake.transcript;
        merged.annotators = annotators;
        // Where both have corrected the same frames, ours count.
        let our_edits = ours.pitch.all().iter().cloned();
        merged.pitch = our_edits.fold(theirs.pitch.clone(), |edits, edit| edits.with(edit));
        // The file that both began from says which labels were there before. Without one, all of both stay.
        let base = ours
            .original
            .as_deref()
            .and_then(|original| juncture_formats::read_original(path, original, choices).ok());
        let mut base = base.map(|base| base.tiers).unwrap_or_default();
        base.retain(|old| theirs.tiers.iter().any(|tier| tier.name == old.name));
        merged.tiers = merged_tiers(&base, &ours.tiers, &theirs.tiers);
        intake.has_changes |= merged.pitch != ours.pitch || merged.tiers != ours.tiers;
        Ok(intake)
    }

    fn merging(
        ours: &Transcript,
        theirs: &Transcript,
        path: &Path,
        judge: impl FnMut(&Difference) -> Changed,
    ) -> Self {
        let merged = Matching::new(ours, theirs).merge(ours, theirs, judge);
        let name = shown(path.file_name().unwrap_or_default());
        let mut messages = match merged.taken {
            0 => Vec::new(),
            1 => vec![format!("1 change in {name} was taken in")],
            count => vec![format!("{count} changes in {name} were taken in")],
        };
        let names = merged.other_names.iter();
        messages.extend(
            names.map(|[our, their]| format!("the speaker {our} is called {their} in {name}")),
        );
        let has_changes = merged.speakers != ours.speakers;
        let messages = messages.into_iter();
        Self {
            has_changes,
            transcript: Transcript {
                speakers: merged.speakers,
                ..ours.clone()
            },
            diagnostics: messages
                .map(|message| Diagnostic::new(DiagnosticKind::ChangesTakenIn, message))
                .collect(),
        }
    }
}

/// A warning while words wait for a choice between ours and a colleague's.
pub fn open_conflicts(transcript: &Transcript) -> Option<Diagnostic> {
    let message = match Conflict::all(&transcript.speakers).len() {
        0 => return None,
        1 => "1 place is in conflict with a colleague's change, and has your version for now"
            .to_owned(),
        count => format!(
            "{count} places are in conflict with a colleague's changes, and have your version for now"
        ),
    };
    Some(Diagnostic::new(DiagnosticKind::Conflicts, message).with_remedy(Remedy::SettleConflicts))
}

/// Whether the file holds just what writing our transcript into the file that it came from would give.
fn is_export_of(ours: &Transcript, file: &Transcript, path: &Path, choices: &Choices) -> bool {
    let read_back = || {
        let bytes = Format::of(path)?
            .write(ours, Default::default(), path)
            .ok()?;
        let original = ours.original.as_deref()?;
        juncture_formats::read_again(&bytes, path, original, choices).ok()
    };
    read_back().is_some_and(|written| {
        written.transcript.speakers == file.speakers && written.transcript.tiers == file.tiers
    })
}

/// An earlier release did not store the source, so that is taken to lie beside the project.
fn source_path(transcript: &Transcript, project: &Path) -> Option<PathBuf> {
    if let Some(source) = &transcript.source {
        return Some(source.path.clone());
    }
    let [elan, praat, chat] = KEPT_FORMATS;
    Some(
        project.with_extension(match transcript.original.as_deref()?.file {
            OriginalFile::Elan(_) => elan,
            OriginalFile::Praat(_) => praat,
            OriginalFile::Chat(_) => chat,
        }),
    )
}

/// A text that changes with the other files that go into the reading of this one: its conventions, or a project's source.
pub fn stamp_of_companions(path: &Path, choices: &Choices) -> String {
    let conventions =
        conventions_file_of(path, choices).map(|file| ContentHash::of_file(&file).ok());
    let sources = match path
        .extension()
        .is_some_and(|extension| extension == project::EXTENSION || extension == "json")
    {
        true => project::source_of(path).map_or_else(
            || KEPT_FORMATS.map(|kind| path.with_extension(kind)).to_vec(),
            |source| vec![source],
        ),
        false => Vec::new(),
    };
    format!(
        "{conventions:?} {:?}",
        Vec::from_iter(sources.iter().map(|source| files::stamp(source)))
    )
}
