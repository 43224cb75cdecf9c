//! The commands that move the selection or correct the transcript.

use juncture_transcript::{Correction, EditType, FillerType, Layer, Mark, Speaker, SuType, WordId};

use super::editing::motion::Motion;
use super::review::{PassOptions, PassStep, SuggestionAnswer};

/// A tag that the selection already has is taken off. An `isize` is a step forward or back.
#[derive(Clone, Debug, PartialEq)]
pub enum Edit {
    Su(SuType),
    Region,
    Ip,
    Filler(FillerType),
    Type(EditType),
    Mark(Mark),
    Correct(Correction),
    Merge,
    /// Moves the selection to the speaker of this name, who may be new.
    Speaker(String),
    /// Sets the name, channel and pitch range of the speaker at this index.
    Describe(usize, Speaker),
    Undo,
    Redo,
    Select(WordId),
    SelectTo(WordId),
    Move(Motion),
    Match(isize),
    /// This and `Accept` go through the queue. In the pass, the update turns them into `Pass`.
    Doubt(isize),
    Accept,
    Pass(PassStep, PassOptions),
    AcceptSu,
    /// Takes the model's second choice.
    RunnerUp,
    /// Takes the extent of a repair that is offered at this place.
    Extent(usize),
    Suggestion(SuggestionAnswer),
    Disagreement(isize),
    KeepYours,
    UseTheirs,
    EndComparison,
}

impl Edit {
    /// The layer that it corrects, if it is a tag's key.
    pub(crate) fn layer(&self) -> Option<Layer> {
        match self {
            Self::Su(_) | Self::Mark(Mark::Break(_)) => Some(Layer::Su),
            Self::Ip => Some(Layer::Ip),
            Self::Region | Self::Type(_) | Self::Extent(_) => Some(Layer::Edit),
            Self::Filler(_) => Some(Layer::Filler),
            _ => None,
        }
    }

    /// Whether it changes the selection's tags.
    pub(crate) fn changes_tags(&self) -> bool {
        let is_on_any_layer = matches!(
            self,
            Self::RunnerUp | Self::Mark(_) | Self::Correct(Correction::Fluent)
        );
        is_on_any_layer || self.layer().is_some()
    }

    /// Whether it does no more than move the selection.
    pub(crate) fn only_selects(&self) -> bool {
        matches!(
            self,
            Self::Select(_) | Self::SelectTo(_) | Self::Move(_) | Self::Match(_)
        )
    }

    /// Whether it goes to something that a reviewer wants to hear.
    pub(crate) fn goes_to_an_item(&self) -> bool {
        matches!(
            self,
            Self::Doubt(_)
                | Self::Accept
                | Self::Disagreement(_)
                | Self::KeepYours
                | Self::UseTheirs
        )
    }
}
