//! Everything that can happen to the window, as data.

use std::collections::HashMap;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use juncture_audio::Audio;
use juncture_audio::peaks::Peaks;
use juncture_base::{Diagnostic, ProgressReport};
use juncture_core::anonymize::{Anonymized, Proposal};
use juncture_core::delivery::Delivery;
use juncture_core::eval::Agreement;
use juncture_core::study::OpenLayers;
use juncture_core::{Corpus, Intake, Language};
use juncture_formats::Ambiguity;
use juncture_formats::trees::Tree;
use juncture_prosody::{Choices, Prosody, TimbreCues};
use juncture_transcript::{Casting, Seat, Transcript, Word};

use super::command::Command;
use super::state::{
    Concordance, CorpusKey, Cues, CuesKey, Explanation, FormantPoint, JobId, Kept, Note,
    OpenRequest, PreviewedPlace, Project, ProsodyKey, Provenance, Purpose, ReasonsKey,
    RecoverableWork, SearchKey, SettingChange, Settings, SpeakerProbs, SpeakerTable, Spectrogram,
    SpeechWork, Summary, TimbreKey, Trace, TreeKey, ViewKey,
};

pub enum Message {
    /// A person pressed a key or clicked.
    Command(Command),
    /// An effect other than a job has something to report.
    Event(Event),
    /// A job has something to report. The report is ignored if the job has been cancelled.
    FromJob(JobId, Event),
    Progress(JobId, ProgressReport),
    JobEnded(JobId, anyhow::Result<()>),
    /// The seconds since the window opened.
    Clock(f64),
    /// A frame is about to be drawn.
    Frame,
}

pub enum Event {
    /// The window has opened. This event comes before all others.
    Started(Box<Restored>),
    File(FileEvent),
    Measured(Measurement),
    Model(ModelEvent),
    Live(LiveEvent),
    Study(StudyEvent),
    Folder(FolderEvent),
    Sound {
        /// The time in the recording that is being heard, or `None` when nothing plays.
        cursor: Option<f64>,
        /// Why nothing can be heard.
        fault: Option<String>,
    },
    /// The settings file could not be read. The text says why, and where the file was moved.
    SettingsReset(String),
    /// A line for the status bar.
    Status(String),
    /// A warning that stays until it is dismissed.
    Note(Note),
    Diagnostics(Vec<Diagnostic>),
    Failed(anyhow::Error),
}

/// What earlier runs of the program left behind.
#[derive(Default)]
pub struct Restored {
    pub settings: Settings,
    /// The unsaved work of windows that have stopped, the oldest first.
    pub recoverable_work: Vec<RecoverableWork>,
}

pub enum FileEvent {
    /// The file dialog was closed with this choice. No paths means that it was cancelled.
    Picked(Purpose, Vec<PathBuf>),
    /// The chosen file exists, and nobody has asked about replacing it.
    WouldReplace(Purpose, PathBuf),
    Kept(Kept),
    /// The desktop offers no file dialog.
    NoSystemDialog(Purpose),
    Examined(OpenRequest, Contents),
    DemoUnpacked(OpenRequest),
    Opened(Box<Opened>),
    Ambiguous(OpenRequest, Ambiguity),
    /// The conventions were written to this file.
    ConventionsKept(PathBuf),
    Saved(Saved),
    /// The file that the words came from has this size and date.
    SourceSeen(String),
    /// A colleague's changes were merged with the work as it was at this count of corrections.
    TakenIn {
        corrections: u64,
        copy: Option<PathBuf>,
        intake: Box<Intake>,
    },
    NotSaved {
        cause: String,
        can_overwrite: bool,
    },
}

pub enum FolderEvent {
    /// This folder has been listed, and has these transcripts.
    Listed(PathBuf, Corpus),
    /// Some transcripts of the folder have been read. Each has its summary, or the reason why it cannot be read.
    Summarized(HashMap<PathBuf, Result<Summary, String>>),
    Checked(Delivery),
    /// The folder has been exported. The text says what was written, and the diagnostics are about single files.
    Exported(String, Vec<Diagnostic>),
    Compared(Box<Agreement>),
    /// A replacement would change these places in the files that are not open.
    Previewed(Vec<PreviewedPlace>),
    /// Other files were changed and saved, as the text says.
    Replaced(String, Vec<Diagnostic>),
    NamesProposed(Vec<Proposal>, Vec<Diagnostic>),
    Anonymized(Box<Anonymized>),
}

/// What the files of a request turned out to be.
pub enum Contents {
    /// One folder, with its absolute path.
    Folder(PathBuf),
    OnlyAudio,
    /// A transcript or a project, with or without audio.
    Text,
}

/// Everything that a new session starts with.
#[derive(Default)]
pub struct Opened {
    /// The transcript or project that was asked for.
    pub source: PathBuf,
    pub transcript: Transcript,
    pub audio_paths: Vec<PathBuf>,
    /// An audio path at which there is no file.
    pub missing_audio: Option<PathBuf>,
    /// The audio, if it was opened without a transcript. It is decoded at once, since it tells who the speakers are.
    pub lone_audio: Option<Arc<Audio>>,
    pub project: Project,
    pub provenance: Provenance,
    pub recovered_from: Option<PathBuf>,
    /// Whether no project holds this transcript yet: it is a new copy for adjudication, or has just taken in changes.
    pub is_unsaved: bool,
    pub is_just_recorded: bool,
    pub is_the_demo: bool,
    /// The annotation to compare with, and its name.
    pub other: Option<(String, Transcript)>,
    pub language: Language,
    pub open_layers: OpenLayers,
    /// The absolute paths for the list of recent files.
    pub recent: Vec<PathBuf>,
    pub notes: Vec<Note>,
}

pub struct Saved {
    pub project: Project,
    /// The editor's count of corrections in what was saved.
    pub corrections: u64,
    /// The change of the settings that lets the project be found again.
    pub setting_to_store: SettingChange,
}

pub enum Measurement {
    Audio(Arc<Audio>),
    /// Listening has found each speaker's channel.
    Seats(ProsodyKey, Vec<Seat>),
    /// The waveform's summary for one channel.
    Peaks(Option<usize>, Peaks),
    Prosody(ProsodyKey, Arc<Prosody>),
    Cues(CuesKey, Arc<Cues>),
    Reasons(ReasonsKey, Explanation),
    Tree(TreeKey, Option<Tree>),
    Spectrograms(ViewKey, Vec<Spectrogram>),
    Formants((ViewKey, ProsodyKey), Vec<FormantPoint>),
    Timbre(TimbreKey, TimbreCues),
    Candidates(ViewKey, HashMap<Option<usize>, Choices>),
}

pub enum LiveEvent {
    /// The microphone is on, and its sound goes to this file.
    Began(PathBuf),
    Sound(Trace),
    /// The transcript has grown, and now has these words.
    Words(Box<Transcript>),
    /// The system has dropped some sound, about this many seconds in.
    Lost(f64),
    /// The system has inputs of these names.
    Microphones(Vec<String>),
    /// The microphone is off.
    Stopped,
}

pub enum StudyEvent {
    Speakers(CorpusKey, SpeakerTable),
    Hits(Box<SearchKey>, Arc<Concordance>),
    /// The audio of a search hit is open, and this stretch of it is to be played.
    Audio {
        paths: Vec<PathBuf>,
        audio: Arc<Audio>,
        time: Range<f64>,
    },
}

/// What a model's job reports. `words_revision` is the session's when the job began, since a result for other words is
/// of no use.
pub enum ModelEvent {
    Detected {
        words_revision: u64,
        speakers: Vec<SpeakerProbs>,
    },
    /// Another annotation is ready to be compared with.
    Compared {
        name: String,
        other: Transcript,
    },
    /// The words have been aligned.
    Timed {
        words_revision: u64,
        timed: Transcript,
    },
    /// The typed words have been aligned.
    TypedTimed {
        words_revision: u64,
        timed: Transcript,
    },
    /// Some words of a transcription that is still running.
    Recognized {
        channel: usize,
        words: Vec<Word>,
    },
    Transcribed(Transcript),
    /// The words of some stretches, with a speaker for each channel.
    PartTranscribed(Transcript),
    /// A transcription with these choices waits for a person to confirm the language or the recognizer.
    HeardLanguage(
        juncture_speech::Transcribing,
        juncture_speech::HeardLanguage,
    ),
    /// The voices have been compared.
    SpeakersFound {
        words_revision: u64,
        casting: Casting,
    },
    /// The speech model has listened. The words are as they were when it began, with what it heard after each.
    Listened {
        listened: Transcript,
        was_asked: bool,
    },
    NeedsDownload {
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
}
