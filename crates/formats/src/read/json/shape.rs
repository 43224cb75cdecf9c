//! Finds the speech in the JSON of an unknown program, by its shape: the longest list of timed texts.

use std::collections::BTreeMap;

use serde_json::Value;

use super::item::Item;
use super::listing::{Listing, Segment, speaker_changes};
use super::pace::Pace;
use super::voices::{Channel, Voice};
use crate::rows::is_word_list;
use crate::text::{is_among, share, word_count};

/// Lists of these have more entries than there are words.
const PARTS_OF_WORDS: &str = "phones phonemes chars characters letters syllables tokens";
/// Only the first entry of these lists counts.
const READINGS: &str = "alternatives nbest hypotheses";
const ENTRIES_LOOKED_AT: usize = 20;

/// All the lists that stand at one path.
#[derive(Default)]
struct Candidate<'a> {
    segments: Vec<Segment<'a>>,
    has_numbers: bool,
    has_ends: bool,
    pace: Pace,
    has_speakers: bool,
    splits_words: bool,
}

impl<'a> Candidate<'a> {
    fn entries(&self) -> impl Iterator<Item = &'a Value> {
        self.segments.iter().flat_map(|segment| segment.words)
    }

    /// Each entry as a segment, whose words are under `key`.
    fn to_segments(&self, key: Option<&str>) -> Listing<'a> {
        Listing::new(self.segments.iter().flat_map(|list| {
            list.words.iter().map(move |entry| Segment {
                voice: list.voice.clone(),
                ..Segment::new(entry, key.map_or(&Value::Null, |key| &entry[key]))
            })
        }))
    }

    fn is_timed(&self) -> bool {
        self.has_numbers && self.pace.is_possible()
    }
}

/// Returns the path too, such as `results[].words`.
pub fn find(root: &Value) -> Option<(String, Listing<'_>)> {
    let mut candidates = BTreeMap::new();
    visit(root, "", &Voice::default(), &mut candidates);
    let (path, _) = candidates.iter().max_by_key(|(_, found)| {
        (
            found.is_timed(),
            !found.splits_words,
            found.entries().count(),
            found.has_ends,
            found.has_speakers,
        )
    })?;
    let (path, best) = candidates.remove_entry(&path.clone())?;

    let texts = best.entries().filter_map(|entry| Item::new(entry).text());
    if best.has_numbers && is_word_list(texts) {
        let mut listing = Listing::new(best.segments);
        // Around the words there may be segments, of which some have a text and no words.
        if let Some((outer_path, key)) = path.rsplit_once("[].")
            && let Some(outer) = candidates.get(outer_path)
            && let segments = outer.to_segments(Some(key))
            && segments.listed_words() == listing.listed_words()
        {
            listing = segments;
        }
        // The speakers may be named only in a list of turns beside the words.
        let turns = candidates
            .values()
            .find(|other| other.is_timed() && other.has_speakers);
        if let Some(turns) = turns.filter(|_| !best.has_speakers) {
            listing.speaker_changes = speaker_changes(turns.entries());
        }
        return Some((path, listing));
    }
    // Where only a few segments list their words, there are more segments than words.
    let inner = candidates.get(&format!("{path}[].words"));
    let key = inner.filter(|words| words.is_timed()).map(|_| "words");
    Some((path, best.to_segments(key)))
}

fn visit<'a>(
    value: &'a Value,
    path: &str,
    voice: &Voice,
    candidates: &mut BTreeMap<String, Candidate<'a>>,
) {
    match value {
        Value::Object(fields)
            if fields
                .values()
                .any(|field| field.is_array() || field.is_object()) =>
        {
            let voice = Voice::of(&Item::new(value)).or(voice);
            for (key, field) in fields
                .iter()
                .filter(|(_, field)| field.is_array() || field.is_object())
            {
                let inner = if path.is_empty() {
                    key.clone()
                } else {
                    format!("{path}.{key}")
                };
                visit(field, &inner, &voice, candidates);
            }
        }
        Value::Array(entries) => {
            consider(value, entries, path, voice, candidates);
            let key = last_key(path);
            let counted = if is_among(READINGS, &key) {
                1
            } else {
                entries.len()
            };
            let inner = format!("{path}[]");
            for (index, entry) in entries.iter().take(counted).enumerate() {
                let mut voice = voice.clone();
                if key == "channels" {
                    voice.channel = Some(Channel::Label((index + 1).to_string()));
                }
                visit(entry, &inner, &voice, candidates);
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
    voice: &Voice,
    candidates: &mut BTreeMap<String, Candidate<'a>>,
) {
    let items: Vec<Item> = entries
        .iter()
        .take(ENTRIES_LOOKED_AT)
        .map(Item::new)
        .collect();
    let has_speakers = items.iter().any(|item| item.speaker().is_some());
    let has_numbers = items.iter().any(|item| item.times().are_known());
    let is_speech =
        share(&items, |item| item.text().is_some()) > 0.5 && !is_among(READINGS, &last_key(path));
    if !is_speech || !(has_numbers || has_speakers || candidates.contains_key(path)) {
        return;
    }
    let candidate = candidates.entry(path.to_owned()).or_default();
    candidate.segments.push(Segment {
        voice: voice.clone(),
        ..Segment::of_words(list)
    });
    for item in entries.iter().map(Item::new) {
        let times = item.times();
        candidate
            .pace
            .add(times.start, times.end, item.text().map_or(0, word_count));
        candidate.has_ends |= times.end.is_some();
    }
    candidate.has_numbers |= has_numbers;
    candidate.has_speakers |= has_speakers || voice.name.is_some();
    candidate.splits_words = is_among(PARTS_OF_WORDS, &last_key(path));
}
