//! Marks where the transcript and the recording differ: with a mark on a word, and a diagnostic for the user.

use std::collections::BTreeSet;
use std::ops::Range;

use juncture_base::{Diagnostic, DiagnosticKind};
use juncture_transcript::{AlignmentMark, Transcript, Word, WordId};

use super::anchors::heard_letters;
use super::heard::HeardChannel;
use crate::loudness::seconds_at;
use crate::places;

/// Speech is missing from the transcript where so many letters are heard between two words. That is some 15 words.
const MISSING_LETTERS: usize = 60;

/// The times of the letters that the model hears on a channel.
pub fn letter_times(heard: &HeardChannel) -> Vec<f64> {
    let letters = heard_letters(&heard.emissions);
    letters
        .iter()
        .map(|letter| seconds_at(letter.frame))
        .collect()
}

/// `unsaid` are the runs of words that the recording lacks, and `letter_times` are those of each channel.
pub fn mark(
    transcript: &mut Transcript,
    unsaid: &[Vec<WordId>],
    letter_times: &[Vec<f64>],
) -> Vec<Diagnostic> {
    let mut diagnostics = Vec::new();
    for word in transcript.words_mut() {
        word.alignment = None;
    }

    let mut unsaid_times = Vec::new();
    for run in unsaid {
        let mut times = Vec::new();
        for id in run {
            let word = &mut transcript.speakers[id.speaker].words[id.index];
            word.alignment = Some(AlignmentMark::NotHeard);
            times.push(word.start..word.end);
        }
        unsaid_times.push(times[0].start..times[times.len() - 1].end);
    }
    if !unsaid.is_empty() {
        let count: usize = unsaid.iter().map(Vec::len).sum();
        let places = places::list(&unsaid_times);
        let message = format!(
            "{count} words of the transcript were not heard, and have only estimated times {places}"
        );
        diagnostics.push(Diagnostic::new(DiagnosticKind::WordsNotHeard, message));
    }

    let missing = missing_speech(transcript, letter_times);
    for time in &missing {
        let ids = transcript
            .words_with_ids()
            .filter(|(_, word)| !word.is_estimated());
        let distance = |word: &Word| {
            (word.end - time.start)
                .abs()
                .min((word.start - time.end).abs())
        };
        if let Some((id, _)) = ids.min_by(|(_, a), (_, b)| distance(a).total_cmp(&distance(b))) {
            let word = &mut transcript.speakers[id.speaker].words[id.index];
            // A word that stands alone between two such stretches is marked with both.
            let start = match word.alignment {
                Some(AlignmentMark::SpeechMissing { start, .. }) => start,
                _ => time.start,
            };
            word.alignment = Some(AlignmentMark::SpeechMissing {
                start,
                end: time.end,
            });
        }
    }
    if !missing.is_empty() {
        let message = format!("the transcript lacks the speech {}", places::list(&missing));
        diagnostics.push(Diagnostic::new(DiagnosticKind::SpeechWithoutWords, message));
    }
    diagnostics
}

/// Names the words that were timed and got no phones, since the dictionary lacks them.
pub fn without_phones(transcript: &Transcript) -> Option<Diagnostic> {
    const MOST_NAMED: usize = 8;
    let lacking = transcript
        .words()
        .filter(|word| !word.is_estimated() && word.phones.is_empty());
    let lacking = BTreeSet::from_iter(lacking.map(Word::letters));
    let named = Vec::from_iter(lacking.iter().take(MOST_NAMED).map(String::as_str)).join(", ");
    let others = match lacking.len().saturating_sub(MOST_NAMED) {
        0 => String::new(),
        more => format!(" and {more} more"),
    };
    let message = format!(
        "these words got no phones, and may be missing from the dictionary: {named}{others}"
    );
    (!lacking.is_empty()).then(|| Diagnostic::new(DiagnosticKind::NoPronunciation, message))
}

/// The `present` word with all that the aligner found for it.
pub fn with_alignment(present: &Word, aligned: &Word) -> Word {
    Word {
        start: aligned.start,
        end: aligned.end,
        timing: aligned.timing,
        phones: aligned.phones.clone(),
        alignment: aligned.alignment,
        fit: aligned.fit,
        ..present.clone()
    }
}

/// The stretches of speech in which nobody has a word.
fn missing_speech(transcript: &Transcript, letter_times: &[Vec<f64>]) -> Vec<Range<f64>> {
    let mut words: Vec<&Word> = transcript
        .words()
        .filter(|word| !word.is_estimated())
        .collect();
    words.sort_by(|a, b| a.start.total_cmp(&b.start));
    let mut gaps = Vec::new();
    let mut latest_end = 0.0_f64;
    for word in words {
        gaps.push(latest_end..word.start.max(latest_end));
        latest_end = latest_end.max(word.end);
    }
    gaps.push(latest_end..f64::INFINITY);

    let speech_in = |gap: Range<f64>| {
        let by_channel = letter_times.iter().map(|times| {
            let before = |edge: f64| times.partition_point(|&time| time < edge);
            &times[before(gap.start)..before(gap.end)]
        });
        let most = by_channel.max_by_key(|times| times.len())?;
        (most.len() >= MISSING_LETTERS).then(|| most[0]..most[most.len() - 1])
    };
    gaps.into_iter().filter_map(speech_in).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_aligner_marks_words_and_leaves_their_notes_alone() {
        let mut transcript = juncture_formats::parse("we rowed across /");
        let words = &mut transcript.speakers[0].words;
        words[0].alignment = Some(AlignmentMark::NotHeard);
        words[1].note = "align: not heard".to_owned();
        let before = transcript.clone();
        let unsaid = vec![WordId {
            speaker: 0,
            index: 1,
        }];
        let letters = (0..=MISSING_LETTERS)
            .map(|index| 10.0 + index as f64)
            .collect();
        assert_eq!(mark(&mut transcript, &[unsaid], &[letters]).len(), 2);

        let marks: Vec<_> = transcript.words().map(|word| word.alignment).collect();
        let missing = AlignmentMark::SpeechMissing {
            start: 10.0,
            end: 70.0,
        };
        assert_eq!(marks, [None, Some(AlignmentMark::NotHeard), Some(missing)]);
        for (present, aligned) in before.words().zip(transcript.words()) {
            assert_eq!(aligned.note, present.note);
            assert_eq!(&with_alignment(present, aligned), aligned);
        }
    }
}
