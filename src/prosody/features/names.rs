//! The list of features, and a row of their values.

use std::ops::{Index, IndexMut};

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

            /// "st" is semitones and "sd" standard deviations. A category has no unit.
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
}

impl Feature {
    /// The features that the papers' trees read. A saved tree knows each by its place, so this list never grows.
    pub const IN_TREES: &'static [Self] = Self::ALL.split_at(Self::Silence as usize).0;
}

/// The value of every feature at one boundary.
#[derive(Clone, Copy, Debug)]
pub struct Features(pub [f32; Feature::ALL.len()]);

impl Features {
    /// The values of [`Feature::IN_TREES`].
    pub fn in_trees(&self) -> &[f32] {
        &self.0[..Feature::IN_TREES.len()]
    }
}

impl Index<Feature> for Features {
    type Output = f32;

    fn index(&self, feature: Feature) -> &f32 {
        &self.0[feature as usize]
    }
}

impl IndexMut<Feature> for Features {
    fn index_mut(&mut self, feature: Feature) -> &mut f32 {
        &mut self.0[feature as usize]
    }
}
