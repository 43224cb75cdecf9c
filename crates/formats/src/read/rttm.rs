//! NIST's RTTM. Records and subtypes that a transcript has no place for are kept as lines, and written again.

use std::collections::{HashMap, HashSet};

use anyhow::{Result, ensure};
use juncture_transcript::{
    EditType, FillerType, Layer, Named, Source, Sources, Speaker, SuType, Tags, Timing, Transcript,
    Word,
};

use crate::nist::{
    RECORD_TYPES, Record, SPEAKER_COMMENT, STATUS_COMMENT, TEXT_COMMENT, channel_number,
    lexeme_subtype, rename_speakers,
};
use crate::nist_marks::adopt_marks;
use crate::own_tiers::covered;
use crate::parsed::{Certainty, Input, Parsed, Place, Reader};
use crate::report::Report;
use crate::text::token;
use crate::{limits, stated_timing, status};

pub const READER: Reader = Reader {
    name: "RTTM",
    extensions: &["rttm"],
    probe,
    read,
};

fn probe(input: &Input) -> Certainty {
    let is_a_record =
        |fields: &[&str]| (8..=10).contains(&fields.len()) && RECORD_TYPES.contains(&fields[0]);
    Certainty::Sure.when(input.most_records(is_a_record))
}

/// A record, with what our comments above it say.
struct CommentedRecord<'a> {
    record: Record<'a>,
    place: Place,
    text: Option<&'a str>,
    status: Option<&'a str>,
    /// Whether the record's times cannot be read.
    is_damaged: bool,
}

fn read(input: &Input, report: &mut Report) -> Result<Parsed> {
    let mut entries = entries(input, report);
    let recording = input
        .choices
        .recording(entries.iter().map(|entry| entry.record.recording()))?;
    entries.retain(|entry| entry.record.recording() == recording);
    ensure!(
        entries.iter().any(|entry| entry.record.kind == "LEXEME"),
        "this RTTM file has no LEXEME records, so it holds no words; it may be a diarizer's, which says only who speaks when"
    );
    limits::WORDS.check_count(entries.iter().filter(|entry| entry.record.kind == "LEXEME"))?;
    let mut transcript = Transcript {
        recording: recording.to_owned(),
        speakers: speakers(&entries)?,
        ..Transcript::default()
    };
    transcript.sort_words();
    if !entries
        .iter()
        .filter_map(|entry| entry.status)
        .any(status::names_timing)
    {
        stated_timing::infer_unknown(&mut transcript);
    }
    apply_records(&entries, &mut transcript, report);
    adopt_marks(&mut transcript);
    place_inner_ips(&entries, &mut transcript, report);
    for speaker in &mut transcript.speakers {
        part_fillers_from_edits(&mut speaker.words);
    }
    restore_names(input, &mut transcript);
    Ok(Parsed::Transcript(transcript))
}

/// Our comments give the names that a field cannot hold.
fn restore_names(input: &Input, transcript: &mut Transcript) {
    let start = format!("{SPEAKER_COMMENT}{} ", transcript.recording);
    let comments = input
        .lines()
        .filter_map(|(_, line)| line.strip_prefix(&start)?.split_once(' '));
    let names: HashMap<&str, &str> = comments.collect();
    // The kept records know a speaker by the name as one token, so that must stay unique and differ from "<NA>".
    let mut taken: HashSet<String> = transcript.speaker_names().into_iter().collect();
    taken.insert("<NA>".to_owned());
    let mut renamed = Vec::new();
    for speaker in &mut transcript.speakers {
        if let Some((&field, &name)) = names.get_key_value(&*speaker.name)
            && (token(name) == field || taken.insert(token(name)))
        {
            name.clone_into(&mut speaker.name);
            renamed.push([field, name]);
        }
    }
    if !renamed.is_empty() {
        rename_speakers(&mut transcript.rttm_records, &renamed);
    }
}

fn entries<'a>(input: &Input<'a>, report: &mut Report) -> Vec<CommentedRecord<'a>> {
    let mut entries = Vec::new();
    let mut text = None;
    let mut status = None;
    for (place, line) in input.lines() {
        let line = line.trim();
        text = line.strip_prefix(TEXT_COMMENT).or(text);
        status = line.strip_prefix(STATUS_COMMENT).or(status);
        if line.starts_with([';', '#']) {
            continue;
        }
        let mut record = match Record::new(line.split_whitespace().collect()) {
            Ok(record) => record,
            Err(error) => {
                report.problem(place, format_args!("{error}, so the line is left out"));
                continue;
            }
        };
        let is_a_word = record.kind == "LEXEME";
        let fault = record.read_times().err();
        if let Some(fault) = &fault {
            let remedy = if is_a_word {
                "the word's time is estimated"
            } else {
                "the line is left out"
            };
            report.problem(place, format_args!("{fault}, so {remedy}"));
        }
        if is_a_word || fault.is_none() {
            let text = text.take_if(|_| is_a_word);
            entries.push(CommentedRecord {
                record,
                place,
                text,
                status,
                is_damaged: fault.is_some(),
            });
        }
    }
    entries
}

fn speakers(entries: &[CommentedRecord]) -> Result<Vec<Speaker>> {
    let is_tagged = entries
        .iter()
        .any(|entry| matches!(entry.record.kind, "SU" | "EDIT" | "FILLER"));
    let mut speakers: Vec<Speaker> = Vec::new();
    let mut places = HashMap::new();
    for entry in entries.iter().filter(|entry| entry.record.kind == "LEXEME") {
        let record = &entry.record;
        let place = *places.entry(record.speaker()).or_insert(speakers.len());
        if place == speakers.len() {
            limits::SPEAKERS.check(place + 1)?;
            speakers.push(Speaker {
                name: record.speaker().to_owned(),
                channel: channel_number(record.channel(), false),
                pitch_range: None,
                seat: Default::default(),
                words: Vec::new(),
            });
        }
        let words = &mut speakers[place].words;
        let mut word = Word::new(
            entry.text.unwrap_or(record.word()),
            record.start,
            record.end,
        );
        if record.subtype() == "frag"
            && entry.text.is_none()
            && lexeme_subtype(&word.text) != "frag"
        {
            word.text.push('-');
        }
        if is_tagged {
            status::apply(&mut word, entry.status.unwrap_or_default());
        }
        if entry.is_damaged {
            word.start = words.last().map_or(0.0, |last| last.end);
            word.end = word.start;
        }
        if !word.is_estimated() && (entry.is_damaged || record.has_guessed_times()) {
            word.timing = Timing::ESTIMATED;
        }
        words.push(word);
    }
    Ok(speakers)
}

fn apply_records(entries: &[CommentedRecord], transcript: &mut Transcript, report: &mut Report) {
    let has_statuses = entries.iter().any(|entry| entry.status.is_some());
    let mut words_of: HashMap<&str, &mut [Word]> = HashMap::new();
    for speaker in &mut transcript.speakers {
        words_of.insert(&speaker.name, &mut speaker.words);
    }
    for CommentedRecord {
        record,
        place,
        is_damaged,
        ..
    } in entries
    {
        let is_held_whole = match record.kind {
            "SU" | "EDIT" | "FILLER" => {
                let words = words_of
                    .get_mut(record.speaker())
                    .map_or(&mut [][..], |words| words);
                let range = covered(words, record.start..record.end);
                if range.is_empty() {
                    report.problem(
                        place,
                        format_args!(
                            "the {} covers no word of its speaker, and is left out",
                            record.kind
                        ),
                    );
                    continue;
                }
                tag(&mut words[range], record, has_statuses)
            }
            "LEXEME" => {
                let is_implied =
                    record.subtype() == lexeme_subtype(record.word()) || record.subtype() == "frag";
                *is_damaged || (is_implied && record.confidence() == "<NA>")
            }
            kind => kind == "IP",
        };
        if !is_held_whole {
            transcript.rttm_records.push(record.fields.join(" "));
        }
    }
}

/// Returns whether the record's subtype is one that a tag can hold.
fn tag(words: &mut [Word], record: &Record, has_statuses: bool) -> bool {
    let last = words.len() - 1;
    let subtype = record.subtype();
    match record.kind {
        "SU" if subtype.eq_ignore_ascii_case("unannotated") => {
            if !has_statuses {
                for word in words {
                    word.set_by = Sources::all(Source::Unset);
                }
            }
            false
        }
        "SU" => {
            let known = SuType::from_name(subtype);
            let nearest = if subtype == "discourse_response" {
                SuType::Backchannel
            } else {
                SuType::Statement
            };
            words[last].tags.su = known.or(Some(nearest));
            known.is_some()
        }
        "EDIT" => {
            for word in words.iter_mut() {
                word.tags.edit = true;
            }
            words[last].tags.ip = true;
            words[last].tags.edit_type = EditType::from_name(subtype);
            words[last].tags.edit_type.is_some()
        }
        _ => {
            let known = FillerType::from_name(subtype);
            for word in words {
                word.tags.filler = known.or(Some(FillerType::DiscourseMarker));
            }
            known.is_some()
        }
    }
}

/// A filler is no part of an edit, and an edit that ends in one has its IP after its last other word.
fn part_fillers_from_edits(words: &mut [Word]) {
    for word in words.iter_mut().filter(|word| word.tags.filler.is_some()) {
        word.tags.edit = false;
    }
    for index in (1..words.len()).rev() {
        let tags = words[index].tags;
        if !tags.ip || tags.edit {
            continue;
        }
        words[index].tags.copy_layer(Layer::Ip, &Tags::default());
        let before = &mut words[index - 1].tags;
        if before.is_disfluent() && !before.ip {
            before.copy_layer(Layer::Ip, &tags);
        }
    }
}

/// Most IPs follow from edits and fillers. One inside an edit parts two attempts, and any other has no place.
fn place_inner_ips(entries: &[CommentedRecord], transcript: &mut Transcript, report: &mut Report) {
    let hundredths = |time: f64| (time * 100.0).round() as i64;
    let mut edges = HashSet::new();
    for CommentedRecord { record, .. } in entries {
        let time = match record.kind {
            "EDIT" => record.end,
            "FILLER" => record.start,
            _ => continue,
        };
        edges.insert((record.speaker(), hundredths(time)));
    }
    for CommentedRecord { record, place, .. } in
        entries.iter().filter(|entry| entry.record.kind == "IP")
    {
        let is_near =
            |offset: i64| edges.contains(&(record.speaker(), hundredths(record.start) + offset));
        let is_implied = (-1..=1).any(is_near);
        // At a filler's start, only its subtype says that an attempt ends too.
        let may_end_an_attempt = !is_implied || record.subtype().starts_with("edit");
        let is_placed = may_end_an_attempt && end_attempt(record, transcript);
        if !is_implied && !is_placed {
            report.problem(
                place,
                "the IP is in no EDIT and at no FILLER's start, and is left out",
            );
        }
    }
}

/// Puts the IP after the edit word before it, with the type of the whole edit. Returns whether there is such a word.
fn end_attempt(ip: &Record, transcript: &mut Transcript) -> bool {
    let mut speakers = transcript.speakers.iter_mut();
    let Some(speaker) = speakers.find(|speaker| speaker.name == ip.speaker()) else {
        return false;
    };
    let words = &mut speaker.words;
    let Some(index) = covered(words, 0.0..ip.start).next_back() else {
        return false;
    };
    if !words[index].tags.edit || words[index].tags.ip {
        return false;
    }
    let end = words[index..].iter().find(|word| word.tags.ip);
    let edit_type = end.and_then(|word| word.tags.edit_type);
    words[index].tags.ip = true;
    words[index].tags.edit_type = edit_type;
    true
}
