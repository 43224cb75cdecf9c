//! What jobs have measured in the open recording, and the keys that say which inputs each result came from.

use std::collections::{BTreeSet, HashMap};
use std::ops::Range;
use std::sync::Arc;

use juncture_audio::Audio;
use juncture_audio::peaks::Peaks;
use juncture_detect::{Reason, Step};
use juncture_formats::trees::Tree;
use juncture_prosody::features::{Feature, Features};
use juncture_prosody::{Choices, Prosody, TimbreCues};
use juncture_transcript::WordId;
use juncture_transcript::spelling::Tokens;

use super::keyed::Keyed;

/// The widest view that gets a spectrogram.
pub const SPECTROGRAM_SECONDS: f64 = 30.0;
/// The widest view that shows the formants.
pub const FORMANT_SECONDS: f64 = 10.0;
/// The widest view that shows the pitch candidates.
pub const CANDIDATE_SECONDS: f64 = 8.0;

/// The measurements of one choice of audio. A channel of `None` is the mix of all channels.
#[derive(Default)]
pub struct Measured {
    pub audio: Option<Arc<Audio>>,
    /// The waveform's summaries, by channel.
    pub peaks: HashMap<Option<usize>, Peaks>,
    pub prosody: Keyed<ProsodyKey, Arc<Prosody>>,
    pub cues: Keyed<CuesKey, Arc<Cues>>,
    /// Why the model tagged the selected word as it did.
    pub reasons: Keyed<ReasonsKey, Explanation>,
    /// The parse of the selected SU, if it has one.
    pub tree: Keyed<TreeKey, Option<Tree>>,
    pub spectrograms: Keyed<ViewKey, Vec<Spectrogram>>,
    pub formants: Keyed<(ViewKey, ProsodyKey), Vec<FormantPoint>>,
    pub timbre: Keyed<TimbreKey, TimbreCues>,
    /// The pitch candidates, by channel.
    pub choices: Keyed<ViewKey, HashMap<Option<usize>, Choices>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ProsodyKey {
    pub tracking: TrackingKey,
    pub words: u64,
    pub pitch: u64,
}

/// What pitch tracking depends on. The pitch is tracked again only for other speakers or a new alignment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TrackingKey {
    pub speakers: u64,
    pub alignments: u64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CuesKey {
    pub words_revision: u64,
    pub prosody: Option<ProsodyKey>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ReasonsKey {
    pub word: WordId,
    pub cues: CuesKey,
    /// The count of detections, since each may have used another model.
    pub detections: u64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TreeKey {
    pub revision: u64,
    /// The SU's place among the editor's units.
    pub unit: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub struct TimbreKey {
    pub place: TimbrePlace,
    pub cues: CuesKey,
}

#[derive(Clone, Debug, PartialEq)]
pub enum TimbrePlace {
    /// The word's stressed vowel.
    Word(WordId),
    /// Some seconds of this speaker's.
    Stretch(usize, Range<f64>),
}

pub struct FormantPoint {
    pub speaker: usize,
    pub frame: usize,
    pub hz: f32,
}

/// The stretch and the channels that a spectrogram or the pitch candidates were computed for.
#[derive(Clone, Debug, PartialEq)]
pub struct ViewKey {
    pub time: Range<f64>,
    pub channels: BTreeSet<Option<usize>>,
}

impl ViewKey {
    /// A key for twice the view's width, so that scrolling seldom leaves what was computed.
    pub(crate) fn around(view: &Range<f64>, channels: BTreeSet<Option<usize>>) -> Self {
        let margin = (view.end - view.start) / 2.0;
        Self {
            time: view.start - margin..view.end + margin,
            channels,
        }
    }

    /// Whether what was computed covers the view, and is still sharp enough for it.
    pub(crate) fn serves(&self, view: &Range<f64>, channels: &BTreeSet<Option<usize>>) -> bool {
        let covers = self.time.start <= view.start && view.end <= self.time.end;
        let is_sharp = self.time.end - self.time.start < 3.0 * (view.end - view.start);
        covers && is_sharp && self.channels == *channels
    }
}

pub struct Spectrogram {
    pub channel: Option<usize>,
    /// The darkness of each cell, row by row from the top.
    pub shades: Vec<u8>,
}

impl Spectrogram {
    pub const COLUMNS: usize = 2048;
    pub const ROWS: usize = 128;
}

/// The prosodic features at each word's end.
pub struct Cues {
    /// The words as the detectors read them.
    pub tokens: Arc<Tokens>,
    /// The features, by speaker and word.
    pub rows: Vec<Vec<Features>>,
    /// All values in rising order, by speaker and feature.
    sorted: Vec<Vec<Vec<f32>>>,
}

impl Cues {
    pub fn new(tokens: Arc<Tokens>, rows: Vec<Vec<Features>>) -> Self {
        let mut sorted = Vec::new();
        for speaker in &rows {
            let features = Feature::ALL.iter();
            sorted.push(features.map(|&f| sorted_values(speaker, f)).collect());
        }
        Self {
            tokens,
            rows,
            sorted,
        }
    }

    /// The share of this speaker's boundaries that have a lower value, ties counting half.
    pub fn place(&self, speaker: usize, feature: Feature, value: f32) -> f32 {
        let all = &self.sorted[speaker][feature as usize];
        let lower = all.partition_point(|&other| other < value);
        let lower_or_equal = all.partition_point(|&other| other <= value);
        (lower + lower_or_equal) as f32 / (2 * all.len()) as f32
    }
}

fn sorted_values(rows: &[Features], feature: Feature) -> Vec<f32> {
    let mut values: Vec<f32> = rows.iter().map(|row| row[feature]).collect();
    values.retain(|value| value.is_finite());
    values.sort_unstable_by(f32::total_cmp);
    values
}

/// Why the model tagged a word as it did.
pub struct Explanation {
    pub steps: Vec<Step>,
    pub reasons: Vec<Reason>,
}
