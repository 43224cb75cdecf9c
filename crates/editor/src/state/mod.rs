//! What the window knows. Nothing here draws, starts a thread, or touches a file or a device.

mod app_state;
mod apply;
mod clock;
mod dialog;
mod edit;
pub(crate) mod editing;
mod form;
mod jobs;
mod keyed;
mod live;
mod measured;
mod names;
mod note;
mod playback;
mod purpose;
mod replacing;
mod request;
pub(crate) mod review;
mod session;
mod settings;
mod study;
mod tour;
pub(crate) mod typing;
mod work_list;

pub use app_state::{Page, State};
pub use dialog::{Dialog, Kept, Prompt, RecoverableWork};
pub use edit::Edit;
pub use editing::model_results::SpeakerProbs;
pub use editing::motion::Motion;
pub use editing::speakers::SpeakerChange;
pub use editing::{DOUBT, Editor, Tally, TranscriptChange};
pub use form::{HitSearch, SearchForm};
pub use jobs::{JobId, JobKind, SpeechWork, VoiceWork};
pub use live::{Live, Trace};
pub(crate) use measured::ReasonsKey;
pub use measured::{
    CANDIDATE_SECONDS, Cues, CuesKey, Explanation, FORMANT_SECONDS, FormantPoint, Measured,
    ProsodyKey, SPECTROGRAM_SECONDS, Spectrogram, TimbreKey, TimbrePlace, TreeKey, ViewKey,
};
pub use names::{NameRow, Names};
pub use note::Note;
pub use playback::Playback;
pub use purpose::Purpose;
pub use replacing::PreviewedPlace;
pub(crate) use request::ClosingAction;
pub use request::{Adjudication, OpenRequest};
pub use review::{
    Annotation, Comparison, FindQuery, RepeatedCorrection, Review, Search, Suggestion,
    SuggestionAnswer,
};
pub(crate) use session::{FIRST_VIEW, JUMP_MARGIN};
pub use session::{Project, Provenance, Session, Stretch};
pub use settings::{CustomKeys, SettingChange, Settings, Switch};
pub use study::{Concordance, ConcordanceLine, CorpusKey, Scope, SearchKey, SpeakerTable};
pub(crate) use tour::MISSED_WORD;
pub use tour::TourStep;
pub use typing::{Caret, CaretMotion, NewTurn, Position, Reach, Typing};
pub(crate) use work_list::WorkList;
pub use work_list::{Column, Summary, Tab, WorkItem};
