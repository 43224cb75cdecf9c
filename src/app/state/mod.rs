//! What the window knows. Nothing here draws, starts a thread, or touches a file or a device.

mod dialog;
mod editing;
mod jobs;
mod keyed;
mod measured;
mod playback;
mod purpose;
mod request;
mod session;
mod settings;
mod whole;
mod work_list;

pub use dialog::{Dialog, Orphan, Prompt};
pub use editing::{
    Change, Comparison, DOUBT, Edit, Editor, Motion, Query, Search, SpeakerProbs, Tally,
};
pub use jobs::{JobId, JobKind, SpeechWork};
pub use measured::{
    Cues, CuesKey, Explanation, Measured, ProsodyKey, ReasonsKey, SPECTROGRAM_SECONDS, Spectrogram,
    SpectrogramKey, TreeKey,
};
pub use playback::Playback;
pub use purpose::Purpose;
pub use request::{Departure, Request};
pub use session::{FIRST_VIEW, Project, Provenance, Session};
pub use settings::{SavedProjects, SettingChange, Settings, Switch};
pub use whole::{Page, State};
pub use work_list::WorkList;
