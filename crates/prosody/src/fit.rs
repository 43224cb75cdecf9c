//! Whether a channel's words fit its sound.
//!
//! With the right audio, hardly any word lies wholly in silence. With another recording, or with one that starts
//! late, as many do as by chance. The chance is found by shifting the words.

use std::ops::Range;

use juncture_transcript::{Transcript, Word, timed_utterances};

use crate::units::{FRAME_SECONDS, decibels, frames_in};

/// A frame this quiet, in decibels from full scale, is digital silence and says nothing of the noise.
const DIGITAL_SILENCE_DB: f32 = -99.0;
/// The noise and the speech have the levels that these shares of the frames stay below.
const NOISE_SHARE: f64 = 0.1;
const SPEECH_SHARE: f64 = 0.98;
/// Nothing is judged unless the speech stands so many decibels above the noise.
const LEAST_RANGE_DB: f32 = 15.0;
/// A frame is silent unless it lies so many decibels above the noise, and less than so many below the speech.
const ABOVE_NOISE_DB: f32 = 6.0;
const BELOW_SPEECH_DB: f32 = 35.0;
/// No more words than this are looked at, spread evenly over the recording.
const MOST_WORDS: usize = 600;
/// The chance is the mean over shifts by these seconds, in both directions.
const CHANCE_SHIFTS: [f64; 8] = [1.3, 2.1, 3.4, 5.5, 7.2, 8.9, 11.3, 14.4];
/// Nothing is judged unless at least so many words would lie in silence by chance.
const LEAST_EXPECTED: f64 = 8.0;
/// The words fit if they lie in silence less often than this share of the chance, and plainly do not above the second.
const FITTING: f64 = 0.35;
const BY_CHANCE: f64 = 0.75;
/// A gap between utterances is a pause if it is this long. A longer one may hold speech that nobody transcribed.
const PAUSE_SECONDS: Range<f64> = 0.4..2.0;
/// With the right audio, pauses are silent at least so many times as often as by chance.
const QUIETER_PAUSES: f64 = 1.4;
/// An offset is looked for in steps of so many frames, and counts from so many seconds on.
const OFFSET_STEP: usize = 5;
const SMALLEST_OFFSET: f64 = 0.5;
/// An offset is believed if it takes the words in silence down to this share.
const OFFSET_GAIN: f64 = 0.4;

/// Why words plainly do not fit the sound.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Misfit {
    /// They fit if so many seconds are added to their times.
    Offset(f64),
    /// Most of them lie past the end of the audio.
    TooShort,
    /// They fit at no offset.
    OtherRecording,
}

/// The times of the words that have their own or lie in a timed utterance, in order.
pub(crate) fn known_times(words: &[Word]) -> Vec<Range<f64>> {
    let timed = words.iter().filter(|word| !word.is_estimated());
    let in_utterances = timed_utterances(words)
        .into_iter()
        .flat_map(|run| &words[run]);
    let mut times: Vec<_> = timed
        .chain(in_utterances)
        .map(|word| word.start..word.end)
        .collect();
    times.sort_by(|a, b| a.start.total_cmp(&b.start));
    times
}

impl Misfit {
    /// Judges the words of some `speakers` against the `levels` of their channel's frames.
    pub(crate) fn find(
        transcript: &Transcript,
        speakers: &[usize],
        levels: &[f32],
    ) -> Option<Self> {
        let sides = || {
            speakers
                .iter()
                .map(|&speaker| &transcript.speakers[speaker].words)
        };
        let mut times: Vec<Range<f64>> = sides().flat_map(|words| known_times(words)).collect();
        times.sort_by(|a, b| a.start.total_cmp(&b.start));
        let with_own_times = sides()
            .flatten()
            .filter(|word| !word.is_estimated())
            .count();
        let sample = times
            .iter()
            .step_by(times.len().div_ceil(MOST_WORDS).max(1));
        let mut words: Vec<_> = sample
            .map(|time| frames_in(time.start, time.end, usize::MAX))
            .collect();
        words.retain(|frames| !frames.is_empty());

        let past_the_end = words.iter().filter(|frames| frames.start >= levels.len());
        let too_short = (2 * past_the_end.count() > words.len()).then_some(Self::TooShort);
        let Some(test) = SilenceTest::new(words, levels) else {
            return too_short;
        };
        let in_place = test.share_of_chance(0);
        if too_short.is_none() && in_place.is_none_or(|share| share < FITTING) {
            return None;
        }
        let in_place = in_place.unwrap_or(1.0);
        if let Some(seconds) = test.offset_below(FITTING.min(OFFSET_GAIN * in_place)) {
            return Some(Self::Offset(seconds));
        }
        // The words of a timed utterance are spread over its pauses, so they may lie in silence with the right audio.
        // The pauses between the utterances then have to agree that the audio is wrong.
        let has_word_times = 2 * with_own_times > times.len();
        let pauses_are_no_quieter = || {
            let pauses = SilenceTest {
                words: pauses_between(&times),
                ..test
            };
            pauses
                .share_of_chance(0)
                .is_some_and(|share| share < QUIETER_PAUSES)
        };
        let is_by_chance = in_place > BY_CHANCE && (has_word_times || pauses_are_no_quieter());
        too_short.or(is_by_chance.then_some(Self::OtherRecording))
    }
}

/// The frames in the middle of each pause in which none of the `times` lies.
fn pauses_between(times: &[Range<f64>]) -> Vec<Range<usize>> {
    let mut pauses = Vec::new();
    let mut latest_end = f64::MIN;
    for time in times {
        if PAUSE_SECONDS.contains(&(time.start - latest_end)) {
            let middle = latest_end.midpoint(time.start);
            pauses.push(frames_in(middle - 0.1, middle + 0.1, usize::MAX));
        }
        latest_end = latest_end.max(time.end);
    }
    pauses
}

struct SilenceTest {
    /// The frames of each word.
    words: Vec<Range<usize>>,
    /// For each frame, how many before it are not silent. One more entry follows the last frame.
    sounding_before: Vec<u32>,
}

impl SilenceTest {
    /// It is `None` if silence cannot be told from speech.
    fn new(words: Vec<Range<usize>>, levels: &[f32]) -> Option<Self> {
        let all: Vec<f32> = levels.iter().map(|&level| decibels(level)).collect();
        let mut audible = all.clone();
        audible.retain(|&level| level > DIGITAL_SILENCE_DB);
        let mut quantile = |share: f64| {
            let rank = (audible.len() as f64 * share) as usize;
            (!audible.is_empty()).then(|| *audible.select_nth_unstable_by(rank, f32::total_cmp).1)
        };
        let (noise, speech) = (quantile(NOISE_SHARE)?, quantile(SPEECH_SHARE)?);
        if speech - noise < LEAST_RANGE_DB {
            return None;
        }
        let threshold = (noise + ABOVE_NOISE_DB).max(speech - BELOW_SPEECH_DB);
        let mut sounding_before = vec![0];
        let mut count = 0;
        for level in all {
            count += u32::from(level > threshold);
            sounding_before.push(count);
        }
        Some(Self {
            words,
            sounding_before,
        })
    }

    /// Of the words that lie in the audio when shifted by so many frames: how many are silent, and how many there are.
    fn count(&self, shift: isize) -> (usize, usize) {
        let sounding_before =
            |frame: usize| self.sounding_before.get(frame.checked_add_signed(shift)?);
        let (mut silent, mut inside) = (0, 0);
        for word in &self.words {
            if let (Some(start), Some(end)) =
                (sounding_before(word.start), sounding_before(word.end))
            {
                silent += usize::from(start == end);
                inside += 1;
            }
        }
        (silent, inside)
    }

    /// How often the shifted words lie in silence, where 1 is as often as by chance. It is `None` on too little evidence.
    fn share_of_chance(&self, shift: isize) -> Option<f64> {
        let (mut silent_by_chance, mut tried) = (0, 0);
        for seconds in CHANCE_SHIFTS
            .into_iter()
            .flat_map(|seconds| [seconds, -seconds])
        {
            let (silent, inside) = self.count(shift + (seconds / FRAME_SECONDS) as isize);
            silent_by_chance += silent;
            tried += inside;
        }
        let (silent, inside) = self.count(shift);
        let expected = inside as f64 * silent_by_chance as f64 / tried as f64;
        (expected >= LEAST_EXPECTED).then(|| silent as f64 / expected)
    }

    /// The seconds by which the words fit best, if they then lie in silence less often than this share of the chance.
    fn offset_below(&self, share: f64) -> Option<f64> {
        let last_frame = self.words.iter().map(|word| word.end).max()? as isize;
        let shifts = (-last_frame..self.sounding_before.len() as isize).step_by(OFFSET_STEP);
        let mut rates: Vec<(isize, f64)> = Vec::new();
        for shift in shifts {
            let (silent, inside) = self.count(shift);
            if 2 * inside >= self.words.len() {
                // One silent word is added, so that a shift which keeps more words in the audio wins a tie.
                rates.push((shift, (silent + 1) as f64 / inside as f64));
            }
        }
        let &(first, lowest) = rates.iter().min_by(|a, b| a.1.total_cmp(&b.1))?;
        // Several shifts in a row may be equally good, and the middle one is nearest to the truth.
        let from_first = rates.iter().skip_while(|&&(shift, _)| shift < first);
        let &(last, _) = from_first.take_while(|&&(_, rate)| rate == lowest).last()?;
        let best = first.midpoint(last);
        let seconds = best as f64 * FRAME_SECONDS;
        (self.share_of_chance(best)? < share && seconds.abs() >= SMALLEST_OFFSET).then_some(seconds)
    }
}
