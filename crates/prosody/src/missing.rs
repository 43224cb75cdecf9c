//! Why a cue has no value.

/// A cue's value, or why there is none.
pub type Cue = Result<f32, Missing>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Missing {
    NoAudio,
    NoTimes,
    NoPhones,
    NoNeighbour,
    NoNorm,
    NotAWord,
    PastTheAudio,
    Unvoiced,
    TooShort,
    Creak,
    Overlap,
    Octave,
    NotAtEdge,
    WrongAudio,
    OtherTurn,
}

impl Missing {
    pub const ALL: [Self; 15] = [
        Self::NoAudio,
        Self::NoTimes,
        Self::NoPhones,
        Self::NoNeighbour,
        Self::NoNorm,
        Self::NotAWord,
        Self::PastTheAudio,
        Self::Unvoiced,
        Self::TooShort,
        Self::Creak,
        Self::Overlap,
        Self::Octave,
        Self::NotAtEdge,
        Self::WrongAudio,
        Self::OtherTurn,
    ];

    /// The name that tables use.
    pub fn name(self) -> &'static str {
        match self {
            Self::NoAudio => "no_audio",
            Self::NoTimes => "no_times",
            Self::NoPhones => "no_phones",
            Self::NoNeighbour => "no_neighbour",
            Self::NoNorm => "no_norm",
            Self::NotAWord => "not_a_word",
            Self::PastTheAudio => "past_the_audio",
            Self::Unvoiced => "unvoiced",
            Self::TooShort => "too_short",
            Self::Creak => "creak",
            Self::Overlap => "overlap",
            Self::Octave => "octave",
            Self::NotAtEdge => "not_at_edge",
            Self::WrongAudio => "wrong_audio",
            Self::OtherTurn => "other_turn",
        }
    }

    /// A short description for a person to read.
    pub fn label(self) -> &'static str {
        match self {
            Self::NoAudio => "no audio",
            Self::NoTimes => "no word times",
            Self::NoPhones => "no phones",
            Self::NoNeighbour => "no word beside it",
            Self::NoNorm => "nothing to compare",
            Self::NotAWord => "no word ends here",
            Self::PastTheAudio => "past the audio's end",
            Self::Unvoiced => "unvoiced",
            Self::TooShort => "too little voice",
            Self::Creak => "creaky voice",
            Self::Overlap => "two voices",
            Self::Octave => "octave in doubt",
            Self::NotAtEdge => "no F0 at the edge",
            Self::WrongAudio => "audio does not fit",
            Self::OtherTurn => "the turn ends",
        }
    }

    /// The value if it is a number, and else this reason.
    pub(super) fn unless_finite(self, value: f32) -> Cue {
        if value.is_finite() {
            Ok(value)
        } else {
            Err(self)
        }
    }
}
