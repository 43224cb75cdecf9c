//! The list of features, and a row of their values.

use std::ops::Index;

use crate::contour::SHAPE_NAMES;
use crate::missing::{Cue, Missing};
use crate::turns::TURN_NAMES;

/// Declares [`Feature`] from lines of the form `Variant = "name", "unit", "label";`.
macro_rules! features {
    ($($variant:ident = $name:literal, $unit:literal, $label:literal;)+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Feature { $($variant),+ }

        impl Feature {
            pub const ALL: &'static [Self] = &[$(Self::$variant),+];

            /// The column's name.
            pub fn name(self) -> &'static str {
                [$($name),+][self as usize]
            }

            /// The feature's unit, in which "st" is semitones and "sd" standard deviations. A category has no unit.
            pub fn unit(self) -> &'static str {
                [$($unit),+][self as usize]
            }

            /// What the feature is called in a sentence.
            pub fn label(self) -> &'static str {
                [$($label),+][self as usize]
            }
        }
    };
}

features! {
    Pause = "pause", "s", "pause after";
    PauseBefore = "pause_before", "s", "pause before";
    PauseAfterNext = "pause_after_next", "s", "pause after the next word";
    Duration = "duration", "s", "word duration";
    DurationZ = "duration_z", "sd", "word lengthening";
    DurationRatio = "duration_ratio", "×", "word duration over expected";
    PreviousDurationZ = "previous_duration_z", "sd", "lengthening of the word before";
    NextDurationZ = "next_duration_z", "sd", "lengthening of the next word";
    PhonesZ = "phones_z", "sd", "mean phone lengthening";
    PhonesRatio = "phones_ratio", "×", "phone durations over expected";
    RhymeDuration = "rhyme_duration", "s", "rhyme duration";
    RhymeZ = "rhyme_z", "sd", "rhyme lengthening";
    RhymeRatio = "rhyme_ratio", "×", "rhyme duration over expected";
    RhymeZChange = "rhyme_z_change", "sd", "next rhyme's lengthening less this one's";
    RhymeRatioChange = "rhyme_ratio_change", "×", "next rhyme's ratio less this one's";
    Turn = "turn", "", "place in the turn";
    NextTurn = "next_turn", "", "next word's place in the turn";
    TurnPosition = "turn_position", "words", "words into the turn";
    OthersInPause = "others_in_pause", "words", "others' words in the pause";
    F0Min = "f0_min", "st", "lowest F0";
    F0Mean = "f0_mean", "st", "mean F0";
    F0Max = "f0_max", "st", "highest F0";
    F0End = "f0_end", "st", "final F0";
    F0EndZ = "f0_end_z", "sd", "final F0 in the speaker's range";
    F0RhymeMean = "f0_rhyme_mean", "st", "mean F0 of the rhyme";
    F0Slope = "f0_slope", "st/s", "final F0 slope";
    NextF0Slope = "next_f0_slope", "st/s", "next word's opening F0 slope";
    F0SlopeChange = "f0_slope_change", "st/s", "change of F0 slope";
    F0Reset = "f0_reset", "st", "F0 reset";
    F0MeanChange = "f0_mean_change", "st", "change of mean F0";
    EnergyMin = "energy_min", "dB", "lowest energy";
    EnergyMean = "energy_mean", "dB", "mean energy";
    EnergyMax = "energy_max", "dB", "highest energy";
    EnergyRhymeMin = "energy_rhyme_min", "dB", "lowest rhyme energy";
    EnergyRhymeMean = "energy_rhyme_mean", "dB", "mean rhyme energy";
    EnergyRhymeMax = "energy_rhyme_max", "dB", "highest rhyme energy";
    EnergyChange = "energy_change", "dB", "change of mean energy";
    Silence = "silence", "s", "measured silence";
    Creak = "creak", "share", "final creak";
    Overlap = "overlap", "share", "under another voice";
    Syllables = "syllables", "syllables", "syllables";
    Contour = "contour", "", "final contour";
    ContourSize = "contour_size", "st", "size of the final contour";
    Prominence = "prominence", "probability", "prominence";
    Boundary = "boundary", "probability", "phrase break";
    F0Centre = "f0_centre", "Hz", "the speaker's central F0";
    F1 = "f1", "Hz", "F1 of the stressed vowel";
    F2 = "f2", "Hz", "F2 of the stressed vowel";
    F3 = "f3", "Hz", "F3 of the stressed vowel";
    H1H2 = "h1_h2", "dB", "H1–H2 of the stressed vowel";
    Cpp = "cpp", "dB", "CPP of the stressed vowel";
}

impl Feature {
    /// The features that the papers' trees read. A saved tree knows each by its place, so this list never grows.
    pub const IN_TREES: &'static [Self] = Self::ALL.split_at(Self::Silence as usize).0;

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL
            .iter()
            .copied()
            .find(|feature| feature.name() == name)
    }

    /// The names of a category's values, which are their indices. Other features have none.
    pub fn categories(self) -> &'static [&'static str] {
        match self {
            Self::Turn | Self::NextTurn => &TURN_NAMES,
            Self::Contour => &SHAPE_NAMES,
            _ => &[],
        }
    }
}

/// The value of every feature at one boundary. Indexing gives NaN for one that is missing.
#[derive(Clone, Copy, Debug)]
pub struct Features {
    values: [f32; Feature::ALL.len()],
    missing: [Option<Missing>; Feature::ALL.len()],
}

impl Features {
    pub fn all_missing(why: Missing) -> Self {
        Self {
            values: [f32::NAN; Feature::ALL.len()],
            missing: [Some(why); Feature::ALL.len()],
        }
    }

    pub fn get(&self, feature: Feature) -> Cue {
        match self.missing[feature as usize] {
            Some(why) => Err(why),
            None => Ok(self[feature]),
        }
    }

    pub fn set(&mut self, feature: Feature, cue: Cue) {
        self.values[feature as usize] = cue.unwrap_or(f32::NAN);
        self.missing[feature as usize] = cue.err();
    }

    /// The values of [`Feature::IN_TREES`].
    pub fn in_trees(&self) -> &[f32] {
        &self.values[..Feature::IN_TREES.len()]
    }
}

impl Index<Feature> for Features {
    type Output = f32;

    fn index(&self, feature: Feature) -> &f32 {
        &self.values[feature as usize]
    }
}
