//! Forced alignment: gives every word its times, and its phones where its pronunciation is known.

mod aligner;
mod anchors;
mod ctc;
mod heard;
mod marks;
mod phone_path;
mod phones;
mod pronunciation;
mod recognized;
mod typed;

use std::collections::{BTreeSet, HashMap, VecDeque};
use std::ops::Range;
use std::path::Path;

pub use aligner::Aligner;
use aligner::{Outcome, Run, TimedWord, time_run};
use anyhow::Result;
use heard::HeardChannel;
use juncture_audio::Audio;
use juncture_base::{Diagnostic, DiagnosticKind, Progress, Remedy};
use juncture_transcript::{Timing, Transcript, Word, WordId, to_millisecond};
pub use marks::with_alignment;
pub use pronunciation::Dictionary;
use pronunciation::Pronouncer;
use recognized::RecognizedLetters;
pub use recognized::needs_recognizer;

use crate::store::Pretrained;

/// The model that aligns a transcript which [`needs_recognizer`].
pub static ALIGNING_RECOGNIZER: &Pretrained = recognized::SIZE.model();

/// Given times are trusted to this many seconds, and a gap of twice that parts two utterances.
const SLACK: f64 = 0.5;
/// The user is told if more than one in this many words were not heard.
const TOLERATED_MISS_ONE_IN: usize = 5;

enum Method {
    /// The English model listens for the words' letters.
    Letters(Box<Aligner>),
    /// The words are matched with what the recognizer heard.
    Recognized(Box<Transcript>),
}

/// Times every word afresh, except those whose edges a person set. Words keep their order; one that cannot be placed stays estimated.
/// Where the recording lacks words, or the transcript lacks speech, the words there get a mark.
pub fn align(
    transcript: &mut Transcript,
    audio: &Audio,
    models: &Path,
    dictionary: &Dictionary,
    progress: &Progress,
) -> Result<Vec<Diagnostic>> {
    let mut diagnostics = Vec::new();
    let pronouncer = Pronouncer::new(transcript, dictionary);
    let needs_recognizer = needs_recognizer(transcript);
    let method = if needs_recognizer && ALIGNING_RECOGNIZER.is_in(models) {
        Method::Recognized(Box::new(recognized::recognize(
            transcript, audio, models, progress,
        )?))
    } else {
        let message =
            "the English aligner does poorly in this script, and the one for it is not on the disk";
        let note =
            Diagnostic::new(DiagnosticKind::WordsNotHeard, message).with_remedy(Remedy::GetAligner);
        diagnostics.extend(needs_recognizer.then_some(note));
        progress.begin("Reading the aligner", 1);
        Method::Letters(Box::new(Aligner::read(models)?))
    };

    let mut timed_words = Vec::new();
    let mut letter_times = Vec::new();
    for (channel, runs) in runs_by_channel(transcript, audio) {
        match &method {
            Method::Letters(aligner) => {
                let hearing = aligner.hearing(audio, channel, &pronouncer);
                let heard =
                    HeardChannel::listen(&hearing, 0.0..audio.seconds(), |_| true, progress)?;
                timed_words.extend(
                    runs.iter()
                        .flat_map(|run| time_run(run, &heard, &aligner.alphabet, &pronouncer)),
                );
                letter_times.push(marks::letter_times(&heard));
            }
            Method::Recognized(recognized) => {
                let letters = RecognizedLetters::on(channel, recognized, audio);
                timed_words.extend(runs.iter().flat_map(|run| letters.time_run(run)));
                letter_times.push(letters.starts());
            }
        }
    }
    let had_phones = transcript.words().any(|word| !word.phones.is_empty());
    diagnostics.extend(had_phones.then(|| {
        let message = "the phones are found anew, so corrections of them that were made in another program are not in the result";
        Diagnostic::new(DiagnosticKind::TagsReplaced, message)
    }));
    set_times(transcript, &timed_words);

    let mut unsaid = Vec::new();
    for run in timed_words.split(|word| word.outcome.is_measured()) {
        if run.iter().any(|word| word.outcome == Outcome::Unsaid) {
            unsaid.push(run.iter().map(|word| word.id).collect());
        }
    }
    diagnostics.extend(marks::mark(transcript, &unsaid, &letter_times));

    let count = transcript.word_count();
    let is_heard = |word: &&TimedWord| word.outcome == Outcome::Heard;
    let missed = count - timed_words.iter().filter(is_heard).count();
    if missed * TOLERATED_MISS_ONE_IN > count {
        let message = format!(
            "{missed} of {count} words were not heard where they were put; is it the right audio?"
        );
        diagnostics.push(Diagnostic::new(DiagnosticKind::WordsNotHeard, message));
    }
    if !dictionary.is_empty() {
        diagnostics.extend(marks::without_phones(transcript));
    }
    Ok(diagnostics)
}

/// Gives recognized words finer times, and phones. A word that the aligner does not hear keeps the recognizer's times,
/// as far as its neighbours leave it room.
pub fn refine_recognized(
    transcript: &mut Transcript,
    audio: &Audio,
    models: &Path,
    progress: &Progress,
) -> Result<()> {
    progress.begin("Reading the aligner", 1);
    let aligner = Aligner::read(models)?;
    let dictionary = Dictionary::default();
    let pronouncer = Pronouncer::new(transcript, &dictionary);
    let mut timed_words = Vec::new();
    for (channel, runs) in runs_by_channel(transcript, audio) {
        let has_words = |time: Range<f64>| {
            runs.iter()
                .any(|run| run.time.start < time.end && time.start < run.time.end)
        };
        let hearing = aligner.hearing(audio, channel, &pronouncer);
        let heard = HeardChannel::listen(&hearing, 0.0..audio.seconds(), has_words, progress)?;
        timed_words.extend(
            runs.iter()
                .flat_map(|run| time_run(run, &heard, &aligner.alphabet, &pronouncer)),
        );
    }
    set_times(transcript, &timed_words);
    transcript
        .words_mut()
        .for_each(|word| word.timing = Timing::Given);
    Ok(())
}

fn runs_by_channel<'a>(
    transcript: &'a Transcript,
    audio: &Audio,
) -> Vec<(Option<usize>, Vec<Run<'a>>)> {
    let channels = transcript.channels(audio.channels());
    let runs_on = |&channel: &Option<usize>| {
        let speakers =
            Vec::from_iter((0..channels.len()).filter(|&speaker| channels[speaker] == channel));
        (channel, runs(transcript, &speakers, audio.seconds()))
    };
    BTreeSet::from_iter(&channels)
        .into_iter()
        .map(runs_on)
        .collect()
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

/// Gives the words their times, so that none starts before the speaker's last one has ended, or runs into one that a
/// person has timed. Such a word keeps its phones too, if it has any.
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
                if word.phones.is_empty() {
                    timed_at(index).give_phones(word, 0.0);
                }
                latest_end = word.end;
                continue;
            }
            let timed = timed_at(index);
            word.fit = timed.fit;

            let limit = staying.front().map_or(f64::MAX, |&(_, start)| start);
            word.start = to_millisecond(timed.time.start.max(latest_end)).min(limit);
            word.end = to_millisecond(timed.time.end.max(latest_end)).min(limit);
            timed.give_phones(word, 0.0);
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
            (1..2, Correction::Retype("went slowly".to_owned())),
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
            fit: None,
            phones: Vec::new(),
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
