//! What Juncture has to tell a person about a file, as data.

use std::fmt;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::paths::shown;

/// A warning or a refusal. Code tells them apart by their kind, and never by their wording.
///
/// The message names no flag and no button. Each front end words the [`Remedy`] in its own terms.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[must_use]
pub struct Diagnostic {
    pub kind: DiagnosticKind,
    /// It is not stored, since files move.
    #[serde(skip)]
    pub file: Option<PathBuf>,
    /// Where in the file, such as "line 12".
    pub place: Option<String>,
    pub message: String,
    pub remedy: Option<Remedy>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum DiagnosticKind {
    /// A file left something open, and its reader chose.
    Guess,
    /// Something in a transcript or a recording was wrong, and was mended or left out.
    Problem,
    /// Something that is plainly not speech was not read as words.
    LeftOut,
    /// Nobody named the audio, and this one was found.
    AudioFound,
    /// The sound decided who is on which channel, or could not decide it.
    Channels,
    /// The audio cannot be read, and the output was written without it.
    AudioUnreadable,
    /// Some words lie past the end of the audio.
    AudioEndsEarly,
    /// The words do not fit the sound, so nothing is measured in it.
    WrongAudio,
    /// The pitch was corrected on a channel that no speaker is on.
    UnusedPitchEdits,
    /// The words are not in the language of the bundled models.
    NotEnglish,
    /// The sound leaves the language in doubt.
    Language,
    /// A model's tags took the place of those that came with the file.
    TagsReplaced,
    /// A format needs SUs that the file lacks, so a model found them.
    TagsAdded,
    /// The aligner did not hear some words of the transcript.
    WordsNotHeard,
    /// Some words got no phones.
    NoPronunciation,
    /// There is speech for which the transcript has no words.
    SpeechWithoutWords,
    /// The speakers that were told apart may not be the real ones.
    Speakers,
    /// The transcript that a project was made from has changed since, in a way that cannot be merged.
    SourceChanged,
    /// A file was not replaced, because it cannot be made again.
    FileKept,
    /// An output has another name than its input, because that name is taken.
    OutputRenamed,
    /// A file in a folder is not used.
    FileSkipped,
    /// A file could not be read, measured or written.
    FileFailed,
    /// Two transcripts that are scored against each other do not cover the same words.
    ScoresPartial,
    /// Some hits of a search got no clip.
    ClipsMissing,
    /// Measures cannot be kept for the next time.
    CacheUnusable,
    /// A colleague's changes were merged into the transcript.
    ChangesTakenIn,
    /// Some words wait for a choice between our version and a colleague's.
    Conflicts,
    /// A name may be left in a copy, or a copy was not made for that reason.
    NameLeft,
}

/// What a person can do about a [`Diagnostic`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Remedy {
    /// Write under another name, or insist on replacing the file.
    ChooseAnotherName,
    /// Look at the full account of how the file was read.
    SeeHowItWasRead,
    /// Say what a tier or a column holds.
    ChooseRoles,
    ChooseTimeUnit,
    ChooseAudio,
    SetChannels,
    SetSpeakerCount,
    AlignWords,
    KeepFileTags,
    ChooseModel,
    ChooseLanguage,
    /// Open the changed transcript itself, and not the project.
    OpenSource,
    ChooseEncoding,
    /// Say what a mark or a label stands for.
    StateConventions,
    SettleConflicts,
    /// Fetch the model that aligns.
    GetAligner,
}

impl Diagnostic {
    pub fn new(kind: DiagnosticKind, message: impl fmt::Display) -> Self {
        Self {
            kind,
            file: None,
            place: None,
            message: message.to_string(),
            remedy: None,
        }
    }

    /// An error as a diagnostic. Its text names the file already.
    pub fn from_error(error: &anyhow::Error) -> Self {
        let refusal = error.downcast_ref::<Self>();
        Self {
            remedy: refusal.and_then(|refusal| refusal.remedy),
            ..Self::new(
                refusal.map_or(DiagnosticKind::FileFailed, |refusal| refusal.kind),
                format_args!("{error:#}"),
            )
        }
    }

    pub fn in_file(mut self, file: &Path) -> Self {
        self.file = Some(file.to_owned());
        self
    }

    pub fn at(mut self, place: impl fmt::Display) -> Self {
        self.place = Some(place.to_string());
        self
    }

    pub fn with_remedy(mut self, remedy: Remedy) -> Self {
        self.remedy = Some(remedy);
        self
    }
}

/// The file, the place and the message, without the remedy.
impl fmt::Display for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        if let Some(file) = &self.file {
            write!(formatter, "{}: ", shown(file))?;
        }
        if let Some(place) = &self.place {
            write!(formatter, "{place}: ")?;
        }
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Diagnostic {}
