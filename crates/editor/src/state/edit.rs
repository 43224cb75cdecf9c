//! The commands that move the selection or correct the transcript.

use juncture_transcript::{
    Correction, EditType, FillerType, Layer, Mark, Speaker, SuType, TierEdit, WordId,
};

use super::editing::motion::Motion;
use super::review::{PassOptions, PassStep, SuggestionAnswer};

/// A command about the selection. A tag's command takes the tag off if it is set already. An `isize` is a step forward
/// or back.
#[derive(Clone, Debug, PartialEq)]
pub enum Edit {
    Su(SuType),
    Region,
    Ip,
    Filler(FillerType),
    Type(EditType),
    Mark(Mark),
    Correct(Correction),
    /// Corrects a word that need not be selected.
    CorrectWord(WordId, Correction),
    /// The repair ends with the selection.
    RepairEnd,
    Tier(TierEdit),
    Merge,
    /// Gives the selected words to the speaker of this name, who may be new.
    Speaker(String),
    /// Sets the name, channel and pitch range of the speaker at this index.
    Describe(usize, Speaker),
    Undo,
    Redo,
    Select(WordId),
    SelectTo(WordId),
    Move(Motion),
    Match(isize),
    /// `Doubt` and `Accept` step through the queue. When the review uses the pass, the update turns them into `Pass`.
    Doubt(isize),
    Accept,
    Pass(PassStep, PassOptions),
    AcceptSu,
    /// Takes the model's second choice.
    RunnerUp,
    /// Takes another extent of the repair at the selection. The likeliest has rank 0.
    Extent(usize),
    Suggestion(SuggestionAnswer),
    Disagreement(isize),
    KeepYours,
    UseTheirs,
    EndComparison,
}

impl Edit {
    /// The layer that this edit corrects, if it sets or removes one tag.
    pub(crate) fn layer(&self) -> Option<Layer> {
        match self {
            Self::Su(_) | Self::Mark(Mark::Break(_)) => Some(Layer::Su),
            Self::Ip => Some(Layer::Ip),
            Self::Region | Self::Type(_) | Self::Extent(_) => Some(Layer::Edit),
            Self::Filler(_) => Some(Layer::Filler),
            _ => None,
        }
    }

    /// Whether this edit changes the selection's tags.
    pub(crate) fn changes_tags(&self) -> bool {
        let is_on_any_layer = matches!(
            self,
            Self::RunnerUp | Self::Mark(_) | Self::Correct(Correction::Fluent)
        );
        is_on_any_layer || self.layer().is_some()
    }

    /// Whether this is a key that changes the selected words themselves.
    pub(crate) fn changes_words(&self) -> bool {
        matches!(self, Self::Merge | Self::Correct(Correction::Delete))
    }

    /// Whether this edit only moves the selection.
    pub(crate) fn only_selects(&self) -> bool {
        matches!(
            self,
            Self::Select(_) | Self::SelectTo(_) | Self::Move(_) | Self::Match(_)
        )
    }

    /// Whether this edit goes to a doubt or a disagreement, which is then played.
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
