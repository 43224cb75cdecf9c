//! How fast and how smoothly one speaker talks. A run is speech between two pauses.

use std::ops::Range;

use juncture_transcript::spelling::Tokens;
use juncture_transcript::{Word, timed_utterances};
use serde::{Deserialize, Serialize};

use super::nuclei::nuclei;
use super::others::Timeline;
use super::quiet::Quiet;
use super::speakers::Prosody;
use super::syllable_count::{fewest_syllables, known_syllables};
use super::track::Track;
use super::turns::TURN_SILENCE;
use super::voice::Voice;

/// The shortest pause in seconds, which is the usual threshold in studies of fluency.
const SHORTEST_PAUSE: f64 = 0.25;

/// The counts and durations behind one speaker's fluency. A measure is NaN where what it needs is unknown.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Fluency {
    /// The number of words that have times, or lie in a timed utterance.
    words: usize,
    runs: usize,
    run_seconds: f64,
    /// The number of pauses inside the speaker's turns.
    pauses: usize,
    pause_seconds: f64,
    /// Whether pauses inside utterances cannot be seen, because there are neither word times nor audio.
    hides_pauses: bool,
    /// The runs whose syllables could be counted, with their seconds and their syllables.
    counted_runs: usize,
    counted_seconds: f64,
    syllables: usize,
}

impl Fluency {
    /// `timeline` holds all the tokens.
    pub fn new(
        tokens: &Tokens,
        timeline: &Timeline,
        speaker: usize,
        prosody: Option<&Prosody>,
    ) -> Self {
        let words = &tokens.transcript.speakers[speaker].words;
        let sound = prosody.and_then(|prosody| prosody.of(speaker));
        let in_utterances: usize = timed_utterances(words).iter().map(Range::len).sum();
        let timed = words.iter().filter(|word| !word.is_estimated()).count();

        let quiet = sound.map(|(track, voice)| Quiet::new(track, voice));
        let runs = runs_of(words, quiet.as_ref());
        let mut fluency = Self {
            words: timed + in_utterances,
            runs: runs.len(),
            run_seconds: runs.iter().map(|run| run.end - run.start).sum(),
            hides_pauses: sound.is_none() && in_utterances > timed,
            ..Self::default()
        };

        let others = timeline.others_with_estimated(words);
        for [run, next] in runs.array_windows() {
            let seconds = next.start - run.end;
            if seconds <= TURN_SILENCE && others.starting_in(run.end, next.start) == 0 {
                fluency.pauses += 1;
                fluency.pause_seconds += seconds;
            }
        }
        let timed = (0..words.len()).filter(|&token| !words[token].is_estimated());
        let counted = timed.chain(timed_utterances(words).into_iter().flatten());
        let known: Option<usize> = counted
            .map(|token| known_syllables(tokens, speaker, token))
            .sum();
        if let Some(known) = known.filter(|_| !fluency.hides_pauses) {
            (fluency.counted_runs, fluency.counted_seconds) = (fluency.runs, fluency.run_seconds);
            fluency.syllables = known;
        } else if let Some((track, voice)) = sound {
            for run in &runs {
                fluency.count_nuclei(run, words, track, voice);
            }
        }
        fluency
    }

    /// Nuclei are missed in fast speech, so a run has at least as many syllables as words.
    fn count_nuclei(&mut self, run: &Range<f64>, words: &[Word], track: &Track, voice: Voice) {
        if Quiet::new(track, voice).is_clear(run) {
            let before =
                |time: f64| words.partition_point(|word| word.start.midpoint(word.end) < time);
            let inside = words
                .get(before(run.start)..before(run.end))
                .unwrap_or_default();
            let fewest = inside.iter().map(|word| fewest_syllables(&word.text)).sum();
            self.counted_runs += 1;
            self.counted_seconds += run.end - run.start;
            self.syllables += nuclei(track, voice, track.frames(run.start, run.end))
                .len()
                .max(fewest);
        }
    }

    /// The time of the speaker's turns, pauses included.
    pub fn speaking_minutes(&self) -> f64 {
        if self.runs == 0 {
            return f64::NAN;
        }
        (self.run_seconds + self.pause_seconds) / 60.0
    }

    pub fn words_per_minute(&self) -> f64 {
        self.words as f64 / self.speaking_minutes()
    }

    /// Syllables a second, pauses left out.
    pub fn articulation_rate(&self) -> f64 {
        self.syllables as f64 / self.counted_seconds
    }

    /// Syllables a second, pauses included.
    pub fn speech_rate(&self) -> f64 {
        self.articulation_rate() * self.run_seconds / (60.0 * self.speaking_minutes())
    }

    pub fn pauses_per_minute(&self) -> f64 {
        self.if_pauses_show(self.pauses as f64 / self.speaking_minutes())
    }

    /// The mean length of a pause, in seconds.
    pub fn mean_pause(&self) -> f64 {
        self.if_pauses_show(self.pause_seconds / self.pauses as f64)
    }

    pub fn words_per_run(&self) -> f64 {
        self.if_pauses_show(self.words as f64 / self.runs as f64)
    }

    pub fn syllables_per_run(&self) -> f64 {
        self.syllables as f64 / self.counted_runs as f64
    }

    fn if_pauses_show(&self, value: f64) -> f64 {
        if self.hides_pauses { f64::NAN } else { value }
    }
}

/// The times of the words, less the pauses that the sound shows in them.
fn runs_of(words: &[Word], quiet: Option<&Quiet>) -> Vec<Range<f64>> {
    let time_of = |word: &Word| quiet.map_or(word.start..word.end, |quiet| quiet.sounding(word));
    let timed = words.iter().filter(|word| !word.is_estimated());
    let mut spans: Vec<Range<f64>> = timed.map(time_of).collect();
    for utterance in timed_utterances(words) {
        spans.push(words[utterance.start].start..words[utterance.end - 1].end);
    }
    spans.sort_by(|a, b| a.start.total_cmp(&b.start));
    let spans = joined(spans);
    match quiet {
        Some(quiet) => joined(spans.iter().flat_map(|span| quiet.sounds(span, 0.0))),
        None => spans,
    }
}

/// Joins neighbouring spans unless a pause lies between them.
fn joined(spans: impl IntoIterator<Item = Range<f64>>) -> Vec<Range<f64>> {
    let mut runs: Vec<Range<f64>> = Vec::new();
    for span in spans {
        match runs.last_mut() {
            Some(run) if span.start - run.end < SHORTEST_PAUSE => run.end = run.end.max(span.end),
            _ => runs.push(span),
        }
    }
    runs
}
