//! Which jobs are running. The threads themselves are in `effects/`.

use juncture_base::ProgressReport;
use juncture_speech::{ALIGNER, ALIGNING_RECOGNIZER, LISTENER, Pretrained, Size, Transcribing};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct JobId(u64);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum JobKind {
    Open,
    Sound,
    /// Brings the tracked pitch up to date with the corrections.
    Correct,
    Detect,
    Compare,
    /// Aligns the words, or listens for the ends of sentences.
    Speech,
    BackgroundListening,
    /// Aligns typed words, unasked.
    TypedAlignment,
    /// Merges a colleague's changes.
    Intake,
    /// Goes through a folder for names, or for words to replace.
    Scan,
    Transcribe,
    Voices,
    Record,
    /// Downloads the speech model that recording needs.
    Download,
    Export,
    Adapt,
    Cues,
    Explain,
    Parse,
    Spectrogram,
    Candidates,
    Formants,
    Timbre,
    Study,
    /// Opens the audio of a hit.
    OpenAudio,
    WorkList,
    /// Goes through a folder for the check before delivery.
    Check,
    /// Compares two folders.
    Agreement,
    Pick,
}

/// What a speech model is asked to do.
#[derive(Clone, Debug, PartialEq)]
pub enum SpeechWork {
    /// Aligns the words. If there are none, the person is asked how to transcribe.
    TimeWords,
    /// Aligns words in a script that needs the recognizer.
    TimeWordsByRecognizer,
    Transcribe(Transcribing),
    /// Hears where sentences end.
    Listen,
    /// Writes down what the microphone hears.
    Record,
}

impl SpeechWork {
    pub fn model(&self) -> &'static Pretrained {
        match self {
            Self::TimeWords => &ALIGNER,
            Self::TimeWordsByRecognizer => ALIGNING_RECOGNIZER,
            Self::Transcribe(choices) => choices.first_size().model(),
            Self::Listen => LISTENER,
            Self::Record => Size::Base.model(),
        }
    }
}

/// What the voices are compared for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum VoiceWork {
    /// Tells apart the voices on the channel of this speaker.
    TellApart {
        speaker: usize,
        wanted: Option<usize>,
    },
    Improve,
}

impl JobKind {
    /// Whether the status bar shows the progress of such a job, and Cancel stops it.
    pub(crate) fn is_shown(self) -> bool {
        use JobKind::*;
        matches!(
            self,
            Open | Sound
                | Detect
                | Compare
                | Speech
                | BackgroundListening
                | Transcribe
                | Voices
                | Download
                | Export
                | Adapt
                | Study
                | OpenAudio
                | Check
                | Agreement
                | Scan
        )
    }

    /// Whether such a job writes a file that the person asked for. No other job replaces it, and Quit waits for it.
    pub(crate) fn writes(self) -> bool {
        matches!(self, Self::Export | Self::Adapt | Self::Record)
    }

    /// Whether the result of such a job goes into `Measured`.
    pub(crate) fn measures(self) -> bool {
        use JobKind::*;
        matches!(
            self,
            Sound | Correct | Cues | Explain | Parse | Spectrogram | Candidates | Formants | Timbre
        )
    }

    /// Whether the result of such a job is of no use once the session is closed.
    pub(crate) fn serves_the_session(self) -> bool {
        use JobKind::*;
        self.measures()
            || matches!(
                self,
                Detect
                    | Compare
                    | Speech
                    | BackgroundListening
                    | TypedAlignment
                    | Intake
                    | Transcribe
                    | Voices
            )
    }
}

pub struct Job {
    pub id: JobId,
    pub kind: JobKind,
    pub progress: ProgressReport,
    /// Whether the job was told to stop and has not ended yet.
    pub stopping: bool,
}

#[derive(Default)]
pub struct Jobs {
    /// The running jobs, the oldest first.
    running: Vec<Job>,
    started: u64,
}

impl Jobs {
    pub fn add(&mut self, kind: JobKind) -> JobId {
        self.started += 1;
        let id = JobId(self.started);
        self.running.push(Job {
            id,
            kind,
            progress: ProgressReport::default(),
            stopping: false,
        });
        id
    }

    pub fn get_mut(&mut self, id: JobId) -> Option<&mut Job> {
        self.running.iter_mut().find(|job| job.id == id)
    }

    pub fn remove(&mut self, id: JobId) -> Option<Job> {
        let place = self.running.iter().position(|job| job.id == id)?;
        Some(self.running.remove(place))
    }

    /// Stops waiting for the jobs of this kind. What they still send is dropped.
    pub(crate) fn forget(&mut self, kind: JobKind) {
        self.running.retain(|job| job.kind != kind);
    }

    /// Cancels the jobs of some kinds, and returns their ids.
    ///
    /// A job that writes stays listed until it has ended: only then is it known whether its file was written.
    pub fn cancel(&mut self, which: impl Fn(JobKind) -> bool) -> Vec<JobId> {
        let mut cancelled = Vec::new();
        for job in &mut self.running {
            if which(job.kind) {
                job.stopping = true;
                cancelled.push(job.id);
            }
        }
        self.running
            .retain(|job| !job.stopping || job.kind.writes());
        cancelled
    }

    pub fn runs(&self, kind: JobKind) -> bool {
        self.running.iter().any(|job| job.kind == kind)
    }

    pub fn any(&self, which: impl Fn(JobKind) -> bool) -> bool {
        self.running.iter().any(|job| which(job.kind))
    }

    /// The progress of the oldest job that is shown.
    pub fn progress(&self) -> Option<ProgressReport> {
        let job = self.running.iter().find(|job| job.kind.is_shown())?;
        Some(job.progress)
    }

    /// The progress of the oldest job that writes a file.
    pub fn progress_of_writing(&self) -> Option<ProgressReport> {
        let job = self.running.iter().find(|job| job.kind.writes())?;
        Some(job.progress)
    }
}
