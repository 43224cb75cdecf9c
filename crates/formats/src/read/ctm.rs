//! NIST's CTM: `recording channel start duration word [confidence [type speaker]]`.

use anyhow::Result;

use crate::clock::{end_after, number};
use crate::limits;
use crate::markup::Notation;
use crate::nist::{channel_number, untagged};
use crate::parsed::{Certainty, Input, Parsed, Place, Reader, Speech};
use crate::report::Report;
use crate::rows::{TimedText, turns_of_words};
use crate::text::quoted;
use crate::units::{SECONDS, to_seconds};

pub const READER: Reader = Reader {
    name: "CTM",
    extensions: &["ctm"],
    probe,
    read,
};

fn has_times(fields: &[&str]) -> bool {
    fields.len() >= 5
        && (fields[2] == "*" || fields[2..4].iter().all(|field| number(field).is_some()))
}

fn is_confidence(field: &str) -> bool {
    number(field).is_some() || ["NA", "<NA>", "-", "nan"].contains(&field)
}

fn probe(input: &Input) -> Certainty {
    let fits = |fields: &[&str]| {
        let has_one_word = fields.get(5).is_none_or(|field| is_confidence(field));
        has_times(fields)
            && !fields[0].ends_with(':')
            && has_one_word
            && (number(fields[4]).is_none() || input.extension == "ctm")
    };
    if !input.most_records(fits) {
        return Certainty::No;
    }
    // A table of starts and ends has the same shape.
    let has_an_end = |fields: &[&str]| fits(fields) && number(fields[3]) > number(fields[2]);
    match input.extension != "ctm" && input.text.contains('\t') && input.most_records(has_an_end) {
        true => Certainty::Possible,
        false => Certainty::Likely,
    }
}

/// Gecko writes `Speaker_00012_audio` for the recording.
fn gecko_speaker(recording: &str) -> Option<&str> {
    let (speaker, segment) = recording.strip_suffix("_audio")?.rsplit_once('_')?;
    segment
        .bytes()
        .all(|byte| byte.is_ascii_digit())
        .then_some(speaker)
}

fn read(input: &Input, report: &mut Report) -> Result<Parsed> {
    let mut records = Vec::new();
    for (index, (place, fields)) in input.records().enumerate() {
        let has_a_number = fields
            .iter()
            .skip(2)
            .take(2)
            .any(|field| *field == "*" || number(field).is_some());
        if fields.len() >= 5 && has_a_number {
            records.push((place, fields));
        } else if index == 0 && !has_a_number {
            report.left_out(format!("{place}, which is a title or a header"));
        } else {
            report.problem(place, "a CTM line needs a recording, channel, start, duration and word; this one is left out");
        }
    }
    let is_geckos = records
        .iter()
        .all(|(_, fields)| gecko_speaker(fields[0]).is_some());
    let mut speech = Speech {
        is_unordered: true,
        ..Speech::default()
    }
    .in_notation(Notation::WordList);
    if !is_geckos {
        let recording = input
            .choices
            .recording(records.iter().map(|(_, fields)| fields[0]))?;
        records.retain(|(_, fields)| fields[0] == recording);
        recording.clone_into(&mut speech.recording);
    }

    limits::ROWS.check(records.len())?;

    let counts_from_zero = records.iter().any(|(_, fields)| fields[1] == "0");
    let mut rows = Vec::new();
    let mut is_later_alternative = false;
    for (place, fields) in &records {
        match fields[4].to_ascii_uppercase().as_str() {
            "<ALT_BEGIN>" | "<ALT_END>" => is_later_alternative = false,
            "<ALT>" => is_later_alternative = true,
            // Kaldi and Sphinx write the silences too.
            "<EPS>" | "<SIL>" | "!SIL" | "<S>" | "</S>" => {}
            _ if is_later_alternative || (fields[2] == "*" && fields[4] == "@") => {}
            _ => rows.push(row(fields, *place, is_geckos, report)),
        }
        if let (Some(row), Some(channel)) =
            (rows.last(), channel_number(fields[1], counts_from_zero))
            && row.piece.place == *place
            && !is_geckos
            && !speech.channels.contains_key(&row.speaker)
        {
            speech.channels.insert(row.speaker.clone(), channel);
        }
    }
    speech.turns = turns_of_words(rows);
    speech.turns.sort_by(|a, b| a.speaker.cmp(&b.speaker));
    to_seconds(&mut speech.turns, SECONDS, input.choices, report);
    Ok(Parsed::Turns(speech))
}

fn row(fields: &[&str], place: Place, is_geckos: bool, report: &mut Report) -> TimedText {
    let named = fields
        .get(7)
        .copied()
        .filter(|name| !name.eq_ignore_ascii_case("<na>") && *name != "unknown");
    let has_one_word = fields.get(5).is_none_or(|field| is_confidence(field));
    let speaker = match gecko_speaker(fields[0]) {
        Some(name) if is_geckos => name,
        _ => named.filter(|_| has_one_word).unwrap_or(fields[1]),
    };
    let mut row = TimedText::new(speaker, &untagged(fields[4]), None, None, place);
    let word = &mut row.piece.word;
    if has_one_word {
        word.recognizer_score = fields.get(5).and_then(|field| number(field));
    } else {
        let further = fields[5..].iter().take_while(|field| !is_confidence(field));
        word.text = fields[4..5 + further.count()].join(" ");
        report.problem(
            place,
            format_args!(
                "a CTM line holds one word; {} was read as one",
                quoted(&word.text)
            ),
        );
    }
    row.piece.start = number(fields[2]);
    row.piece.end = end_after(row.piece.start, number(fields[3]));
    if row.piece.end.is_none() && fields[2] != "*" {
        let times = quoted(&fields[2..4].join(" "));
        report.problem(
            place,
            format_args!(
                "{times} is no start and duration, so the time of {} is estimated",
                quoted(&word.text)
            ),
        );
    }
    row
}
