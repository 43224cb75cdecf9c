//! Questions and notices that need an answer before work goes on.

use std::ops::Range;
use std::path::PathBuf;
use std::time::SystemTime;

use juncture_base::Diagnostic;
use juncture_formats::Ambiguity;
use juncture_speech::Transcribing;

use super::jobs::SpeechWork;
use super::purpose::Purpose;
use super::replacing::PreviewedPlace;
use super::request::OpenRequest;
use super::session::Session;

/// What a line of text is asked for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Prompt {
    Note,
    Speaker,
    /// A new name for the speaker at this index.
    SpeakerName(usize),
    Annotator,
    /// The name of a new tier of the user's.
    NewTier {
        points: bool,
    },
    /// A label for the selection, on the tier that was last labelled. Asking turns it into one of the next two.
    LabelSelection,
    Label {
        tier: usize,
        start: f64,
        end: f64,
    },
    Relabel {
        tier: usize,
        label: usize,
    },
}

impl Prompt {
    /// A new label at a time. An interval takes the selection there, or else the word, or else a little around it.
    pub fn label_at(session: &Session, tier: usize, time: f64) -> Self {
        const BARE_REACH: f64 = 0.1;
        let transcript = session.editor.transcript();
        let selected = session.selection().map(|selection| selection.time);
        let words = transcript.words_with_ids().filter(|(id, word)| {
            (word.start..word.end).contains(&time)
                && transcript.is_about(&transcript.tiers[tier], id.speaker)
        });
        let around = selected
            .into_iter()
            .chain(words.map(|(_, word)| word.start..word.end))
            .find(|around| around.contains(&time));
        let Range { start, end } = match transcript.tiers[tier].points {
            true => time..time,
            false => around.unwrap_or((time - BARE_REACH).max(0.0)..time + BARE_REACH),
        };
        Self::Label { tier, start, end }
    }
}

/// Unsaved work that a window left behind when it stopped.
#[derive(Clone, Debug)]
pub struct RecoverableWork {
    /// The recovery file.
    pub path: PathBuf,
    /// The transcript or project that the work began from.
    pub source: PathBuf,
    pub written: SystemTime,
}

/// A file that was not replaced, since it cannot be made again.
#[derive(Clone, Debug)]
pub struct Kept {
    pub purpose: Purpose,
    pub path: PathBuf,
    pub refusal: Diagnostic,
    /// A name in the same folder that no file has.
    pub free_path: PathBuf,
    /// Whether the person may insist on replacing the file. The open recording's own files are never replaced.
    pub can_replace: bool,
}

pub enum Dialog {
    Error(String),
    Help,
    /// Explains what each tag is for.
    Tags,
    /// Lets a person change the keys.
    Keys {
        /// The label of the command that the next key press is given to.
        waiting: Option<&'static str>,
        /// Why the last key could not be given to its command.
        refusal: String,
    },
    /// Lists the other places where a repeated correction could be made.
    Suggestion,
    /// Lets a person set the speakers' channels and pitch ranges.
    Channels,
    /// Lets a person rename, merge and swap the speakers.
    Speakers,
    /// Asks how many voices to tell apart. With `None`, the number is estimated.
    HowMany(Option<usize>),
    /// With what the sound said of the language, if that led to the question.
    Transcribe(Transcribing, Option<String>),
    /// `None` leaves the language to the words.
    Language(Option<juncture_core::Language>),
    /// The text says where a new recording lacks some sound.
    SoundLost(String),
    /// Lets a person choose among the inputs of these names.
    Microphones(Vec<String>),
    /// Shows how the open file was read.
    Reading,
    /// Asks for a line of text, and holds what has been typed so far.
    Prompt(Prompt, String),
    /// The file browser is open, in place of the system's dialog.
    Browser,
    /// The chosen file exists, and no file dialog has asked about replacing it.
    Replace(Purpose, PathBuf),
    Kept(Kept),
    /// Shows what a replacement would change.
    Replacements(Vec<PreviewedPlace>),
    /// A folder was exported, as the text says, and some files had warnings.
    FolderExported(String, Vec<Diagnostic>),
    /// The file holds more than one thing to open.
    Choose(OpenRequest, Ambiguity),
    /// The project's audio is no longer at this path.
    NoAudio(PathBuf),
    Recover(RecoverableWork),
    /// The settings could not be read; this says why, and where the file was put.
    SettingsReset(String),
    Download {
        /// A damaged file of the model, which the download replaces.
        bad_file: Option<PathBuf>,
        folder: PathBuf,
        work: SpeechWork,
    },
    Adapted {
        /// What cross-validation found.
        summary: String,
        /// The new model, if it was better.
        saved: Option<PathBuf>,
    },
    Unsaved,
    NotSaved {
        cause: String,
        can_overwrite: bool,
    },
    /// The window closes as soon as no job is writing a file.
    WaitingToQuit,
}
