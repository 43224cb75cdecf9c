//! Marks where the transcript and the recording part ways: with a note on a word, and one for the user.

use std::ops::Range;

use juncture_base::{Diagnostic, DiagnosticKind};
use juncture_transcript::{Transcript, Word, WordId};

use super::anchors::heard_letters;
use super::heard::Heard;
use crate::loudness::seconds_at;
use crate::places;

/// The aligner's part of a word's note begins with this, and ends at the next separator.
const SIGNATURE: &str = "align: ";
const NOT_HEARD: &str = "not heard";
const LACKS: &str = "the transcript lacks the speech";
const SEPARATOR: &str = "; ";
/// Speech is missing from the transcript where so many letters are heard between two words. That is some 15 words.
const MISSING_LETTERS: usize = 60;

/// The times of the letters that the model hears on a channel.
pub fn letter_times(heard: &Heard) -> Vec<f64> {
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
        word.note = parts(&word.note, is_a_persons);
    }

    let mut unsaid_times = Vec::new();
    for run in unsaid {
        let mut times = Vec::new();
        for id in run {
            let word = &mut transcript.speakers[id.speaker].words[id.index];
            add_note(word, NOT_HEARD);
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
            .filter(|(_, word)| !word.estimated);
        let distance = |word: &Word| {
            (word.end - time.start)
                .abs()
                .min((word.start - time.end).abs())
        };
        if let Some((id, _)) = ids.min_by(|(_, a), (_, b)| distance(a).total_cmp(&distance(b))) {
            let place = places::list(std::slice::from_ref(time));
            let word = &mut transcript.speakers[id.speaker].words[id.index];
            add_note(word, &format!("{LACKS} {place}"));
        }
    }
    if !missing.is_empty() {
        let message = format!("{LACKS} {}", places::list(&missing));
        diagnostics.push(Diagnostic::new(DiagnosticKind::SpeechWithoutWords, message));
    }
    diagnostics
}

/// The `present` word with all that the aligner found for it.
pub fn with_alignment(present: &Word, aligned: &Word) -> Word {
    Word {
        start: aligned.start,
        end: aligned.end,
        estimated: aligned.estimated,
        true_edges: aligned.true_edges,
        phones: Vec::new(),
        note: with_aligners_note(&present.note, &aligned.note),
        ..present.clone()
    }
}

/// A person's part of the `present` note, with the aligner's part of the note that it gave.
fn with_aligners_note(present: &str, aligned: &str) -> String {
    let added = parts(aligned, |part| !is_a_persons(part));
    joined(&parts(present, is_a_persons), &added)
}

/// Those parts of a note that pass a test.
fn parts(note: &str, passes: impl Fn(&str) -> bool) -> String {
    let kept: Vec<&str> = note.split(SEPARATOR).filter(|part| passes(part)).collect();
    kept.join(SEPARATOR)
}

/// A part that a person has added to is theirs.
fn is_a_persons(part: &str) -> bool {
    let Some(text) = part.strip_prefix(SIGNATURE) else {
        return true;
    };
    let names_a_place =
        text.starts_with(LACKS) && text.ends_with(|last: char| last.is_ascii_digit());
    text != NOT_HEARD && !names_a_place
}

fn add_note(word: &mut Word, text: &str) {
    word.note = joined(&word.note, &format!("{SIGNATURE}{text}"));
}

fn joined(first: &str, second: &str) -> String {
    let separator = if first.is_empty() || second.is_empty() {
        ""
    } else {
        SEPARATOR
    };
    format!("{first}{separator}{second}")
}

/// The stretches of speech in which nobody has a word.
fn missing_speech(transcript: &Transcript, letter_times: &[Vec<f64>]) -> Vec<Range<f64>> {
    let mut words: Vec<&Word> = transcript.words().filter(|word| !word.estimated).collect();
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
    fn aligning_again_takes_back_only_the_aligners_own_notes() {
        for (note, kept) in [
            ("align: not heard", ""),
            (
                "loud; align: the transcript lacks the speech from 0:01 to 0:09",
                "loud",
            ),
            ("align: not heard; ask again", "ask again"),
            (
                "align: not heard, but I hear it",
                "align: not heard, but I hear it",
            ),
        ] {
            assert_eq!(parts(note, is_a_persons), kept);
        }
    }
}
