//! Speakers, words and tags, and who set each tag. Nothing here does I/O.

mod alignment;
mod annotators;
mod cast;
mod channels;
mod correct;
mod diff;
mod doubt;
mod draft;
mod edit_type;
mod faults;
mod history;
mod language;
mod locate;
mod marks;
pub mod merge;
mod named;
mod original;
mod pitch_edits;
mod punctuate;
mod regions;
mod repair_extents;
mod replace;
mod retag;
mod reword;
mod settle;
mod signatures;
mod signing;
mod speakers;
pub mod spelling;
mod splice;
mod tags;
mod timing;
mod units;
mod word;
mod writing;

pub use alignment::AlignmentMark;
pub use annotators::{Annotator, Annotators};
pub use cast::{Cast, Casting};
pub use correct::Correction;
pub use diff::{diff, numbered};
pub use edit_type::edit_type;
pub use faults::{faults, violation};
pub use history::{CastChange, History, PitchChange, Step};
pub use language::Language;
pub use marks::{ASIDE, BreakType, Mark, Marks, Unscored};
pub use named::Named;
pub use original::{Grid, Original, OriginalFile, SourceFile, Tier};
pub use pitch_edits::{PitchEdit, PitchEdits};
pub use punctuate::{clean_words, is_read_aloud, verbatim_words};
pub use regions::regions;
pub use repair_extents::Proposal;
pub use replace::{Replacement, Replacing, text_of};
pub use settle::settle;
pub use signatures::{Signature, Signatures};
pub use speakers::{Seat, Span, Speaker, Transcript, WordId};
pub use splice::Splice;
pub use tags::{EditType, FillerType, Layer, Probs, Source, Sources, SuType, Tags};
pub use timing::{
    TYPICAL_WORD_SECONDS, keep_in_order, place_between, place_untimed, timed_utterances,
    to_millisecond,
};
pub use units::Unit;
pub use word::{Edges, Heard, Interval, TheirWord, Timing, Word};
pub use writing::Writing;
