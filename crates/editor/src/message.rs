//! Everything that can happen, as data.

use std::collections::HashMap;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use juncture_audio::Audio;
use juncture_audio::peaks::Peaks;
use juncture_base::{Diagnostic, ProgressReport};
use juncture_core::delivery::Delivery;
use juncture_core::eval::Agreement;
use juncture_core::study::OpenLayers;
use juncture_core::{Corpus, Language};
use juncture_formats::Ambiguity;
use juncture_formats::trees::Tree;
use juncture_prosody::{Choices, Prosody};
use juncture_transcript::{Casting, Seat, Transcript, Word};

use super::command::Command;
use super::state::{
    Concordance, CorpusKey, Cues, CuesKey, Explanation, JobId, Kept, Note, OpenRequest, Project,
    ProsodyKey, Provenance, Purpose, ReasonsKey, RecoverableWork, SearchKey, SettingChange,
    Settings, SpeakerProbs, SpeakerTable, Spectrogram, SpeechWork, Summary, Trace, TreeKey,
    ViewKey,
};

pub enum Message {
    /// A person pressed a key or clicked.
    Command(Command),
    /// An effect that is no job has something to report.
    Event(Event),
    /// A job has something to report. It does not count if the job has been given up.
    FromJob(JobId, Event),
    Progress(JobId, ProgressReport),
    JobEnded(JobId, anyhow::Result<()>),
    /// The seconds since the window opened.
    Clock(f64),
    /// A frame is about to be drawn.
    Frame,
}

pub enum Event {
    /// The first event of all.
    Started(Box<Restored>),
    File(FileEvent),
    Measured(Measurement),
    Model(ModelEvent),
    Live(LiveEvent),
    Study(StudyEvent),
    Folder(FolderEvent),
    Sound {
        /// The time that sounds now.
        cursor: Option<f64>,
        /// Why nothing can be heard.
        fault: Option<String>,
    },
    /// The settings file could not be read. The text says why, and where it was put.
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
    /// The oldest first.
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
    Saved(Saved),
    NotSaved {
        cause: String,
        can_overwrite: bool,
    },
}

pub enum FolderEvent {
    /// A folder and its transcripts.
    Listed(PathBuf, Corpus),
    /// Some of those, each with its summary or with why it cannot be read.
    Summarized(HashMap<PathBuf, Result<Summary, String>>),
    Checked(Delivery),
    /// A line that says what was written, and the warnings about single files.
    Exported(String, Vec<Diagnostic>),
    Compared(Box<Agreement>),
}

/// What the files of a request turned out to be.
pub enum Contents {
    /// One folder, with its absolute path.
    Folder(PathBuf),
    OnlyAudio,
    /// A transcript or a project, with or without audio.
    Text,
}

/// All that a session begins with.
#[derive(Default)]
pub struct Opened {
    /// The transcript or project that was asked for.
    pub source: PathBuf,
    pub transcript: Transcript,
    pub audio_paths: Vec<PathBuf>,
    /// One of the audio paths that is no file.
    pub missing_audio: Option<PathBuf>,
    /// Audio without a transcript is opened at once, since it tells who the speakers are.
    pub lone_audio: Option<Arc<Audio>>,
    pub project: Project,
    pub provenance: Provenance,
    pub recovered_from: Option<PathBuf>,
    /// It is a copy for adjudication, which no project holds yet.
    pub is_new_copy: bool,
    pub is_just_recorded: bool,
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
    /// How the settings are to remember the project.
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
    Candidates(ViewKey, HashMap<Option<usize>, Choices>),
}

pub enum LiveEvent {
    /// The microphone is on, and its sound goes to this file.
    Began(PathBuf),
    Sound(Trace),
    /// All the words so far.
    Words(Box<Transcript>),
    /// The microphone is off.
    Stopped,
}

pub enum StudyEvent {
    Speakers(CorpusKey, SpeakerTable),
    Hits(Box<SearchKey>, Arc<Concordance>),
    /// The audio of a hit is open, and this time of it is to be played.
    Audio {
        paths: Vec<PathBuf>,
        audio: Arc<Audio>,
        time: Range<f64>,
    },
}

/// `words_revision` is that of the session when the job began. A result for other words is of no use.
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
    /// Some words of a transcription that is still running.
    Recognized {
        channel: usize,
        words: Vec<Word>,
    },
    Transcribed(Transcript),
    /// The voices have been compared.
    SpeakersFound {
        words_revision: u64,
        casting: Casting,
    },
    /// The words as they were when the listening began, with what was heard after each.
    Listened(Transcript),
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
