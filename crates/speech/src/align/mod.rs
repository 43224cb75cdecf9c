//! Forced alignment: gives every word its times.

mod anchors;
mod ctc;
mod heard;
mod letters;
mod marks;

use std::collections::{BTreeSet, HashMap, VecDeque};
use std::ops::Range;
use std::path::Path;

use anyhow::Result;
use heard::{HeardChannel, Onset};
use juncture_audio::Audio;
use juncture_base::{Diagnostic, DiagnosticKind, Progress};
use juncture_transcript::{Timing, Transcript, Word, WordId, place_between, to_millisecond};
pub use letters::letters;
pub use marks::with_alignment;

use super::loudness::SHORTEST_PAUSE;
use super::networks::wav2vec2::{LABELS, Wav2Vec2};
use super::store::{ALIGNER, VOCABULARY, WEIGHTS};

/// Given times are trusted to this many seconds, and a gap of twice that parts two utterances.
const SLACK: f64 = 0.5;
/// The user is told if more than one in this many words were not heard.
const TOLERATED_MISS_ONE_IN: usize = 5;

/// Times every word afresh, except those whose edges a person set. Words keep their order; one that cannot be placed stays estimated.
/// Where the recording lacks words, or the transcript lacks speech, the words there get a mark.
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
        let heard = HeardChannel::listen(&model, audio, channel, progress)?;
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

/// Divides the words of one channel's speakers into utterances. If half of the words or more have invented
/// times, all are one run over the `seconds` of the recording: an edge that a person dragged among invented
/// times says nothing of where the other words are.
fn runs<'a>(transcript: &'a Transcript, speakers: &[usize], seconds: f64) -> Vec<Run<'a>> {
    let mut words: Vec<(WordId, &Word)> = transcript
        .words_with_ids()
        .filter(|(id, _)| speakers.contains(&id.speaker))
        .collect();

    let untimed = words
        .iter()
        .filter(|(_, word)| word.timing == Timing::Unknown);
    if 2 * untimed.count() >= words.len() {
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

fn time_run(run: &Run, heard: &HeardChannel, alphabet: &Alphabet) -> Vec<TimedWord> {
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
    let word_of = |timed: &TimedWord| Word::new("", timed.time.start, timed.time.end);
    let mut spread: Vec<Word> = timed_words.iter().map(word_of).collect();
    let is_measured: Vec<bool> = timed_words
        .iter()
        .map(|timed| timed.outcome.is_measured())
        .collect();
    place_between(&mut spread, &is_measured);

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

/// Gives the words their times, so that none starts before the speaker's last one has ended, or runs into one that a
/// person has timed. No other word keeps its phones.
fn set_times(transcript: &mut Transcript, timed_words: &[TimedWord]) {
    let by_id: HashMap<WordId, &TimedWord> =
        timed_words.iter().map(|word| (word.id, word)).collect();
    let has_measured_any = timed_words.iter().any(|word| word.outcome.is_measured());
    for (speaker, side) in transcript.speakers.iter_mut().enumerate() {
        let timed_at = |index| by_id[&WordId { speaker, index }];
        // An edge that was dragged among invented times is held back by its neighbours, and may be far from its word.
        let is_invented = 2 * side
            .words
            .iter()
            .filter(|word| word.timing == Timing::Unknown)
            .count()
            >= side.words.len();
        let stays = |(index, word): &(usize, &Word)| {
            word.timing == Timing::Person
                && (!is_invented || (timed_at(*index).time.start - word.start).abs() <= SLACK)
        };
        let staying = side.words.iter().enumerate().filter(stays);
        let mut staying: VecDeque<(usize, f64)> =
            staying.map(|(index, word)| (index, word.start)).collect();

        let mut latest_end = 0.0_f64;
        for (index, word) in side.words.iter_mut().enumerate() {
            if staying.pop_front_if(|(next, _)| *next == index).is_some() {
                latest_end = word.end;
                continue;
            }
            let timed = timed_at(index);
            word.phones = Vec::new();

            let limit = staying.front().map_or(f64::MAX, |&(_, start)| start);
            word.start = to_millisecond(timed.time.start.max(latest_end)).min(limit);
            word.end = to_millisecond(timed.time.end.max(latest_end)).min(limit);
            if timed.outcome.is_measured() {
                word.timing = Timing::Given;
            } else if has_measured_any || word.timing != Timing::Unknown {
                word.timing = Timing::ESTIMATED;
            }
            latest_end = word.end;
        }
    }
}

#[cfg(test)]
mod tests {
    use juncture_formats::Choices;
    use juncture_transcript::{Correction, Span};

    use super::*;

    fn read(name: &str, text: &str) -> Transcript {
        let document =
            juncture_formats::from_bytes(text.as_bytes(), Path::new(name), &Choices::default());
        document.unwrap().transcript
    }

    fn searched_times(transcript: &Transcript) -> Vec<(f64, f64)> {
        let runs = runs(transcript, &[0], 60.0);
        runs.iter()
            .map(|run| (run.time.start, run.time.end))
            .collect()
    }

    #[test]
    fn a_typed_text_is_searched_for_in_the_whole_recording_after_any_correction() {
        for (words, correction) in [
            (2..3, Correction::Retype("along side".to_owned())),
            (3..5, Correction::Retype("theriver".to_owned())),
            (1..2, Correction::InsertAfter("slowly".to_owned())),
            (1..2, Correction::End(0.7)),
        ] {
            let mut transcript = read("a.txt", "we walked alongside the river");
            let span = Span { speaker: 0, words };
            correction
                .step(&transcript, &span)
                .unwrap()
                .apply(&mut transcript);
            assert_eq!(searched_times(&transcript), [(0.0, 60.0)]);
        }
    }

    #[test]
    fn the_edges_that_a_person_set_stay_and_the_neighbours_give_way() {
        let mut transcript = read("a.ctm", "r A 1 1 so\nr A 2 1 we\nr A 3 1 left\n");
        transcript.speakers[0].words[1].timing = Timing::Person;
        let found = |(index, time)| TimedWord {
            id: WordId { speaker: 0, index },
            time,
            outcome: Outcome::Heard,
        };
        let timed: Vec<TimedWord> = (0..)
            .zip([1.2..2.1, 2.1..2.8, 2.8..3.9])
            .map(found)
            .collect();
        set_times(&mut transcript, &timed);
        let words: Vec<_> = transcript
            .words()
            .map(|word| (word.start, word.end, word.timing))
            .collect();
        assert_eq!(
            words,
            [
                (1.2, 2.0, Timing::Given),
                (2.0, 3.0, Timing::Person),
                (3.0, 3.9, Timing::Given)
            ]
        );
    }

    #[test]
    fn an_utterance_is_searched_for_at_its_times_even_if_it_has_the_typical_pace() {
        let transcript = read("a.stm", "talk 1 A 10.0 11.5 we walked along the river\n");
        assert_eq!(searched_times(&transcript), [(9.5, 12.0)]);
    }
}
