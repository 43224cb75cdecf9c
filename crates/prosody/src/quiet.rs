//! Where a channel is quiet, by its sound alone.

use std::ops::Range;

use juncture_transcript::Word;

use super::track::Track;
use super::units::FRAME_SECONDS;
use super::voice::Voice;

// A frame is quiet up to 10 dB above the noise floor, or up to 24 dB below the voice if that is higher, so that a
// breath counts as quiet. A frame within 10 dB of the voice is never quiet.
const ABOVE_FLOOR: f32 = 3.0;
const BREATH: f32 = 0.06;
const NEAR_VOICE: f32 = 0.3;
/// A click of this many frames does not end a silence.
const CLICK_FRAMES: usize = 2;
/// A silence belongs to a word's end if it comes within this many seconds of it.
const REACH: f64 = 0.1;
/// A sound with fewer frames of voice is a breath or a click, if a silence of [`APART`] is on each side.
const SPEECH_FRAMES: usize = 3;
/// The seconds of silence that set a sound apart. The closure of a stop is shorter.
const APART: f64 = 0.12;
/// A word's edge is moved if it lies in a silence of at least this many seconds.
const SWALLOWED: f64 = 0.15;
/// No word has a silence of this many seconds inside it.
const LONGEST_INSIDE: f64 = 0.35;
/// A sound at a word's edge with fewer voiced frames than this belongs to the neighbouring word.
const WORD_FRAMES: usize = 6;
/// A word is taken to be the first sound in its time. A first sound that is shorter than this many seconds may be the
/// tail of the word before, and the word is then the sound whose length best fits its letters.
const LONGEST_TAIL: f64 = 0.2;
const SECONDS_PER_LETTER: f64 = 0.07;
/// The sound is looked at for this many seconds beyond a time, to tell what lies at its edges.
const CONTEXT: f64 = 0.5;
/// Where others speak for more than this share of a time, they fill its pauses and add syllables to it.
const MOST_OVERLAP: f64 = 0.1;

/// A channel, with the level below which one speaker is not heard on it.
pub struct Quiet<'a> {
    track: &'a Track,
    level: f32,
}

impl<'a> Quiet<'a> {
    pub fn new(track: &'a Track, voice: Voice) -> Self {
        let level = (ABOVE_FLOOR * track.raw.noise_floor)
            .max(BREATH * voice.energy)
            .min(NEAR_VOICE * voice.energy);
        Self { track, level }
    }

    /// Whether the sound goes on to the end of a time, or nearly.
    pub fn covers(&self, time: &Range<f64>) -> bool {
        time.end <= self.track.f0.len() as f64 * FRAME_SECONDS + REACH
    }

    /// Whether the sound covers a time, and others speak over little of it.
    pub fn is_clear(&self, time: &Range<f64>) -> bool {
        let frames = self.track.frames(time.start, time.end);
        let overlapped = self.track.count_overlapped(frames.clone());
        self.covers(time) && overlapped as f64 <= MOST_OVERLAP * frames.len() as f64
    }

    /// Whether all of a time is far below the voice. A weak word may be quiet, but not silent.
    pub(super) fn is_silent(&self, time: &Range<f64>) -> bool {
        let energy = &self.track.raw.energy[self.track.frames(time.start, time.end)];
        !energy.is_empty() && energy.iter().all(|&rms| rms * ABOVE_FLOOR <= self.level)
    }

    /// The silences within a time, in seconds.
    pub fn within(&self, time: &Range<f64>) -> Vec<Range<f64>> {
        let mut runs: Vec<Range<usize>> = Vec::new();
        for frame in self.track.frames(time.start, time.end) {
            if self.track.raw.energy[frame] >= self.level {
                continue;
            }
            match runs.last_mut() {
                Some(run) if frame - run.end <= CLICK_FRAMES => run.end = frame + 1,
                _ => runs.push(frame..frame + 1),
            }
        }
        let seconds = |frame: usize| frame as f64 * FRAME_SECONDS;
        runs.into_iter()
            .map(|run| seconds(run.start)..seconds(run.end))
            .collect()
    }

    /// The silences within a time, with the breaths and clicks in them.
    fn pauses(&self, time: &Range<f64>) -> Vec<Range<f64>> {
        let mut pauses: Vec<Range<f64>> = Vec::new();
        for silence in self.within(&(time.start - CONTEXT..time.end + CONTEXT)) {
            match pauses.last_mut() {
                Some(pause) if self.is_noise_between(pause, &silence) => pause.end = silence.end,
                _ => pauses.push(silence),
            }
        }
        for pause in &mut pauses {
            *pause = pause.start.max(time.start)..pause.end.min(time.end);
        }
        pauses.retain(|pause| pause.start < pause.end);
        pauses
    }

    fn is_noise_between(&self, before: &Range<f64>, after: &Range<f64>) -> bool {
        length(before) >= APART
            && length(after) >= APART
            && self.voiced_frames(&(before.end..after.start)) < SPEECH_FRAMES
    }

    fn voiced_frames(&self, time: &Range<f64>) -> usize {
        let frames = self.track.frames(time.start, time.end);
        frames.filter(|&frame| self.track.has_voice(frame)).count()
    }

    /// What is left of a time without the pauses of at least `shortest` seconds.
    pub(super) fn sounds(&self, time: &Range<f64>, shortest: f64) -> Vec<Range<f64>> {
        let mut sounds = Vec::new();
        let mut start = time.start;
        for pause in self.pauses(time) {
            if length(&pause) >= shortest {
                sounds.push(start..pause.start);
                start = pause.end;
            }
        }
        sounds.push(start..time.end);
        sounds.retain(|sound| sound.start < sound.end);
        sounds
    }

    /// A word's time without the silence at its edges. A word with estimated times or with phones keeps its time.
    pub fn sounding(&self, word: &Word) -> Range<f64> {
        let time = word.start..word.end;
        if word.is_estimated() || !word.phones.is_empty() || length(&time) < SWALLOWED {
            return time;
        }
        let sounds = self.sounds(&time, SWALLOWED);
        let expected = SECONDS_PER_LETTER * (word.text.chars().count() + 1) as f64;
        let misfit = |sound: &Range<f64>| (length(sound) / expected).ln().abs();
        let mut candidates = self.words_among(&sounds).into_iter();
        let Some(first) = candidates.next() else {
            // A whispered word is taken to be the longest sound.
            let longest = sounds
                .into_iter()
                .max_by(|a, b| length(a).total_cmp(&length(b)));
            return longest
                .filter(|sound| length(sound) >= APART)
                .unwrap_or(time);
        };
        let may_be_a_tail = first.start == word.start && length(&first) < LONGEST_TAIL;
        match candidates.min_by(|a, b| misfit(a).total_cmp(&misfit(b))) {
            Some(later) if may_be_a_tail && misfit(&later) < misfit(&first) => later,
            _ => first,
        }
    }

    /// The stretches that may each be a whole word. Another speaker's sounds count only if there are no others.
    fn words_among(&self, sounds: &[Range<f64>]) -> Vec<Range<f64>> {
        let mut parts = sounds.to_vec();
        parts.retain(|sound| self.voiced_frames(sound) >= WORD_FRAMES);
        if !parts.iter().all(|part| self.is_anothers(part)) {
            parts.retain(|part| !self.is_anothers(part));
        }
        let words = parts.chunk_by(|part, next| next.start - part.end < LONGEST_INSIDE);
        words
            .map(|parts| parts[0].start..parts[parts.len() - 1].end)
            .collect()
    }

    /// Whether the transcript gives most of the voice in a time to a second speaker too.
    fn is_anothers(&self, time: &Range<f64>) -> bool {
        let frames = self.track.frames(time.start, time.end);
        let shared =
            frames.filter(|&frame| self.track.overlap[frame] && self.track.has_voice(frame));
        let shared = shared.count();
        shared >= WORD_FRAMES && 2 * shared > self.voiced_frames(time)
    }

    /// The length of the longest pause at a word's end, as far as it lies before `limit` and before another's turn.
    pub(super) fn after(&self, word: &Word, limit: f64) -> f64 {
        let sound_end = self.sounding(word).end;
        let mut longest: f64 = 0.0;
        for pause in self.pauses(&(word.start..limit)) {
            if pause.start > word.end + REACH || self.is_anothers(&(sound_end..pause.start)) {
                break;
            }
            if pause.end >= sound_end - REACH {
                longest = longest.max(length(&pause));
            }
        }
        longest
    }
}

fn length(time: &Range<f64>) -> f64 {
    time.end - time.start
}
