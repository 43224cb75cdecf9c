//! The RTTM records that stand for marks: `CB`, `A/P`, `NOSCORE` and `NO_RT_METADATA`.
//!
//! Their times may lie between words, so each record is kept, and is written again while its words have its mark.

use std::ops::Range;

use juncture_transcript::{ASIDE, BreakType, Mark, Marks, Named, Span, Transcript, Unscored};

use super::nist::{Record, channel_number};
use super::own_tiers::covered;
use super::text::token;

fn mark_of(record: &Record) -> Option<Mark> {
    match record.kind {
        "CB" => {
            let kind = BreakType::from_name(record.subtype());
            Some(Mark::Break(kind.unwrap_or(BreakType::Other)))
        }
        ASIDE => Some(Mark::Aside),
        kind => Unscored::from_name(kind).map(Mark::Unscored),
    }
}

/// The words that a record marks. One without a speaker holds for its whole channel.
fn words_under(record: &Record, transcript: &Transcript) -> Vec<Span> {
    let is_for_all = record.speaker().eq_ignore_ascii_case("<NA>");
    let channel = channel_number(record.channel(), false);
    let mut spans = Vec::new();
    for (index, speaker) in transcript.speakers.iter().enumerate() {
        let is_meant =
            token(&speaker.name) == record.speaker() || (is_for_all && speaker.channel == channel);
        if !is_meant {
            continue;
        }
        let words = if record.kind == "CB" {
            let before = covered(&speaker.words, 0.0..record.start).end;
            before.saturating_sub(1)..before
        } else {
            covered(&speaker.words, record.start..record.end)
        };
        if !words.is_empty() {
            spans.push(Span {
                speaker: index,
                words,
            });
        }
    }
    spans
}

/// The kept records that stand for marks.
fn mark_records(lines: &[String]) -> Vec<(Record<'_>, Mark)> {
    let mut records = Vec::new();
    for line in lines {
        if let Ok(mut record) = Record::new(line.split_whitespace().collect())
            && record.read_times().is_ok()
            && let Some(mark) = mark_of(&record)
        {
            records.push((record, mark));
        }
    }
    records
}

fn has_mark_records(transcript: &Transcript) -> bool {
    !mark_records(&transcript.rttm_records).is_empty()
}

/// Gives the words the marks that the transcript's kept records stand for.
pub fn adopt_marks(transcript: &mut Transcript) {
    let lines = transcript.rttm_records.clone();
    for (record, mark) in mark_records(&lines) {
        for span in words_under(&record, transcript) {
            for word in &mut transcript.speakers[span.speaker].words[span.words] {
                word.tags.marks.set(mark, true);
            }
        }
    }
}

/// Drops the records that a person has overruled: those over a word whose mark is not what the records gave it.
pub fn keep_holding(records: &mut Vec<Record>, transcript: &Transcript) {
    if !has_mark_records(transcript) {
        return;
    }
    let mut as_read = transcript.clone();
    for word in as_read.words_mut() {
        word.tags.marks = Marks::default();
    }
    adopt_marks(&mut as_read);

    records.retain(|record| {
        let Some(mark) = mark_of(record) else {
            return true;
        };
        words_under(record, transcript).into_iter().all(|span| {
            let now = &transcript.speakers[span.speaker].words[span.words.clone()];
            let then = &as_read.speakers[span.speaker].words[span.words];
            now.iter()
                .zip(then)
                .all(|(now, then)| is_unchanged(mark, now.tags.marks, then.tags.marks))
        })
    });
}

fn is_unchanged(mark: Mark, now: Marks, then: Marks) -> bool {
    match mark {
        Mark::Break(_) => now.clause_break == then.clause_break,
        Mark::Aside => now.aside == then.aside,
        Mark::Unscored(_) => now.unscored == then.unscored,
    }
}

/// The channel and the exact time of each unscored region that came in an RTTM file and still holds.
pub fn unscored_records(transcript: &Transcript) -> Vec<(usize, Range<f64>)> {
    let mut records = Vec::new();
    for (record, mark) in mark_records(&transcript.rttm_records) {
        if matches!(mark, Mark::Unscored(_)) {
            records.push(record);
        }
    }
    keep_holding(&mut records, transcript);
    let channel = |record: &Record| channel_number(record.channel(), false).unwrap_or(0);
    records
        .iter()
        .map(|record| (channel(record), record.start..record.end))
        .collect()
}

/// A copy without the marks that these records stand for.
pub fn without_marks_of(records: &[Record], transcript: &Transcript) -> Transcript {
    let mut rest = transcript.clone();
    for record in records {
        let Some(mark) = mark_of(record) else {
            continue;
        };
        for span in words_under(record, transcript) {
            for word in &mut rest.speakers[span.speaker].words[span.words] {
                word.tags.marks.set(mark, false);
            }
        }
    }
    rest
}
