//! What the window knows. Nothing here draws, starts a thread, or touches a file or a device.

mod clock;
mod dialog;
mod editing;
mod form;
mod jobs;
mod keyed;
mod live;
mod measured;
mod note;
mod playback;
mod purpose;
mod request;
mod session;
mod settings;
mod study;
mod whole;
mod work_list;

pub use dialog::{Dialog, Kept, Orphan, Prompt};
pub use editing::{
    Change, Comparison, DOUBT, Edit, Editor, Habit, Manner, Moment, Motion, Offer, Query,
    Recasting, Search, SpeakerProbs, Stride, Tally, Verdict,
};
pub use form::Form;
pub use jobs::{JobId, JobKind, SpeechWork, VoiceWork};
pub use live::{Live, Trace};
pub use measured::{
    CANDIDATE_SECONDS, Cues, CuesKey, Explanation, Measured, ProsodyKey, ReasonsKey,
    SPECTROGRAM_SECONDS, Spectrogram, TreeKey, ViewKey,
};
pub use note::Note;
pub use playback::Playback;
pub use purpose::Purpose;
pub use request::{Adjudication, Departure, Request};
pub use session::{FIRST_VIEW, JUMP_MARGIN, Project, Provenance, Session, Stretch};
pub use settings::{Rebound, SettingChange, Settings, Switch};
pub use study::{Concordance, CorpusKey, Line, Scope, SearchKey, SpeakerTable};
pub use whole::{Page, State};
pub use work_list::{Column, Summary, Tab, WorkItem, WorkList};
