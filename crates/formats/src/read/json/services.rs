//! Where each known recognizer keeps its words.

use serde_json::Value;

use super::item::Item;
use super::listing::{Listing, Segment, SpeakerChange, list, speaker_changes};
use super::tokens;
use super::voices::Voice;
use crate::units::{MILLISECONDS, SECONDS, TICKS};

pub struct Service {
    pub name: &'static str,
    /// How many of the service's units of time make a second.
    pub unit: f64,
    /// Gives nothing if the file is not this service's.
    pub find: fn(&Value) -> Option<Listing<'_>>,
}

const fn service(
    name: &'static str,
    unit: f64,
    find: fn(&Value) -> Option<Listing<'_>>,
) -> Service {
    Service { name, unit, find }
}

pub static SERVICES: [Service; 18] = [
    service("Amazon Transcribe", SECONDS, amazon),
    service("Deepgram", SECONDS, deepgram),
    service("Deepgram", SECONDS, deepgram_live),
    service("Speechmatics", SECONDS, speechmatics),
    service("Speechmatics", SECONDS, early_speechmatics),
    service("IBM Watson", SECONDS, watson),
    service("Google", SECONDS, google),
    service("Azure", SECONDS, azure_batch),
    service("Azure", SECONDS, azure_fast),
    service("Azure", TICKS, azure_live),
    service("Rev AI", SECONDS, rev),
    service("Gecko or Vosk", SECONDS, gecko),
    service("AssemblyAI", MILLISECONDS, assembly),
    service("ElevenLabs", SECONDS, eleven_labs),
    service("Gentle", SECONDS, gentle),
    service("Vosk", SECONDS, vosk),
    service("Whisper", SECONDS, whisper),
    service("Soniox or sherpa-onnx", SECONDS, text_with_tokens),
];

fn has(value: &Value, key: &str) -> bool {
    value.get(key).is_some()
}

/// The entries of a list, if any has this key.
fn entries_with<'a>(value: &'a Value, key: &str) -> Option<&'a [Value]> {
    let entries = list(value);
    entries
        .iter()
        .any(|entry| has(entry, key))
        .then_some(entries)
}

/// A live recognizer prints one result after another.
fn results_with<'a>(root: &'a Value, key: &str) -> Option<&'a [Value]> {
    match has(root, key) {
        true => Some(std::slice::from_ref(root)),
        false => entries_with(root, key),
    }
}

/// A segment for each entry, whose words are under `key`.
fn each_with_words<'a>(entries: &'a [Value], key: &str) -> Listing<'a> {
    Listing::new(entries.iter().map(|entry| Segment::new(entry, &entry[key])))
}

fn number_in(value: &Value) -> Option<usize> {
    value
        .as_u64()
        .filter(|&number| number < 1000)
        .map(|number| number as usize)
}

fn amazon(root: &Value) -> Option<Listing<'_>> {
    let results = &root["results"];
    entries_with(&results["items"], "alternatives")?;
    if let Some(channels) = entries_with(&results["channel_labels"]["channels"], "items") {
        let mut listing = each_with_words(channels, "items");
        for (index, segment) in listing.segments.iter_mut().enumerate() {
            segment.voice = Voice::on_channel(Some(index));
        }
        return Some(listing);
    }
    let mut listing = Listing::new([Segment::of_words(&results["items"])]);
    listing.speaker_changes = speaker_changes(list(&results["speaker_labels"]["segments"]));
    Some(listing)
}

fn deepgram(root: &Value) -> Option<Listing<'_>> {
    let mut listing = Listing::default();
    for (index, channel) in entries_with(&root["results"]["channels"], "alternatives")?
        .iter()
        .enumerate()
    {
        let best = &channel["alternatives"][0];
        listing.segments.push(Segment {
            voice: Voice::on_channel(Some(index)),
            ..Segment::new(best, &best["words"])
        });
    }
    Some(listing)
}

fn deepgram_live(root: &Value) -> Option<Listing<'_>> {
    // Until a stretch is final, each result has its words again.
    let results = results_with(root, "is_final")?;
    let finals = results.iter().filter(|result| result["is_final"] == true);
    let segments = finals.filter_map(|result| {
        let best = result["channel"]["alternatives"].get(0)?;
        Some(Segment {
            voice: Voice::on_channel(number_in(&result["channel_index"][0])),
            ..Segment::new(best, &best["words"])
        })
    });
    Some(Listing::new(segments)).filter(|listing| !listing.segments.is_empty())
}

fn speechmatics(root: &Value) -> Option<Listing<'_>> {
    let results = &root["results"];
    has(&results[0]["alternatives"][0], "content")
        .then(|| Listing::new([Segment::of_words(results)]))
}

fn early_speechmatics(root: &Value) -> Option<Listing<'_>> {
    entries_with(&root["words"], "name").filter(|_| has(root, "job"))?;
    let mut listing = Listing::new([Segment::of_words(&root["words"])]);
    for turn in list(&root["speakers"]) {
        let speaker = turn["name"].as_str()?.to_owned();
        let start = Item::new(turn).times().start;
        listing
            .speaker_changes
            .extend(start.map(|start| SpeakerChange { start, speaker }));
    }
    Some(listing)
}

fn watson(root: &Value) -> Option<Listing<'_>> {
    let bests = list(&root["results"])
        .iter()
        .map(|result| &result["alternatives"][0]);
    if !bests.clone().any(|best| has(best, "timestamps")) {
        return None;
    }
    let mut listing = Listing::new(bests.map(|best| Segment::new(best, &best["timestamps"])));
    listing.speaker_changes = speaker_changes(list(&root["speaker_labels"]));
    Some(listing)
}

fn google(root: &Value) -> Option<Listing<'_>> {
    let response = root.get("response").unwrap_or(root);
    let mut listing = Listing::default();
    for result in entries_with(&response["results"], "alternatives")? {
        let best = &result["alternatives"][0];
        let tag = number_in(&result["channelTag"]).or(number_in(&result["channel_tag"]));
        let channel = tag.and_then(|tag| tag.checked_sub(1));
        listing.segments.push(Segment {
            voice: Voice::on_channel(channel),
            ..Segment::new(best, &best["words"])
        });
    }
    // With speakers, the last result has all the words again.
    let start_of = |segment: &Segment| Item::new(segment.words.first()?).times().start;
    if let [earlier @ .., last] = &listing.segments[..]
        && last
            .words
            .first()
            .is_some_and(|word| Item::new(word).speaker().is_some())
        && let Some(start) = start_of(last)
        && earlier.iter().find_map(start_of) == Some(start)
    {
        let repeated = earlier.len();
        listing.segments.drain(..repeated);
    }
    Some(listing)
}

fn azure_batch(root: &Value) -> Option<Listing<'_>> {
    let mut listing = Listing::default();
    for phrase in entries_with(&root["recognizedPhrases"], "nBest")? {
        let best = &phrase["nBest"][0];
        let words = best.get("displayWords").unwrap_or(&best["words"]);
        listing.segments.push(Segment {
            voice: Voice::on_channel(number_in(&phrase["channel"])),
            text: best["display"].as_str(),
            ..Segment::new(phrase, words)
        });
    }
    Some(listing)
}

fn azure_fast(root: &Value) -> Option<Listing<'_>> {
    let mut listing = each_with_words(
        entries_with(&root["phrases"], "offsetMilliseconds")?,
        "words",
    );
    for segment in &mut listing.segments {
        segment.voice = Voice::on_channel(number_in(&segment.head["channel"]));
    }
    Some(listing)
}

fn azure_live(root: &Value) -> Option<Listing<'_>> {
    let mut listing = Listing::default();
    for result in results_with(root, "RecognitionStatus")? {
        let best = &result["NBest"][0];
        listing.segments.push(Segment {
            text: best["Display"].as_str(),
            ..Segment::new(result, &best["Words"])
        });
    }
    Some(listing)
}

fn rev(root: &Value) -> Option<Listing<'_>> {
    Some(each_with_words(
        entries_with(&root["monologues"], "elements")?,
        "elements",
    ))
}

fn gecko(root: &Value) -> Option<Listing<'_>> {
    Some(each_with_words(
        entries_with(&root["monologues"], "terms")?,
        "terms",
    ))
}

fn assembly(root: &Value) -> Option<Listing<'_>> {
    if !["acoustic_model", "audio_url", "speech_model"]
        .iter()
        .any(|key| has(root, key))
    {
        return None;
    }
    if let Some(utterances) = entries_with(&root["utterances"], "words") {
        return Some(each_with_words(utterances, "words"));
    }
    entries_with(&root["words"], "text").map(|_| Listing::new([Segment::of_words(&root["words"])]))
}

fn eleven_labs(root: &Value) -> Option<Listing<'_>> {
    let words = &root["words"];
    (has(root, "language_code") && has(&words[0], "type"))
        .then(|| Listing::new([Segment::of_words(words)]))
}

fn gentle(root: &Value) -> Option<Listing<'_>> {
    let words = [&root["words"], &root["tokens"]]
        .into_iter()
        .find(|words| has(&words[0], "case") || has(&words[0], "alignedWord"))?;
    let mut listing = Listing::new([Segment::of_words(words)]);
    listing.script = root["transcript"]
        .as_str()
        .unwrap_or_default()
        .chars()
        .collect();
    Some(listing)
}

fn vosk(root: &Value) -> Option<Listing<'_>> {
    let results = results_with(root, "result")?;
    results
        .iter()
        .any(|result| has(&result["result"][0], "word"))
        .then(|| each_with_words(results, "result"))
}

/// Also WhisperX, whisper.cpp, faster-whisper, OpenAI's service and the `transformers` pipeline.
fn whisper(root: &Value) -> Option<Listing<'_>> {
    let is_a_segment = |entry: &Value| {
        (has(entry, "text") || has(entry, "words"))
            && ["start", "offsets", "timestamp"]
                .iter()
                .any(|key| has(entry, key))
    };
    let lists = ["segments", "transcription", "chunks"].map(|key| list(&root[key]));
    let segments = lists
        .into_iter()
        .find(|entries| entries.iter().any(is_a_segment))
        .unwrap_or_default();
    // OpenAI's service lists the timed words beside the segments.
    let has_own_words = segments
        .iter()
        .any(|segment| has(segment, "words") || has(segment, "speaker"));
    if !has_own_words
        && has(root, "text")
        && has(&root["words"][0], "word")
        && has(&root["words"][0], "start")
    {
        return Some(Listing::new([Segment::of_words(&root["words"])]));
    }
    (!segments.is_empty()).then(|| each_with_words(segments, "words"))
}

/// One text for the whole recording, with a list of timed tokens.
fn text_with_tokens(root: &Value) -> Option<Listing<'_>> {
    let text = root["text"].as_str()?;
    let is_a_segment = Item::new(root).times().are_known();
    let tokens = tokens::of(root);
    (!is_a_segment && !tokens.is_empty() && tokens::words(text, &tokens).is_some())
        .then(|| Listing::new([Segment::new(root, &Value::Null)]))
}
