//! Forced alignment: gives every word its times.

mod anchors;
mod ctc;
mod heard;
mod letters;
mod marks;

use std::collections::{BTreeSet, HashMap};
use std::ops::Range;
use std::path::Path;

use anyhow::Result;
use heard::{Heard, Onset};
use juncture_audio::Audio;
use juncture_base::{Diagnostic, DiagnosticKind, Progress};
use juncture_transcript::{
    Edges, TYPICAL_WORD_SECONDS, Transcript, Word, WordId, place_untimed, to_millisecond,
};
pub use letters::letters;
pub use marks::with_alignment;

use super::loudness::SHORTEST_PAUSE;
use super::networks::wav2vec2::{LABELS, Wav2Vec2};
use super::store::{ALIGNER, VOCABULARY, WEIGHTS};

/// Given times are trusted to this many seconds, and a gap of twice that parts two utterances.
const SLACK: f64 = 0.5;
/// A word that came without times is as long as a typical word, to within this many seconds.
const UNTIMED_TOLERANCE: f64 = 0.002;
/// The user is told if more than one in this many words were not heard.
const TOLERATED_MISS_ONE_IN: usize = 5;

/// Times every word afresh. Words keep their order; one that cannot be placed stays estimated.
/// Where the recording lacks words, or the transcript lacks speech, the words there get a note.
pub fn align(
    transcript: &mut Transcript,
    audio: &Audio,
    models: &Path,
    progress: &Progress,
) -> Result<Vec<Diagnostic>> {
    progress.begin("Reading the aligner", 1);
    let model = ALIGNER.read(models, WEIGHTS, Wav2Vec2::read)?;
    let alphabet = ALIGNER.read(models, VOCABULARY, Alphabet::read)?;

    let channels = transcript.channels(audio.channels());
    let mut timed_words = Vec::new();
    let mut letter_times = Vec::new();
    for &channel in BTreeSet::from_iter(&channels) {
        let heard = Heard::listen(&model, audio, channel, progress)?;
        let speakers: Vec<usize> = (0..channels.len())
            .filter(|&speaker| channels[speaker] == channel)
            .collect();
        for run in runs(transcript, &speakers, audio.seconds()) {
            timed_words.extend(time_run(&run, &heard, &alphabet));
        }
        letter_times.push(marks::letter_times(&heard));
    }
    set_times(transcript, &timed_words);

    let mut unsaid = Vec::new();
    for run in timed_words.split(|word| word.outcome.is_measured()) {
        if run.iter().any(|word| word.outcome == Outcome::Unsaid) {
            unsaid.push(run.iter().map(|word| word.id).collect());
        }
    }
    let mut diagnostics = marks::mark(transcript, &unsaid, &letter_times);

    let count = transcript.word_count();
    let is_heard = |word: &&TimedWord| word.outcome == Outcome::Heard;
    let missed = count - timed_words.iter().filter(is_heard).count();
    if missed * TOLERATED_MISS_ONE_IN > count {
        let message = format!(
            "{missed} of {count} words were not heard where they were put; is it the right audio?"
        );
        diagnostics.push(Diagnostic::new(DiagnosticKind::WordsNotHeard, message));
    }
    Ok(diagnostics)
}

/// The model's label for each letter.
struct Alphabet {
    labels: HashMap<String, u8>,
}

impl Alphabet {
    fn read(json: &[u8]) -> Result<Self> {
        let mut labels: HashMap<String, u8> = serde_json::from_slice(json)?;
        labels.retain(|_, label| usize::from(*label) < LABELS);
        Ok(Self { labels })
    }

    /// The labels of a word's letters, without the letters that the model lacks.
    fn spell(&self, text: &str) -> Vec<u8> {
        letters(text)
            .chars()
            .filter_map(|letter| self.labels.get(&letter.to_string()).copied())
            .collect()
    }
}

/// Words that are aligned together, and the seconds within which they lie.
struct Run<'a> {
    words: Vec<(WordId, &'a Word)>,
    time: Range<f64>,
    has_given_times: bool,
}

/// Divides the words of one channel's speakers into utterances. If none of the words has times,
/// they are one run over all `seconds` of the recording.
fn runs<'a>(transcript: &'a Transcript, speakers: &[usize], seconds: f64) -> Vec<Run<'a>> {
    let mut words: Vec<(WordId, &Word)> = transcript
        .words_with_ids()
        .filter(|(id, _)| speakers.contains(&id.speaker))
        .collect();

    if words.iter().all(|(_, word)| is_untimed(word)) {
        // The made-up times hold only the order of the turns.
        words.sort_by(|(_, a), (_, b)| a.start.total_cmp(&b.start));
        let time = 0.0..seconds;
        return vec![Run {
            words,
            time,
            has_given_times: false,
        }];
    }

    let utterances = words.chunk_by(|(id, word), (next_id, next)| {
        id.speaker == next_id.speaker && next.start - word.end < 2.0 * SLACK
    });
    let mut runs = Vec::new();
    for utterance in utterances {
        let (_, first) = utterance[0];
        let (_, last) = utterance[utterance.len() - 1];
        runs.push(Run {
            words: utterance.to_vec(),
            time: first.start - SLACK..last.end + SLACK,
            has_given_times: true,
        });
    }
    runs
}

fn is_untimed(word: &Word) -> bool {
    word.estimated && (word.duration() - TYPICAL_WORD_SECONDS).abs() < UNTIMED_TOLERANCE
}

#[derive(Clone, Copy, PartialEq)]
enum Outcome {
    /// The model heard at least one of the word's letters at its place.
    Heard,
    /// It has a place between its neighbours, though none of its letters was heard there.
    Squeezed,
    /// It is one of several words that the recording lacks.
    Unsaid,
    /// It is a noise, or has no letters that the model knows.
    Unspelled,
}

impl Outcome {
    fn is_measured(self) -> bool {
        matches!(self, Self::Heard | Self::Squeezed)
    }
}

struct TimedWord {
    id: WordId,
    time: Range<f64>,
    outcome: Outcome,
}

fn time_run(run: &Run, heard: &Heard, alphabet: &Alphabet) -> Vec<TimedWord> {
    let frames = heard.frames_in(&run.time);
    let spellings: Vec<Vec<u8>> = run
        .words
        .iter()
        .map(|(_, word)| alphabet.spell(&word.text))
        .collect();
    let places = ctc::place_words(&heard.emissions[frames.clone()], &spellings);

    let mut timed_words: Vec<TimedWord> = Vec::new();
    let mut letters_end = 0;
    for ((&(id, word), place), spelling) in run.words.iter().zip(places).zip(&spellings) {
        let Some(place) = place else {
            let outcome = if spelling.is_empty() {
                Outcome::Unspelled
            } else {
                Outcome::Unsaid
            };
            let time = word.start..word.end;
            timed_words.push(TimedWord { id, time, outcome });
            continue;
        };
        let onset = Onset::of(&word.text);
        let letters = frames.start + place.frames.start..frames.start + place.frames.end;
        let mut time = heard.extent(&letters, onset);
        if let Some(previous) = timed_words
            .iter_mut()
            .rfind(|word| word.outcome.is_measured())
            && time.start - previous.time.end < SHORTEST_PAUSE
        {
            time.start = heard.meeting_time(letters_end, letters.start, onset);
            previous.time.end = time.start;
        }
        letters_end = letters.end;
        let outcome = if place.was_heard {
            Outcome::Heard
        } else {
            Outcome::Squeezed
        };
        timed_words.push(TimedWord { id, time, outcome });
    }
    fit_unmeasured(&mut timed_words, run);
    timed_words
}

/// Puts the words that got no place between their neighbours, at their given times as far as those fit.
fn fit_unmeasured(timed_words: &mut [TimedWord], run: &Run) {
    let word_of = |timed: &TimedWord| {
        if timed.outcome.is_measured() {
            Word::new("", timed.time.start, timed.time.end)
        } else {
            Word::untimed("")
        }
    };
    let mut spread: Vec<Word> = timed_words.iter().map(word_of).collect();
    place_untimed(&mut spread);

    let mut next_start = f64::INFINITY;
    for (timed, spread) in timed_words.iter_mut().zip(spread).rev() {
        if timed.outcome.is_measured() {
            next_start = timed.time.start;
        } else if run.has_given_times {
            timed.time = timed.time.start.min(next_start)..timed.time.end.min(next_start);
        } else {
            timed.time = spread.start..spread.end;
        }
    }
}

/// Gives the words their times, so that none starts before the speaker's last one has ended. No word keeps its phones.
fn set_times(transcript: &mut Transcript, timed_words: &[TimedWord]) {
    let by_id: HashMap<WordId, &TimedWord> =
        timed_words.iter().map(|word| (word.id, word)).collect();
    for (speaker, side) in transcript.speakers.iter_mut().enumerate() {
        let mut latest_end = 0.0_f64;
        for (index, word) in side.words.iter_mut().enumerate() {
            let timed = by_id[&WordId { speaker, index }];
            word.phones = Vec::new();
            word.true_edges = Edges::default();
            word.start = to_millisecond(timed.time.start.max(latest_end));
            word.end = to_millisecond(timed.time.end.max(latest_end));
            word.estimated = !timed.outcome.is_measured();
            latest_end = word.end;
        }
    }
}
