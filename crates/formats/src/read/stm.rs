//! NIST's STM: `recording channel speaker start end [<label>] words`.

use anyhow::Result;

use crate::clock::number;
use crate::limits;
use crate::nist::{channel_number, untagged};
use crate::parsed::{Certainty, Input, Parsed, Reader, Speech, Turn};
use crate::report::Report;

pub const READER: Reader = Reader {
    name: "STM",
    extensions: &["stm"],
    probe,
    read,
};

fn probe(input: &Input) -> Certainty {
    let fits = |fields: &[&str]| match fields {
        [recording, channel, _, start, end, ..] => {
            !recording.ends_with(':')
                && channel.len() <= 8
                && number(start).is_some()
                && number(start) <= number(end)
        }
        _ => false,
    };
    Certainty::Likely.when(input.most_records(fits))
}

fn read(input: &Input, report: &mut Report) -> Result<Parsed> {
    let mut records = Vec::new();
    for (place, fields) in input.records() {
        if fields.len() >= 5 && fields[3..5].iter().any(|field| number(field).is_some()) {
            records.push((place, fields));
        } else {
            report.problem(place, "an STM line needs a recording, channel, speaker, start and end; this one is left out");
        }
    }
    let recording = input
        .choices
        .recording(records.iter().map(|(_, fields)| fields[0]))?;
    records.retain(|(_, fields)| fields[0] == recording);
    limits::ROWS.check(records.len())?;
    let counts_from_zero = records.iter().any(|(_, fields)| fields[1] == "0");

    let mut speech = Speech {
        recording: recording.to_owned(),
        ..Speech::default()
    };
    for (place, fields) in records {
        let start = number(fields[3]);
        let end = number(fields[4]);
        if start.is_none() || end.is_none() {
            report.problem(place, "one of its times is no number, so it is estimated");
        }
        let has_a_label = fields
            .get(5)
            .is_some_and(|field| field.starts_with('<') && field.ends_with('>'));
        let said = &fields[5 + usize::from(has_a_label)..];
        let count = |sign: &str| said.iter().filter(|field| **field == sign).count();
        let text = if count("{") == count("}") {
            spoken(said)
        } else {
            report.problem(
                place,
                "a { has no partner, so all the alternatives are read",
            );
            let without_signs: Vec<&str> = said
                .iter()
                .copied()
                .filter(|field| !["{", "/", "}"].contains(field))
                .collect();
            spoken(&without_signs)
        };
        if let Some(channel) = channel_number(fields[1], counts_from_zero) {
            speech
                .channels
                .entry(fields[2].to_owned())
                .or_insert(channel);
        }
        speech
            .turns
            .push(Turn::saying(fields[2], &text, place).during(start, end));
    }
    Ok(Parsed::Turns(speech))
}

/// Of the alternatives `{ a / b }` the first is kept, and `@` is no word.
fn spoken(fields: &[&str]) -> String {
    let mut words = Vec::new();
    let mut depth = 0_usize;
    // The depth at which the first alternative has ended.
    let mut skipping_at = None;
    for &field in fields {
        match field {
            "{" => depth += 1,
            "/" if depth > 0 => skipping_at = skipping_at.or(Some(depth)),
            "}" => {
                skipping_at = skipping_at.filter(|&at| at < depth);
                depth = depth.saturating_sub(1);
            }
            "@" => {}
            _ if skipping_at.is_some()
                || field.eq_ignore_ascii_case("ignore_time_segment_in_scoring") => {}
            _ => {
                // A word in parentheses was said; scoring may skip it.
                let optional = field
                    .strip_prefix('(')
                    .and_then(|rest| rest.strip_suffix(')'));
                words.push(untagged(optional.unwrap_or(field)));
            }
        }
    }
    words.join(" ")
}
