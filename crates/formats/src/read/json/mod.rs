//! The JSON of recognizers and aligners.

mod builder;
mod item;
mod listing;
mod pace;
mod services;
mod shape;
mod tokens;
mod voices;
mod wrappers;

use std::borrow::Cow;

use anyhow::{Context, Result};
use juncture_transcript::Language;
use serde_json::Value;

use self::listing::Listing;
use self::wrappers::Found;
use crate::choices::{Choices, listed};
use crate::names::take_from_text;
use crate::parsed::{Certainty, Input, Parsed, Place, Reader, Speech};
use crate::report::Report;
use crate::text::quoted;
use crate::units::{SECONDS, time_unit_name, to_seconds};
use crate::{limits, project};

pub const READER: Reader = Reader {
    name: "Recognizer's JSON",
    extensions: &["json", "jsonl"],
    probe,
    read,
};

const LANGUAGE_KEYS: [&str; 5] = [
    "detected_language",
    "language",
    "language_code",
    "languageCode",
    "locale",
];
const LANGUAGE_DEPTH: usize = 3;

fn probe(input: &Input) -> Certainty {
    if input.text.is_empty() {
        return Certainty::Sure.when(is_whisper_cpp(input.bytes));
    }
    if (project::READER.probe)(input) == Certainty::Sure {
        return Certainty::No;
    }
    let text = input.text.trim_start();
    let inside = text.trim_start_matches(|c: char| c == '[' || c == '{' || c.is_whitespace());
    let opening = &text[..text.len() - inside.len()];
    let after_a_key = inside
        .strip_prefix('"')
        .and_then(|rest| rest.split_once('"'))
        .map(|(_, rest)| rest.trim_start());
    let goes_on = |mark: char| after_a_key.is_some_and(|rest| rest.starts_with(mark));
    Certainty::Sure
        .when((opening.contains('{') && goes_on(':')) || (opening.starts_with('[') && goes_on(',')))
}

/// Its files are taken as bytes. They are always UTF-8, but a token may hold half a letter, which would make the
/// whole file pass for another encoding.
fn is_whisper_cpp(bytes: &[u8]) -> bool {
    const HEAD_BYTES: usize = 4096;
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(HEAD_BYTES)]);
    head.starts_with('{') && head.contains("\"transcription\"") && head.contains("\"offsets\"")
}

fn read(input: &Input, report: &mut Report) -> Result<Parsed> {
    let text = match input.text {
        "" => String::from_utf8_lossy(input.bytes),
        decoded => decoded.into(),
    };
    limits::check_json(&text)?;
    let root = parse(&without_nans(&text), report)?;

    report.language = language_in(&root, LANGUAGE_DEPTH);
    let mut known = wrappers::find(&root);
    let mut speech = match known.pop() {
        Some(found) => match words_beside(&found, &root) {
            Some((path, words)) => read_by_shape(&path, words, input.choices, report),
            None => read_known(&found, &known, input.choices, report),
        },
        None => {
            let (path, listing) = shape::find(&root).with_context(|| no_words_in(&root))?;
            read_by_shape(&path, listing, input.choices, report)
        }
    };
    pace::drop_impossible_times(&mut speech.turns, report);
    if speech.turns.iter().all(|turn| turn.pieces.len() <= 1) {
        take_from_text(&mut speech.turns);
    }
    Ok(Parsed::Turns(speech))
}

/// The language that a result names near its top. A list is known by its first item.
fn language_in(value: &Value, depth: usize) -> Option<Language> {
    match value {
        Value::Object(fields) if depth > 0 => {
            let named = LANGUAGE_KEYS
                .iter()
                .find_map(|&key| Language::named(fields.get(key)?.as_str()?));
            named.or_else(|| {
                fields
                    .values()
                    .find_map(|inner| language_in(inner, depth - 1))
            })
        }
        Value::Array(items) => language_in(items.first()?, depth),
        _ => None,
    }
}

/// A result that times only its segments may have their words in a list of another name.
fn words_beside<'a>(found: &Found, root: &'a Value) -> Option<(String, Listing<'a>)> {
    if found.listings.iter().any(Listing::has_words) {
        return None;
    }
    let segments: usize = found
        .listings
        .iter()
        .map(|listing| listing.segments.len())
        .sum();
    let letters: usize = found.listings.iter().map(Listing::letters).sum();
    shape::find(root)
        .filter(|(_, listing)| listing.listed_words() > segments && listing.letters() >= letters)
}

fn read_known(found: &Found, others: &[Found], choices: &Choices, report: &mut Report) -> Speech {
    report.name_variant(found.service.name);
    if !others.is_empty() {
        let paths = Vec::from_iter(others.iter().map(|other| &other.path));
        let (read, unread) = (quoted(&found.path), listed(&paths));
        report.guess(format!("the file holds several transcripts; {read} was read, since it is the longest, and not {unread}"));
    }
    if found.listings.len() > 1 {
        let (count, path) = (found.listings.len(), quoted(&found.path));
        report.guess(format!(
            "the {count} results in {path} were taken for parts of one recording"
        ));
    }
    let mut speech = builder::speech(&found.listings, report);
    to_seconds(&mut speech.turns, found.service.unit, choices, report);
    speech
}

fn read_by_shape(path: &str, listing: Listing, choices: &Choices, report: &mut Report) -> Speech {
    let mut speech = builder::speech(&[listing], report);
    to_seconds(&mut speech.turns, SECONDS, choices, report);
    let list = if path.is_empty() {
        "the outermost list".to_owned()
    } else {
        format!("the list {path}")
    };
    let unit = report
        .time_unit
        .map(|unit| format!(", and its bare numbers for {}", time_unit_name(unit)));
    report.guess(format!(
        "no known program wrote this JSON; {list} was taken for the speech{}",
        unit.unwrap_or_default()
    ));
    speech
}

fn no_words_in(root: &Value) -> String {
    let keys = root
        .as_object()
        .into_iter()
        .flat_map(|fields| fields.keys());
    let keys: Vec<String> = keys.take(8).map(|key| quoted(key)).collect();
    let found = if keys.is_empty() {
        String::new()
    } else {
        format!(" (it has {})", keys.join(", "))
    };
    format!(
        "this JSON holds no list of timed words or segments{found}; have the recognizer write word times"
    )
}

/// Several values in a row, as Vosk and JSON Lines have them, become one list.
fn parse(text: &str, report: &mut Report) -> Result<Value> {
    let mut values = Vec::new();
    let mut rest = text;
    let mut lines_passed = 0;
    loop {
        let mut stream = serde_json::Deserializer::from_str(rest).into_iter::<Value>();
        let error = stream.find_map(|value| value.map(|value| values.push(value)).err());
        let Some(error) = error else { break };
        if values.is_empty() {
            return Err(error).context("the JSON is damaged");
        }
        // The next value starts on a line of its own.
        let broken = rest[stream.byte_offset()..].trim_start();
        let line = lines_passed + rest[..rest.len() - broken.len()].matches('\n').count();
        report.problem(
            Place::Line(line + 1),
            "the JSON that starts here is damaged, and is left out",
        );
        let Some(next) = broken.find("\n{") else {
            break;
        };
        lines_passed = line + broken[..next].matches('\n').count();
        rest = &broken[next..];
    }
    Ok(if values.len() == 1 {
        values.remove(0)
    } else {
        Value::Array(values)
    })
}

/// Python writes an unknown number as `NaN`, which is not JSON. WhisperX does so for words that it cannot place.
fn without_nans(text: &str) -> Cow<'_, str> {
    const NON_NUMBERS: [&str; 3] = ["NaN", "Infinity", "-Infinity"];
    if !NON_NUMBERS.iter().any(|word| text.contains(word)) {
        return text.into();
    }
    let mut mended = String::with_capacity(text.len());
    let mut rest = text;
    let mut is_in_a_string = false;
    while let Some(first) = rest.chars().next() {
        if !is_in_a_string
            && let Some(after) = NON_NUMBERS.iter().find_map(|word| rest.strip_prefix(word))
        {
            mended += "null";
            rest = after;
            continue;
        }
        is_in_a_string ^= first == '"';
        let is_an_escape = rest.starts_with("\\\"") || rest.starts_with("\\\\");
        let (taken, after) = rest.split_at(if is_an_escape { 2 } else { first.len_utf8() });
        mended += taken;
        rest = after;
    }
    mended.into()
}
