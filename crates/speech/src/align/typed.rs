//! Times the words that a person has typed, from the few seconds of sound around them.

use std::ops::Range;

use anyhow::Result;
use juncture_audio::Audio;
use juncture_base::Progress;
use juncture_transcript::{Span, Timing, Transcript, Word, WordId, keep_in_order, to_millisecond};

use super::aligner::{Aligner, Run, time_run};
use super::heard::HeardChannel;
use super::pronunciation::{Dictionary, Pronouncer};
use crate::networks::FRAME_SECONDS;

/// A word is looked for this many seconds beyond an edge that is real, and this many beyond one that is estimated.
const BEYOND_A_REAL_EDGE: f64 = 0.3;
const BEYOND_AN_ESTIMATE: f64 = 1.5;
/// Words of unknown time are looked for after all that is timed: within this many seconds, and so many more for each word.
const LONGEST_SILENCE: f64 = 5.0;
const SLOWEST_WORD: f64 = 0.6;
/// Words that fit worse than this on average were not found, and keep the times that they have.
const LEAST_MEAN_FIT: f32 = 0.15;
/// A longer stretch is left for aligning the whole transcript.
const LONGEST_STRETCH: f64 = 120.0;

impl Aligner {
    /// Times the words that await it, with the estimated words of their utterance. All other words stay as they are.
    pub fn time_typed_words(
        &self,
        transcript: &mut Transcript,
        audio: &Audio,
        dictionary: &Dictionary,
        progress: &Progress,
    ) -> Result<()> {
        let channels = transcript.channels(audio.channels());
        let pronouncer = Pronouncer::new(transcript, dictionary);
        let mut timed_until = 0.0_f64;
        for Span {
            speaker,
            words: run,
        } in typed_runs(transcript)
        {
            let words = &mut transcript.speakers[speaker].words;
            if words[run.start].timing == Timing::Unknown {
                postpone(&mut words[run.clone()], timed_until);
            }
            let mut time = where_to_look(words, &run);
            time.end = time.end.min(audio.seconds());
            let is_spelled = words[run.clone()]
                .iter()
                .any(|word| !self.alphabet.spell(&word.text).is_empty());
            if is_spelled && !time.is_empty() && time.end - time.start <= LONGEST_STRETCH {
                let hearing = self.hearing(audio, channels[speaker], &pronouncer);
                let heard = HeardChannel::listen(&hearing, time.clone(), |_| true, progress)?;
                self.time(words, &run, &heard, &time, &pronouncer);
            }
            timed_until = timed_until.max(words[run.end - 1].end);
        }
        for speaker in &mut transcript.speakers {
            keep_in_order(&mut speaker.words);
        }
        Ok(())
    }

    /// The neighbours that were heard too are aligned along with the run, so that it does not take their sound.
    fn time(
        &self,
        words: &mut [Word],
        run: &Range<usize>,
        heard: &HeardChannel,
        time: &Range<f64>,
        pronouncer: &Pronouncer,
    ) {
        let is_inside = |word: &Word| {
            word.timing != Timing::Unknown && word.start >= time.start && word.end <= time.end
        };
        let is_heard = |index: &usize| words.get(*index).is_some_and(is_inside);
        let first = run
            .start
            .checked_sub(1)
            .filter(is_heard)
            .unwrap_or(run.start);
        let end = if is_heard(&run.end) {
            run.end + 1
        } else {
            run.end
        };
        let shifted =
            |word: &Word| Word::new(&word.text, word.start - time.start, word.end - time.start);
        let shifted: Vec<Word> = words[first..end].iter().map(shifted).collect();
        let ids = (first..end).map(|index| WordId { speaker: 0, index });
        let whole = Run {
            words: ids.zip(&shifted).collect(),
            time: 0.0..time.end - time.start,
            has_given_times: words[run.start].timing != Timing::Unknown,
        };

        let timed_next = words
            .get(run.end)
            .filter(|next| next.timing != Timing::Unknown);
        let latest = timed_next.map_or(f64::MAX, |next| next.start);
        let mut earliest = words[..run.start]
            .last()
            .map_or(0.0, |previous| previous.end)
            .min(latest);
        let timed_words = time_run(&whole, heard, &self.alphabet, pronouncer);
        let timed_words = &timed_words[run.start - first..][..run.len()];
        let fits = timed_words.iter().filter_map(|timed| timed.fit);
        let is_found = fits.clone().sum::<f32>() > LEAST_MEAN_FIT * fits.count() as f32;
        for (word, timed) in words[run.clone()].iter_mut().zip(timed_words) {
            word.fit = timed.fit;
            if !is_found {
                continue;
            }
            word.start = to_millisecond(time.start + timed.time.start).clamp(earliest, latest);
            word.end = to_millisecond(time.start + timed.time.end).clamp(word.start, latest);
            timed.give_phones(word, time.start);
            if timed.outcome.is_measured() {
                word.timing = Timing::Given;
            }
            earliest = word.end;
        }
    }
}

/// The runs of words to time, in order of time. Typed words in a text that never had times are left alone.
fn typed_runs(transcript: &Transcript) -> Vec<Span> {
    let is_open = |word: &Word| word.awaits_alignment() || word.is_estimated();
    let belong_together = |word: &Word, next: &Word| {
        let is_near = next.start - word.end < BEYOND_A_REAL_EDGE;
        let is_one_utterance =
            !(word.ends_truly() && next.starts_truly()) || (word.typed && next.typed);
        is_open(word) && is_open(next) && is_near && is_one_utterance && !word.ends_turn
    };
    let never_had_times = transcript
        .words()
        .any(|word| word.timing == Timing::Unknown && !word.typed);
    let mut runs = Vec::new();
    for (speaker, side) in transcript.speakers.iter().enumerate() {
        let mut first = 0;
        for run in side.words.chunk_by(belong_together) {
            if run.iter().any(Word::awaits_alignment) && !never_had_times {
                runs.push(Span {
                    speaker,
                    words: first..first + run.len(),
                });
            }
            first += run.len();
        }
    }
    runs.sort_by_key(|run| transcript.place(run.first()));
    runs
}

fn postpone(words: &mut [Word], earliest: f64) {
    let delay = (earliest - words[0].start).max(0.0);
    for word in words {
        [word.start, word.end] = [word.start, word.end].map(|time| to_millisecond(time + delay));
    }
}

/// The seconds in which a run lies, with the neighbours that touch them.
fn where_to_look(words: &[Word], run: &Range<usize>) -> Range<f64> {
    let (first, last) = (&words[run.start], &words[run.end - 1]);
    let beyond = |is_real: bool| {
        if is_real {
            BEYOND_A_REAL_EDGE
        } else {
            BEYOND_AN_ESTIMATE
        }
    };
    let mut time = if first.timing == Timing::Unknown {
        first.start - BEYOND_A_REAL_EDGE
            ..first.start + LONGEST_SILENCE + run.len() as f64 * SLOWEST_WORD
    } else {
        first.start - beyond(first.starts_truly())..last.end + beyond(last.ends_truly())
    };
    if let Some(previous) = words[..run.start]
        .last()
        .filter(|previous| previous.end > time.start)
    {
        time.start = previous.start;
    }
    if let Some(next) = words
        .get(run.end)
        .filter(|next| next.start < time.end && next.timing != Timing::Unknown)
    {
        time.end = next.end;
    }
    (time.start.max(0.0) / FRAME_SECONDS).floor() * FRAME_SECONDS..time.end
}
