//! How prominent a syllable is, and how surely an intonational phrase ends with it.
//!
//! Each is a logistic regression on the syllable's duration, F0 and energy against its neighbours', and on the pauses
//! around it. `examples/train.rs` fits them to French.

use std::ops::Range;
use std::sync::LazyLock;

use serde::{Deserialize, Serialize};

use super::norms::log_seconds;

/// The inputs are scaled by these semitones and decibels, and count only up to [`LARGEST_INPUT`].
const SEMITONE_SCALE: f32 = 4.0;
const DECIBEL_SCALE: f32 = 6.0;
const LARGEST_INPUT: f32 = 3.0;
/// A longer pause counts as this many seconds, and so does the time after a speaker's last syllable.
const LONGEST_PAUSE: f64 = 3.0;
/// A pause's weight may change at these lengths in seconds.
const PAUSE_BENDS: [f64; 3] = [0.17, 0.4, 1.0];

static BUNDLED: LazyLock<PhrasingWeights> = LazyLock::new(|| {
    serde_json::from_str(include_str!("../../../models/phrasing.json"))
        .expect("a test reads the bundled weights")
});

/// What `models/phrasing.json` holds: a weight for each of [`Syllables::inputs`].
#[derive(Serialize, Deserialize)]
pub struct PhrasingWeights {
    pub prominence: Vec<f32>,
    pub boundary: Vec<f32>,
}

pub struct Syllable {
    pub time: Range<f64>,
    pub phones: usize,
    /// The mean F0 and the highest energy, against any reference. They are NaN where they could not be measured.
    pub semitones: f32,
    pub decibels: f32,
    pub begins_word: bool,
    pub is_filled_pause: bool,
}

/// All of one speaker's syllables, with each measure taken from the speaker's usual value.
pub struct Syllables {
    all: Vec<Syllable>,
    lengths: Vec<f32>,
    heights: Vec<f32>,
    levels: Vec<f32>,
}

impl Syllables {
    pub fn new(all: Vec<Syllable>) -> Self {
        Self {
            lengths: from_median(
                all.iter()
                    .map(|syllable| log_seconds(syllable.time.end - syllable.time.start)),
            ),
            heights: from_median(
                all.iter()
                    .map(|syllable| syllable.semitones / SEMITONE_SCALE),
            ),
            levels: from_median(all.iter().map(|syllable| syllable.decibels / DECIBEL_SCALE)),
            all,
        }
    }

    /// What could not be measured is 0.
    pub fn inputs(&self, place: usize) -> Vec<f32> {
        let (syllable, next) = (&self.all[place], self.all.get(place + 1));
        let mut inputs = vec![1.0, (syllable.phones.max(1) as f32).ln()];
        for values in [&self.lengths, &self.heights, &self.levels] {
            let own = values[place];
            inputs.push(own);
            for reach in [1, 3] {
                inputs.push(own - mean(&values[place.saturating_sub(reach)..place]));
                inputs.push(own - mean(&values[place + 1..values.len().min(place + 1 + reach)]));
            }
        }

        let pause_after = |place: usize| {
            let next = self.all.get(place + 1);
            next.map_or(LONGEST_PAUSE, |next| {
                next.time.start - self.all[place].time.end
            })
        };
        let pause = scaled_pause(pause_after(place));
        inputs.extend([
            pause,
            scaled_pause(place.checked_sub(1).map_or(LONGEST_PAUSE, pause_after)),
        ]);
        inputs.extend(PAUSE_BENDS.map(|bend| (pause - scaled_pause(bend)).max(0.0)));
        let precedes_filled_pause = next.is_some_and(|next| next.is_filled_pause);
        inputs.extend(
            [
                syllable.begins_word,
                syllable.is_filled_pause,
                precedes_filled_pause,
            ]
            .map(f32::from),
        );
        for input in &mut inputs {
            *input = if input.is_nan() {
                0.0
            } else {
                input.clamp(-LARGEST_INPUT, LARGEST_INPUT)
            };
        }
        inputs
    }

    /// The probability that a listener hears the syllable as strongly prominent.
    pub(crate) fn prominence(&self, place: usize) -> f32 {
        probability(&BUNDLED.prominence, &self.inputs(place))
    }

    /// The probability that a phrase ends with the syllable, which has to end a word.
    pub(crate) fn boundary(&self, place: usize) -> f32 {
        probability(&BUNDLED.boundary, &self.inputs(place))
    }
}

fn probability(weights: &[f32], inputs: &[f32]) -> f32 {
    let log_odds: f32 = weights
        .iter()
        .zip(inputs)
        .map(|(weight, input)| weight * input)
        .sum();
    1.0 / (1.0 + (-log_odds).exp())
}

fn scaled_pause(seconds: f64) -> f32 {
    (10.0 * seconds.clamp(0.0, LONGEST_PAUSE)).ln_1p() as f32 / 2.0
}

/// The mean of the values that are numbers.
fn mean(values: &[f32]) -> f32 {
    let known = values.iter().filter(|value| !value.is_nan());
    known.clone().sum::<f32>() / known.count() as f32
}

fn from_median(values: impl Iterator<Item = f32> + Clone) -> Vec<f32> {
    let median = crate::units::median(values.clone()).unwrap_or(0.0);
    values.map(|value| value - median).collect()
}
