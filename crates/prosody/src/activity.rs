//! Where in a channel somebody may be speaking, by the sound alone.
//!
//! Speech is taken to lie around voice: a steady pitch that stands out from the noise near it. So no noise
//! counts, however loud, and neither does a hum.

use std::ops::Range;

use anyhow::Result;
use juncture_audio::Audio;
use juncture_base::Progress;

use super::candidates::{self, Frame, Probe};
use super::nuclei::peaks;
use super::units::{FRAME_SECONDS, decibels, frame_count, frames_in};

/// The frames between two estimates of the noise level. Each estimate uses the frames within [`NOISE_REACH`].
const NOISE_STEP: usize = 100;
const NOISE_REACH: usize = 700;
/// The noise level is the one that one frame in this many stays under.
const NOISE_ONE_IN: usize = 12;
/// A frame below this many decibels from full scale is digital silence, which says nothing of the noise.
const SILENT_DB: f32 = -99.0;
/// A voiced frame lies this many decibels above the noise, and above an absolute level.
const ABOVE_NOISE_DB: f32 = 6.0;
const FAINTEST_DB: f32 = -72.0;
/// A frame of voice is at least this periodic.
const PERIODIC: f32 = 0.5;
/// A voiced frame's pitch lies within this many octaves of that of the frame before.
const STEADY_OCTAVES: f32 = 0.12;
/// Voicing lasts for at least this many frames in a row.
const SHORTEST_VOICE: usize = 4;
/// Speech has at least this many voiced frames, and its clearest frame is this periodic. Rumble reaches neither.
const SPEECH_FRAMES: usize = 7;
const CLEARLY_PERIODIC: f32 = 0.7;
/// Consonants and creak lie up to this many seconds from the nearest voice.
const CONSONANT_SECONDS: f64 = 0.35;
/// For counting syllables, the power is smoothed over this many frames.
const SMOOTHED_FRAMES: usize = 5;
/// The power dips by this many decibels between clear syllables, and no syllable is this many below the loudest.
const SYLLABLE_DIP_DB: f32 = 4.0;
const SYLLABLE_RANGE_DB: f32 = 15.0;

/// A whisper has at least this many syllables, and between so many in a second.
const FEWEST_WHISPERED_SYLLABLES: usize = 4;
const SYLLABLE_RATES: Range<f64> = 2.0..9.0;

/// The loudness and the voicing of one channel, frame by frame.
pub struct Activity {
    /// The RMS of the band in which vowels are loud.
    levels: Vec<f32>,
    /// The base-2 logarithm of the pitch in Hz, and 0 where there is no voice.
    octaves: Vec<f32>,
    is_clear: Vec<bool>,
    /// For each [`NOISE_STEP`] frames, the decibels that speech must reach.
    thresholds: Vec<f32>,
}

impl Activity {
    pub fn of(audio: &Audio, channel: Option<usize>, progress: &Progress) -> Result<Self> {
        let all = 0..frame_count(audio);
        let frames =
            candidates::frames(audio, channel, &Probe::of(audio, channel)?, all, progress)?;
        let levels: Vec<f32> = frames.iter().map(|frame| frame.level).collect();
        let is_clear = |frame: &Frame| frame.candidates[0].strength >= CLEARLY_PERIODIC;
        let thresholds = thresholds(&levels);
        Ok(Self {
            octaves: voice_in(&frames, &thresholds),
            thresholds,
            is_clear: frames.iter().map(is_clear).collect(),
            levels,
        })
    }

    pub fn frame_count(&self) -> usize {
        self.levels.len()
    }

    /// The frames whose centres lie within a time.
    pub fn frames(&self, time: &Range<f64>) -> Range<usize> {
        frames_in(time.start, time.end, self.frame_count())
    }

    /// The base-2 logarithm of a frame's pitch in Hz, if it has voice.
    pub fn octave(&self, frame: usize) -> Option<f32> {
        self.octaves
            .get(frame)
            .copied()
            .filter(|&octave| octave > 0.0)
    }

    pub fn has_voice(&self, frame: usize) -> bool {
        self.octave(frame).is_some()
    }

    pub fn voiced_seconds(&self, time: &Range<f64>) -> f64 {
        let voiced = self.frames(time).filter(|&frame| self.has_voice(frame));
        voiced.count() as f64 * FRAME_SECONDS
    }

    /// The mean power of the vowels' band over some frames, in decibels from full scale.
    pub fn loudness(&self, frames: Range<usize>) -> f32 {
        let levels = &self.levels[frames];
        let power: f32 = levels.iter().map(|level| level * level).sum();
        decibels((power / levels.len().max(1) as f32).sqrt())
    }

    /// The stretches of speech, in seconds. Only frames that `counts` lets through are taken for voice.
    pub fn speech(&self, counts: impl Fn(usize) -> bool) -> Vec<Range<f64>> {
        let voiced: Vec<usize> = (0..self.frame_count())
            .filter(|&frame| self.has_voice(frame) && counts(frame))
            .collect();
        let seconds = |frame: usize| frame as f64 * FRAME_SECONDS;
        let is_near = |&a: &usize, &b: &usize| seconds(b - a) < 2.0 * CONSONANT_SECONDS;

        let mut stretches = Vec::new();
        for group in voiced.chunk_by(is_near) {
            if group.len() >= SPEECH_FRAMES && group.iter().any(|&frame| self.is_clear[frame]) {
                let start = seconds(group[0]) - CONSONANT_SECONDS;
                let end = seconds(group[group.len() - 1]) + CONSONANT_SECONDS;
                stretches.push(start.max(0.0)..end.min(seconds(self.frame_count())));
            }
        }
        stretches
    }

    /// The stretches outside `spoken`, which is in order, whose sound rises and falls as speech does. Each comes with the number
    /// of its syllables. Only a recognizer can tell whether they are whispers.
    pub fn whispers(&self, spoken: &[Range<f64>]) -> Vec<(Range<f64>, usize)> {
        let seconds = |frame: usize| frame as f64 * FRAME_SECONDS;
        let starts = [0.0].into_iter().chain(spoken.iter().map(|time| time.end));
        let ends = spoken
            .iter()
            .map(|time| time.start)
            .chain([seconds(self.frame_count())]);
        let mut whispers = Vec::new();
        for gap in starts
            .zip(ends)
            .map(|(start, end)| start..end)
            .filter(|gap| !gap.is_empty())
        {
            let is_loud = |&frame: &usize| {
                decibels(self.levels[frame]) >= self.thresholds[frame / NOISE_STEP]
            };
            let loud: Vec<usize> = self.frames(&gap).filter(is_loud).collect();
            for group in loud.chunk_by(|&a, &b| seconds(b - a) < 2.0 * CONSONANT_SECONDS) {
                let time = seconds(group[0])..seconds(group[group.len() - 1] + 1);
                let syllables = self.peaks_in(&self.frames(&time)).1.len();
                let is_mostly_sound = 2.0 * seconds(group.len()) > time.end - time.start;
                if syllables >= FEWEST_WHISPERED_SYLLABLES
                    && is_mostly_sound
                    && SYLLABLE_RATES.contains(&(syllables as f64 / (time.end - time.start)))
                {
                    whispers.push((
                        gap.start.max(time.start - CONSONANT_SECONDS)
                            ..gap.end.min(time.end + CONSONANT_SECONDS),
                        syllables,
                    ));
                }
            }
        }
        whispers
    }

    fn around(&self, frame: usize) -> Range<usize> {
        let first = frame.saturating_sub(SMOOTHED_FRAMES / 2);
        first..self.frame_count().min(first + SMOOTHED_FRAMES)
    }

    /// The smoothed loudness of some frames, and the places among them of its clear peaks.
    fn peaks_in(&self, frames: &Range<usize>) -> (Vec<f32>, Vec<usize>) {
        let loudness: Vec<f32> = frames
            .clone()
            .map(|frame| self.loudness(self.around(frame)))
            .collect();
        let loudest = loudness.iter().copied().fold(f32::MIN, f32::max);
        let mut tops = peaks(&loudness, SYLLABLE_DIP_DB);
        tops.retain(|&top| loudness[top] > loudest - SYLLABLE_RANGE_DB);
        (loudness, tops)
    }

    /// Divides a time into its clearly spoken syllables, at the quietest moments between them.
    pub fn syllables(&self, time: &Range<f64>) -> Vec<Range<f64>> {
        let frames = self.frames(time);
        let (loudness, mut tops) = self.peaks_in(&frames);
        tops.retain(|&top| {
            self.around(frames.start + top)
                .any(|frame| self.has_voice(frame))
        });

        let mut edges = vec![time.start];
        for &[top, next] in tops.array_windows() {
            let dip = (top..next).min_by(|&a, &b| loudness[a].total_cmp(&loudness[b]));
            edges.push((frames.start + dip.unwrap_or(top)) as f64 * FRAME_SECONDS);
        }
        edges.push(time.end);
        let syllables = edges.array_windows().map(|&[start, end]| start..end);
        syllables.take(tops.len()).collect()
    }
}

/// For each [`NOISE_STEP`] frames, the decibels that voice must reach.
fn thresholds(levels: &[f32]) -> Vec<f32> {
    let mut thresholds = Vec::new();
    for first in (0..levels.len()).step_by(NOISE_STEP) {
        let end = levels.len().min(first + NOISE_STEP + NOISE_REACH);
        let nearby = levels[first.saturating_sub(NOISE_REACH)..end].iter();
        let mut nearby: Vec<f32> = nearby.map(|&level| decibels(level)).collect();
        nearby.retain(|&level| level > SILENT_DB);
        let rank = nearby.len() / NOISE_ONE_IN;
        let noise = match nearby.len() {
            0 => SILENT_DB,
            _ => *nearby.select_nth_unstable_by(rank, f32::total_cmp).1,
        };
        thresholds.push((noise + ABOVE_NOISE_DB).max(FAINTEST_DB));
    }
    thresholds
}

/// Each frame's pitch in octaves, and 0 where it has no voice.
fn voice_in(frames: &[Frame], thresholds: &[f32]) -> Vec<f32> {
    let mut octaves = Vec::with_capacity(frames.len());
    for (index, frame) in frames.iter().enumerate() {
        let best = frame.candidates[0];
        let is_loud = decibels(frame.level) >= thresholds[index / NOISE_STEP];
        let is_voice = is_loud && best.strength >= PERIODIC;
        octaves.push(if is_voice { best.octave } else { 0.0 });
    }
    for run in octaves.chunk_by_mut(|a, b| (a - b).abs() < STEADY_OCTAVES) {
        if run.len() < SHORTEST_VOICE {
            run.fill(0.0);
        }
    }
    octaves
}
