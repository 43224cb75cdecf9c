//! RTTM that NIST's `rttmValidator.pl` accepts. Records that were read and stand for nothing here go out again.

use std::collections::HashMap;
use std::fmt::Write;
use std::ops::Range;

use anyhow::Result;
use juncture_transcript::{
    Layer, Mark, Named, Source, Speaker, Transcript, Word, edit_type, regions, to_millisecond,
};

use super::{Output, Writer};
use crate::nist::{
    RECORD_TYPES, Record, SPEAKER_COMMENT, SPEAKER_FIELD, STATUS_COMMENT, TEXT_COMMENT,
    lexeme_subtype, speaker_field, speaker_fields,
};
use crate::nist_marks::{keep_holding, without_marks_of};
use crate::own_tiers::disjoint;
use crate::status::Statuses;
use crate::text::{cell, token};

pub const WRITER: Writer = Writer {
    flag: "rttm",
    name: "NIST's metadata format",
    extension: "rttm",
    write: |output| write(output).map(String::into_bytes),
};

/// The validator takes times within a millisecond for equal, and wants an IP strictly inside its
/// SU. So an edit that ends an SU ends this much early, and its IP stands this much before that.
const NUDGE: f64 = 0.0009;
const NOTHING: &str = "<NA>";

struct RttmLine<'a> {
    start: f64,
    kind: &'static str,
    text: String,
    word: Option<&'a Word>,
}

fn write(output: &Output) -> Result<String> {
    let mut kept = kept_records(output.transcript)?;
    keep_holding(&mut kept, output.transcript);
    let transcript = &without_marks_of(&kept, output.transcript);
    let (recording, names) = (token(&output.recording()), transcript.speaker_names());
    let fields = speaker_fields(&names);
    let field_of: HashMap<String, &String> =
        names.iter().map(|name| token(name)).zip(&fields).collect();
    let mut lines = Vec::new();
    for record in kept
        .iter()
        .filter(|record| !matches!(record.kind, "SU" | "EDIT" | "FILLER" | "LEXEME"))
    {
        lines.push(RttmLine {
            start: record.start,
            kind: record.kind,
            text: with_speaker_field(record, &field_of),
            word: None,
        });
    }
    let mut out = String::new();
    let speakers = transcript.speakers.iter().zip(&fields);
    for ((speaker, field), channel) in speakers.zip(transcript.nist_channels()) {
        if speaker.words.is_empty() {
            continue;
        }
        if *field != speaker.name {
            writeln!(
                out,
                "{SPEAKER_COMMENT}{recording} {field} {}",
                cell(&speaker.name)
            )?;
        }
        let source = format!("{recording} {}", channel + 1);
        lines.extend(SpeakerLines::of(speaker, field, source, &kept));
    }
    let rank = |line: &RttmLine| RECORD_TYPES.iter().position(|kind| *kind == line.kind);
    lines.sort_by(|a, b| a.start.total_cmp(&b.start).then(rank(a).cmp(&rank(b))));

    let statuses = Statuses::of(output.transcript);
    let mut current_status = String::new();
    for line in lines {
        if let Some(word) = line.word {
            let status = statuses.describe(word);
            if status != current_status {
                writeln!(out, "{STATUS_COMMENT} {status}")?;
                current_status = status;
            }
            if orthography(&word.text) != word.text {
                writeln!(out, "{TEXT_COMMENT}{}", cell(&word.text))?;
            }
        }
        writeln!(out, "{}", line.text)?;
    }
    Ok(out)
}

fn kept_records(transcript: &Transcript) -> Result<Vec<Record<'_>>> {
    let mut records = Vec::new();
    for line in transcript
        .rttm_records
        .iter()
        .filter(|line| !line.trim().is_empty())
    {
        let mut record = Record::new(line.split_whitespace().collect())?;
        record.read_times()?;
        records.push(record);
    }
    Ok(records)
}

/// A kept record names its speaker as the transcript does, which the validator may not take.
fn with_speaker_field(record: &Record, field_of: &HashMap<String, &String>) -> String {
    let field = match field_of.get(record.speaker()) {
        _ if record.speaker().eq_ignore_ascii_case(NOTHING) => NOTHING.to_owned(),
        Some(&field) => field.clone(),
        None => speaker_field(record.speaker()),
    };
    let mut fields = record.fields.clone();
    fields[SPEAKER_FIELD] = &field;
    fields.join(" ")
}

/// The word in the characters that RTTM allows. A numeral keeps its digits and signs, of which the validator only warns.
fn orthography(text: &str) -> String {
    let is_a_numeral = text.contains(|c: char| c.is_ascii_digit());
    let is_allowed = |c: &char| {
        let is_a_sign = "[].-'".contains(*c) || (is_a_numeral && ",:/%$".contains(*c));
        c.is_ascii_alphanumeric() || is_a_sign || (!c.is_ascii() && !c.is_whitespace())
    };
    let allowed: String = text
        .trim_end_matches([',', ':'])
        .chars()
        .filter(is_allowed)
        .collect();
    if allowed.is_empty() {
        NOTHING.to_owned()
    } else {
        allowed
    }
}

/// Three decimals, or four for a time that has been nudged.
fn number(time: f64) -> String {
    let fine = format!("{time:.4}");
    fine.strip_suffix('0').unwrap_or(&fine).to_owned()
}

/// Identifies a record, so that one that was read from the file can be found again.
#[derive(PartialEq, Eq, Hash)]
struct Key {
    kind: &'static str,
    start_milliseconds: u64,
    end_centiseconds: u64,
}

impl Key {
    fn new(kind: &'static str, time: &Range<f64>) -> Self {
        Self {
            kind,
            start_milliseconds: (time.start * 1000.0).round() as u64,
            end_centiseconds: (time.end * 100.0).round() as u64,
        }
    }
}

/// A record to be written.
struct Entry<'a> {
    kind: &'static str,
    time: Range<f64>,
    subtype: &'static str,
    word: Option<&'a Word>,
    /// The subtype and the confidence that it was read with no longer hold.
    is_changed: bool,
}

impl Entry<'_> {
    fn new(kind: &'static str, time: Range<f64>, subtype: &'static str) -> Self {
        Self {
            kind,
            time,
            subtype,
            word: None,
            is_changed: false,
        }
    }

    fn changed_if(self, is_changed: bool) -> Self {
        Self { is_changed, ..self }
    }
}

struct SpeakerLines<'a> {
    /// The recording and the channel.
    source: String,
    name: String,
    words: &'a [Word],
    times: Vec<Range<f64>>,
    as_read: HashMap<Key, &'a Record<'a>>,
    lines: Vec<RttmLine<'a>>,
}

impl<'a> SpeakerLines<'a> {
    fn of(
        speaker: &'a Speaker,
        field: &str,
        source: String,
        kept: &'a [Record<'a>],
    ) -> Vec<RttmLine<'a>> {
        let name = token(&speaker.name);
        let kept: Vec<&Record> = kept
            .iter()
            .filter(|record| record.speaker() == name)
            .collect();
        let rounded = speaker
            .words
            .iter()
            .map(|word| to_millisecond(word.start)..to_millisecond(word.end));
        let keyed = kept
            .iter()
            .map(|&record| (Key::new(record.kind, &(record.start..record.end)), record));
        let mut all = Self {
            source,
            name: field.to_owned(),
            words: &speaker.words,
            times: disjoint(rounded),
            as_read: keyed.collect(),
            lines: Vec::new(),
        };
        if !kept.iter().any(|record| record.kind == "SPKR-INFO") {
            let text = format!(
                "SPKR-INFO {} <NA> <NA> <NA> unknown {} <NA>",
                all.source, all.name
            );
            all.lines.push(RttmLine {
                start: 0.0,
                kind: "SPKR-INFO",
                text,
                word: None,
            });
        }
        all.add_units(&kept);
        let fillers_after_edits = all.add_edits();
        all.add_fillers(&fillers_after_edits);
        all.add_marks();
        all.add_words();
        all.lines
    }

    fn time_of(&self, words: &Range<usize>) -> Range<f64> {
        self.times[words.start].start..self.times[words.end - 1].end
    }

    fn add(&mut self, entry: Entry<'a>) {
        let Entry {
            kind, time, word, ..
        } = &entry;
        let as_read = self
            .as_read
            .get(&Key::new(kind, time))
            .filter(|_| !entry.is_changed);
        let subtype = as_read.map_or(entry.subtype, |record| record.subtype());
        let confidence = as_read.map_or(NOTHING, |record| record.confidence());
        let start = number(time.start);
        let duration = if matches!(*kind, "IP" | "CB") {
            NOTHING.to_owned()
        } else {
            number(time.end - time.start)
        };
        let said = word.map_or(NOTHING.to_owned(), |word| orthography(&word.text));
        let text = format!(
            "{kind} {} {start} {duration} {said} {subtype} {} {confidence}",
            self.source, self.name
        );
        self.lines.push(RttmLine {
            start: time.start,
            kind,
            text,
            word: *word,
        });
    }

    /// The validator wants each SU inside a SPEAKER record.
    fn add_units(&mut self, kept: &[&Record]) {
        let mut turns: Vec<&&Record> = kept
            .iter()
            .filter(|record| record.kind == "SPEAKER")
            .collect();
        turns.sort_by(|a, b| a.start.total_cmp(&b.start));
        for unit in regions(self.words, Layer::Su) {
            let time = self.time_of(&unit);
            let next_turn = turns.get(turns.partition_point(|turn| turn.end < time.start + 0.001));
            if next_turn.is_none_or(|turn| turn.start > time.end - 0.001) {
                self.add(Entry::new("SPEAKER", time.clone(), NOTHING));
            }
            let last = &self.words[unit.end - 1];
            let source = last.set_by[Layer::Su];
            let unit_type = last.tags.su.filter(|_| source != Source::Unset);
            let entry = Entry::new("SU", time, unit_type.map_or("unannotated", Named::name));
            self.add(entry.changed_if(last.corrected || source == Source::Machine));
        }
    }

    /// Returns the first words of the fillers that share their IP with an edit.
    fn add_edits(&mut self) -> Vec<usize> {
        let words = self.words;
        let mut fillers_after_edits = Vec::new();
        for edit in regions(words, Layer::Edit) {
            let mut time = self.time_of(&edit);
            let last = edit.end - 1;
            let ends_a_unit = words[last].tags.su.is_some() || edit.end == words.len();
            let mut ip_subtype = "edit";
            let mut ip_time = time.end;
            if ends_a_unit {
                time.end -= NUDGE;
                ip_time = time.end - NUDGE;
            } else if words[edit.end].tags.filler.is_some()
                && self.times[edit.end].start == time.end
            {
                ip_subtype = "edit&filler";
                fillers_after_edits.push(edit.end);
            }
            self.add(Entry::new("IP", ip_time..ip_time, ip_subtype));
            let subtype = edit_type(words, last).map_or("other", Named::name);
            self.add(Entry::new("EDIT", time, subtype).changed_if(words[last].corrected));
        }
        fillers_after_edits
    }

    fn add_fillers(&mut self, fillers_after_edits: &[usize]) {
        for filler in regions(self.words, Layer::Filler) {
            let time = self.time_of(&filler);
            if fillers_after_edits.binary_search(&filler.start).is_err() {
                self.add(Entry::new("IP", time.start..time.start, "filler"));
            }
            let first = &self.words[filler.start];
            let subtype = first.tags.filler.map_or("other", Named::name);
            self.add(Entry::new("FILLER", time, subtype).changed_if(first.corrected));
        }
    }

    fn add_marks(&mut self) {
        for mark in Mark::REGIONS {
            for run in mark.runs(self.words) {
                self.add(Entry::new(mark.name(), self.time_of(&run), NOTHING));
            }
        }
        for (index, word) in self.words.iter().enumerate() {
            if let Some(kind) = word.tags.marks.clause_break {
                let end = self.times[index].end;
                self.add(Entry::new("CB", end..end, kind.name()).changed_if(true));
            }
        }
    }

    fn add_words(&mut self) {
        for (index, word) in self.words.iter().enumerate() {
            let entry = Entry::new(
                "LEXEME",
                self.times[index].clone(),
                lexeme_subtype(&word.text),
            );
            self.add(Entry {
                word: Some(word),
                ..entry.changed_if(word.corrected)
            });
        }
    }
}
