//! Finds the speech in the JSON of an unknown program, by its shape: the longest list of timed texts.

use std::collections::BTreeMap;

use serde_json::Value;

use super::item::Item;
use super::listing::{Listing, Segment};
use crate::rows::is_word_list;
use crate::text::{is_among, share};

/// Lists of these have more entries than there are words.
const PARTS_OF_WORDS: &str = "phones phonemes chars characters letters syllables tokens";
/// Only the first entry of these lists counts.
const READINGS: &str = "alternatives nbest hypotheses";
const ENTRIES_LOOKED_AT: usize = 20;

/// All the lists that stand at one path.
#[derive(Default)]
struct Candidate<'a> {
    segments: Vec<Segment<'a>>,
    is_timed: bool,
    has_speakers: bool,
    splits_words: bool,
}

/// Returns the path too, such as `results[].words`.
pub fn find(root: &Value) -> Option<(String, Listing<'_>)> {
    let mut candidates = BTreeMap::new();
    visit(root, "", None, &mut candidates);
    let entries = |candidate: &Candidate| {
        candidate
            .segments
            .iter()
            .map(|segment| segment.words.len())
            .sum::<usize>()
    };
    let (path, best) = candidates.into_iter().max_by_key(|(_, found)| {
        (
            found.is_timed,
            !found.splits_words,
            entries(found),
            found.has_speakers,
        )
    })?;

    let texts = best
        .segments
        .iter()
        .flat_map(|segment| segment.words)
        .filter_map(|entry| Item::new(entry).text());
    if best.is_timed && is_word_list(texts) {
        return Some((path, Listing::new(best.segments)));
    }
    let mut listing = Listing::default();
    for found in best.segments {
        for entry in found.words {
            listing.segments.push(Segment {
                speaker: found.speaker.clone(),
                ..Segment::new(entry, &Value::Null)
            });
        }
    }
    Some((path, listing))
}

fn visit<'a>(
    value: &'a Value,
    path: &str,
    speaker: Option<&str>,
    candidates: &mut BTreeMap<String, Candidate<'a>>,
) {
    match value {
        Value::Object(fields)
            if fields
                .values()
                .any(|field| field.is_array() || field.is_object()) =>
        {
            let own = Item::new(value).speaker();
            for (key, field) in fields
                .iter()
                .filter(|(_, field)| field.is_array() || field.is_object())
            {
                let inner = if path.is_empty() {
                    key.clone()
                } else {
                    format!("{path}.{key}")
                };
                visit(field, &inner, own.as_deref().or(speaker), candidates);
            }
        }
        Value::Array(entries) => {
            consider(value, entries, path, speaker, candidates);
            let counted = if is_among(READINGS, &last_key(path)) {
                1
            } else {
                entries.len()
            };
            let inner = format!("{path}[]");
            for entry in entries.iter().take(counted) {
                visit(entry, &inner, speaker, candidates);
            }
        }
        _ => {}
    }
}

fn last_key(path: &str) -> String {
    path.rsplit('.').next().unwrap_or(path).to_lowercase()
}

fn consider<'a>(
    list: &'a Value,
    entries: &[Value],
    path: &str,
    speaker: Option<&str>,
    candidates: &mut BTreeMap<String, Candidate<'a>>,
) {
    let items: Vec<Item> = entries
        .iter()
        .take(ENTRIES_LOOKED_AT)
        .map(Item::new)
        .collect();
    let has_speakers = items.iter().any(|item| item.speaker().is_some());
    let is_timed = items.iter().any(|item| item.times().are_known());
    let is_speech =
        share(&items, |item| item.text().is_some()) > 0.5 && !is_among(READINGS, &last_key(path));
    if !is_speech || !(is_timed || has_speakers || candidates.contains_key(path)) {
        return;
    }
    let candidate = candidates.entry(path.to_owned()).or_default();
    candidate.segments.push(Segment {
        speaker: speaker.map(str::to_owned),
        ..Segment::of_words(list)
    });
    candidate.is_timed |= is_timed;
    candidate.has_speakers |= has_speakers || speaker.is_some();
    candidate.splits_words = is_among(PARTS_OF_WORDS, &last_key(path));
}
