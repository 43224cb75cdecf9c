//! One speaker's own F0: the frames of a channel in which their words sound.

use anyhow::Result;
use juncture_formats::pitch_tier::{self, PitchPoint};
use juncture_prosody::{FRAME_SECONDS, Quiet, Track, Voice, semitones};
use juncture_transcript::Word;
use serde::{Deserialize, Serialize};

/// F0 is stored as whole steps, of which a semitone has this many.
const STEPS: f32 = 20.0;
/// The quantiles that give the low, the median and the high value of an [`F0Range`].
const RANGE_SHARES: [f32; 3] = [0.05, 0.5, 0.95];

/// The frames in which the words sound, in order and without duplicates. With no words, it returns all frames.
fn own_frames(track: &Track, voice: Voice, words: &[Word]) -> Vec<usize> {
    if words.is_empty() {
        return (0..track.f0.len()).collect();
    }
    let mut frames: Vec<usize> = Vec::new();
    for word in words {
        let next = frames.last().map_or(0, |last| last + 1);
        let time = Quiet::new(track, voice).sounding(word);
        let of_word = track.frames(time.start, time.end);
        frames.extend(of_word.start.max(next)..of_word.end);
    }
    frames
}

/// The speaker's trusted F0, as the text of a file for Praat.
pub fn pitch_tier(track: &Track, voice: Voice, words: &[Word], seconds: f64) -> Result<String> {
    let mut points = Vec::new();
    for frame in own_frames(track, voice, words) {
        if let Some(hz) = track.trusted_f0(frame) {
            let time = frame as f64 * FRAME_SECONDS;
            points.push(PitchPoint { time, hz });
        }
    }
    pitch_tier::write(&points, seconds)
}

/// The 5th, 50th and 95th percentile of the trusted F0, in Hz.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct F0Range {
    pub low: f32,
    pub median: f32,
    pub high: f32,
}

impl F0Range {
    pub fn new(track: &Track, voice: Voice, words: &[Word]) -> Option<Self> {
        if words.is_empty() {
            return None;
        }
        let frames = own_frames(track, voice, words).into_iter();
        let mut values: Vec<f32> = frames.filter_map(|frame| track.trusted_f0(frame)).collect();
        values.sort_unstable_by(f32::total_cmp);
        let last = values.len().checked_sub(1)?;
        let [low, median, high] = RANGE_SHARES.map(|share| values[(last as f32 * share) as usize]);
        Some(Self { low, median, high })
    }
}

#[derive(Default, Serialize, Deserialize)]
pub struct SpeakerPitch {
    /// The F0 of the frames that are trusted.
    pub measured: PitchRuns,
    pub stylized: PitchRuns,
}

impl SpeakerPitch {
    pub fn new(track: &Track, voice: Voice, words: &[Word]) -> Self {
        let frames = own_frames(track, voice, words);
        Self {
            measured: PitchRuns::new(frames.clone(), voice, |frame| {
                track.trusted_f0(frame).unwrap_or(0.0)
            }),
            stylized: PitchRuns::new(frames, voice, |frame| track.stylized[frame]),
        }
    }
}

/// F0 in semitones from the speaker's centre.
#[derive(Default, Serialize, Deserialize)]
pub struct PitchRuns(Vec<Run>);

#[derive(Serialize, Deserialize)]
struct Run {
    first_frame: usize,
    steps: Vec<i16>,
}

impl PitchRuns {
    fn new(mut frames: Vec<usize>, voice: Voice, hz_at: impl Fn(usize) -> f32) -> Self {
        frames.retain(|&frame| hz_at(frame) > 0.0);
        let height = |&frame: &usize| semitones(hz_at(frame), voice.centre);
        let mut runs = Vec::new();
        for run in frames.chunk_by(|frame, next| frame + 1 == *next) {
            runs.push(Run {
                first_frame: run[0],
                steps: run
                    .iter()
                    .map(|frame| (height(frame) * STEPS).round() as i16)
                    .collect(),
            });
        }
        Self(runs)
    }

    pub fn at(&self, frame: usize) -> Option<f32> {
        let begun = self.0.partition_point(|run| run.first_frame <= frame);
        let run = &self.0[begun.checked_sub(1)?];
        let steps = run.steps.get(frame - run.first_frame)?;
        Some(f32::from(*steps) / STEPS)
    }
}
