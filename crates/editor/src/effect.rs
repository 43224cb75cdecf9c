//! Everything that the update can ask of the world outside it, as data.

use std::collections::{BTreeSet, HashMap};
use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use juncture_audio::Audio;
use juncture_core::anonymize::{Kind, Mask};
use juncture_core::study::{Counting, OpenLayers};
use juncture_core::{Language, LatestWork, ModelChoice};
use juncture_formats::{Choices, Conventions, Format};
use juncture_prosody::Prosody;
use juncture_transcript::spelling::Tokens;
use juncture_transcript::{Transcript, Word};

use super::state::{
    CorpusKey, CuesKey, FindQuery, HitSearch, JobId, JobKind, OpenRequest, PreviewedPlace, Project,
    ProsodyKey, Purpose, ReasonsKey, SearchKey, SettingChange, SpeechWork, TimbreKey,
    TranscriptChange, TreeKey, ViewKey, VoiceWork,
};

pub enum Effect {
    /// Runs a task on a thread of its own.
    Start(JobId, Task),
    Stop(JobId),
    /// Shows our own file browser.
    Browse(PickRequest),
    /// Looks at what kind of files a request names.
    Examine(OpenRequest),
    UnpackDemo,
    /// Looks at the size and the date of the file that the words came from.
    LookAtSource(PathBuf),
    /// Locks the project for this window, and begins to write unsaved work to a recovery file.
    StartAutosave {
        project: PathBuf,
        transcript: Arc<Transcript>,
        recovered_from: Option<PathBuf>,
    },
    /// Brings the recovery file up to date, or deletes it if nothing is unsaved.
    Autosave {
        changes: Vec<TranscriptChange>,
        unsaved: Option<Unsaved>,
    },
    StopAutosave,
    Save(SaveRequest),
    DeleteRecoveryFile(PathBuf),
    KeepConventions(Conventions, PathBuf),
    StoreSetting(SettingChange),
    Play(PlayRequest),
    StopPlaying,
    CopyText(String),
    ListMicrophones,
    ShowManual,
    CloseWindow,
}

/// The work of a job.
pub enum Task {
    Pick(PickRequest),
    Open(OpenRequest, LatestWork),
    Recover(PathBuf),
    /// Lists a folder's transcripts, and summarizes each.
    List {
        folder: PathBuf,
        work: LatestWork,
        models: ModelChoice,
    },
    /// Checks a folder for delivery. The map has the files that some folders should have.
    Check(ListedFiles, HashMap<PathBuf, Vec<PathBuf>>),
    TakeIn(IntakeRequest),
    /// Finds what a replacement would change in the files other than the open one.
    PreviewReplacing(ListedFiles, FindQuery),
    /// Makes these replacements in other files, and saves their projects.
    Replace(Vec<PreviewedPlace>, LatestWork),
    /// With the names that a person has added.
    ProposeNames(ListedFiles, Vec<String>),
    Anonymize(AnonymizeRequest),
    CompareFolders {
        listed: ListedFiles,
        theirs: PathBuf,
        third: Option<PathBuf>,
    },
    ExportFolder {
        listed: ListedFiles,
        format: Format,
        into: PathBuf,
        models: ModelChoice,
    },
    Export(ExportRequest),
    MeasureSound(SoundToMeasure),
    CorrectProsody(ProsodyKey, Arc<Prosody>, Arc<Transcript>),
    Cues(CuesKey, Snapshot),
    Explain(ExplainRequest),
    /// Parses the words of one SU.
    Parse(TreeKey, Vec<Word>),
    Spectrograms(ViewKey, Arc<Audio>),
    Candidates(ViewKey, Arc<Audio>),
    Formants((ViewKey, ProsodyKey), Snapshot),
    Timbre(TimbreKey, Snapshot),
    Speakers(CorpusKey, Box<StudiedFiles>),
    Search(Box<SearchKey>, Box<StudiedFiles>, HitSearch),
    /// Opens the audio of a search hit in another file, in order to play this stretch of it.
    OpenAudio(Vec<PathBuf>, Range<f64>),
    ExportStudy {
        files: Box<StudiedFiles>,
        content: StudyExport,
        target: Target,
    },
    /// Tags the words near the view at once, from words and times alone.
    Preview {
        model: String,
        snapshot: Snapshot,
        view: Range<f64>,
    },
    Detect {
        model: String,
        snapshot: Snapshot,
    },
    CompareWithModel {
        model: String,
        snapshot: Snapshot,
    },
    CompareWithFile(PathBuf),
    Speech(SpeechRequest),
    /// With the pronouncing dictionary, if there is one.
    AlignTyped(Snapshot, Arc<Audio>, Option<PathBuf>),
    ListenInBackground(Arc<Transcript>, Arc<Audio>),
    Voices {
        work: VoiceWork,
        snapshot: Snapshot,
        audio: Arc<Audio>,
    },
    /// Records from the microphone until the job is stopped.
    Record {
        model: ModelChoice,
        microphone: Option<String>,
    },
    DownloadForRecording,
    Adapt(AdaptRequest),
}

impl Task {
    pub fn kind(&self) -> JobKind {
        match self {
            Self::Pick(_) => JobKind::Pick,
            Self::Open(..) | Self::Recover(_) => JobKind::Open,
            Self::List { .. } => JobKind::WorkList,
            Self::Check(..) => JobKind::Check,
            Self::TakeIn(_) => JobKind::Intake,
            Self::AlignTyped(..) => JobKind::TypedAlignment,
            Self::PreviewReplacing(..) | Self::ProposeNames(..) => JobKind::Scan,
            Self::Replace(..) | Self::Anonymize(_) => JobKind::Export,
            Self::CompareFolders { .. } => JobKind::Agreement,
            Self::Export(_) | Self::ExportStudy { .. } | Self::ExportFolder { .. } => {
                JobKind::Export
            }
            Self::MeasureSound(_) => JobKind::Sound,
            Self::CorrectProsody(..) => JobKind::Correct,
            Self::Candidates(..) => JobKind::Candidates,
            Self::Formants(..) => JobKind::Formants,
            Self::Timbre(..) => JobKind::Timbre,
            Self::ListenInBackground(..) => JobKind::BackgroundListening,
            Self::Speakers(..) | Self::Search(..) => JobKind::Study,
            Self::OpenAudio(..) => JobKind::OpenAudio,
            Self::Cues(..) => JobKind::Cues,
            Self::Explain(_) => JobKind::Explain,
            Self::Parse(..) => JobKind::Parse,
            Self::Spectrograms(..) => JobKind::Spectrogram,
            Self::Preview { .. } | Self::Detect { .. } => JobKind::Detect,
            Self::CompareWithModel { .. } | Self::CompareWithFile(_) => JobKind::Compare,
            Self::Speech(SpeechRequest {
                work: SpeechWork::Transcribe(juncture_speech::Transcribing { part: None, .. }),
                ..
            }) => JobKind::Transcribe,
            Self::Speech(_) => JobKind::Speech,
            Self::Voices { .. } => JobKind::Voices,
            Self::Record { .. } => JobKind::Record,
            Self::DownloadForRecording => JobKind::Download,
            Self::Adapt(_) => JobKind::Adapt,
        }
    }
}

/// The open transcript and its prosody as they were when a job started.
pub struct Snapshot {
    pub transcript: Arc<Transcript>,
    /// The session's count of changes to words and speakers.
    pub words_revision: u64,
    pub prosody: Option<Arc<Prosody>>,
}

/// The files of the work list.
pub struct ListedFiles {
    pub folder: PathBuf,
    pub paths: Vec<PathBuf>,
    pub work: LatestWork,
}

pub struct IntakeRequest {
    pub ours: Arc<Transcript>,
    /// The editor's count of corrections. A merge of earlier work is of no use.
    pub corrections: u64,
    pub project: PathBuf,
    pub choices: Choices,
    /// A colleague's copy, or `None` for the file that the words came from.
    pub copy: Option<PathBuf>,
}

pub struct AnonymizeRequest {
    pub listed: ListedFiles,
    /// Each name, perhaps with `=` and its pseudonym.
    pub names: Vec<(String, Kind)>,
    pub mask: Mask,
    pub format: Option<Format>,
    pub into: PathBuf,
}

/// The files that statistics or a search go through.
pub struct StudiedFiles {
    /// The folder to go through, or `None` for the open file alone.
    pub folder: Option<PathBuf>,
    pub models: ModelChoice,
    pub work: LatestWork,
    /// The prosody, the language and the open layers are those of the open file.
    pub prosody: Option<Arc<Prosody>>,
    pub language: Language,
    pub open_layers: OpenLayers,
}

/// A file that a person has chosen to write.
pub struct Target {
    pub purpose: Purpose,
    pub path: PathBuf,
    /// The open recording's project and audio.
    pub inputs: Vec<PathBuf>,
    /// Whether the person has been told that the file there cannot be made again, and still wants it replaced.
    pub is_forced: bool,
}

pub enum StudyExport {
    Speakers(Counting),
    /// The distributions of the open file's cues.
    Distributions(Counting),
    Hits(HitSearch),
    /// The table of the hits, with their F0 at evenly spread points.
    F0Points(HitSearch),
    Repairs(HitSearch),
    /// The compared cue's statistics for each group and speaker.
    Summary(HitSearch),
    Clips(HitSearch),
    /// The compared cue, or else the contours.
    Figure(HitSearch),
}

pub struct SoundToMeasure {
    pub key: ProsodyKey,
    pub paths: Vec<PathBuf>,
    /// The audio, if it is open already.
    pub audio: Option<Arc<Audio>>,
    /// The channels whose waveform is summarized already.
    pub summarized: BTreeSet<Option<usize>>,
    pub transcript: Arc<Transcript>,
}

pub struct ExplainRequest {
    pub key: ReasonsKey,
    pub model: String,
    pub tokens: Arc<Tokens>,
    pub prosody: Option<Arc<Prosody>>,
}

pub struct SpeechRequest {
    pub work: SpeechWork,
    pub snapshot: Snapshot,
    pub audio: Arc<Audio>,
    pub dictionary: Option<PathBuf>,
    pub may_download: bool,
}

pub struct PickRequest {
    pub purpose: Purpose,
    /// The open session's files, from which a folder and a name are suggested.
    pub near: Option<SessionFiles>,
}

pub struct SessionFiles {
    pub source: PathBuf,
    pub project: PathBuf,
}

/// What a recovery file needs beside the transcript.
pub struct Unsaved {
    pub source: PathBuf,
    pub project: Project,
    pub audio_paths: Vec<PathBuf>,
}

pub struct SaveRequest {
    pub transcript: Arc<Transcript>,
    /// The editor's count of corrections at the time of saving.
    pub corrections: u64,
    pub source: PathBuf,
    pub audio_paths: Vec<PathBuf>,
    pub project: Project,
    pub target: SaveTarget,
}

pub enum SaveTarget {
    /// Saves to the session's project, unless that has changed on disk.
    Project,
    ProjectEvenIfChanged,
    Elsewhere(Target),
}

pub struct ExportRequest {
    pub target: Target,
    pub transcript: Arc<Transcript>,
    pub content: ExportContent,
}

pub enum ExportContent {
    Transcript {
        format: Format,
        audio_paths: Vec<PathBuf>,
    },
    Figure {
        audio: Option<Arc<Audio>>,
        prosody: Option<Arc<Prosody>>,
        time: Range<f64>,
        semitones: bool,
    },
    CleanAudio(Arc<Audio>),
    PitchTier {
        prosody: Arc<Prosody>,
        speaker: usize,
        seconds: f64,
    },
    /// A WAV file with a TextGrid beside it.
    Stretch {
        audio: Arc<Audio>,
        channel: Option<usize>,
        time: Range<f64>,
    },
}

pub struct AdaptRequest {
    pub model: String,
    pub target: Target,
    pub open: Arc<Transcript>,
    /// The work list's other transcripts. Their saved projects are learned from too.
    pub others: Vec<PathBuf>,
    pub work: LatestWork,
}

pub struct PlayRequest {
    pub audio: Arc<Audio>,
    /// The stretches to play one after the other, in seconds.
    pub spans: Vec<Range<f64>>,
    /// The channel to play, or `None` for the mix of all channels.
    pub channel: Option<usize>,
    pub speed: f64,
    pub looping: bool,
}
