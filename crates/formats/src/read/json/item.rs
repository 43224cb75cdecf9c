//! One word or segment of a recognizer's JSON: its text, times and speaker, under whichever names they stand.

use serde_json::Value;

use crate::clock::{time, to_microsecond};
use crate::text::is_among;
use crate::units::{MILLISECONDS, SECONDS, TICKS};

/// Keys are compared in small letters, without `_` and `-`. The likeliest comes first.
const TEXTS: &str = "punctuatedword displaytext word text content value token alignedword display transcript \
    utterance sentence message msg w";
const STARTS: &str = "start starttime startat ts begin begintime from onset timestart wordstart t0 s st time timestamp";
const ENDS: &str = "end endtime endat endts stop stoptime to timeend wordend t1 e et";
const DURATIONS: &str = "duration dur d";
const SPEAKERS: &str = "speakername speaker speakerid speakerlabel speakertag spk participant role";
const CHANNELS: &str = "channel channellabel channelindex channelid channeltag";
const PROBABILITIES: &str = "probability confidence conf prob p";
/// What services call a speaker whom they do not know.
const NOBODY: &str = "unknown Unknown UNKNOWN UU";

pub struct Item<'a> {
    pub value: &'a Value,
    fields: Vec<(String, &'a Value)>,
}

/// A time is unknown if it is not there. It is in seconds if its key or its spelling gives a unit.
#[derive(Clone, Copy)]
pub struct Times {
    pub start: Option<f64>,
    pub end: Option<f64>,
    /// A time is there, but is no number.
    pub is_damaged: bool,
}

impl<'a> Item<'a> {
    pub fn new(value: &'a Value) -> Self {
        let entries = value.as_object().into_iter().flatten();
        let filled = entries.filter(|(_, value)| !value.is_null());
        let fields = filled
            .map(|(key, value)| (key.to_ascii_lowercase().replace(['_', '-', ' '], ""), value))
            .collect();
        Self { value, fields }
    }

    fn get(&self, key: &str) -> Option<&'a Value> {
        self.fields
            .iter()
            .find(|(name, _)| name == key)
            .map(|(_, value)| *value)
    }

    fn best_alternative(&self) -> Option<Self> {
        self.get("alternatives")?.get(0).map(Self::new)
    }

    pub fn kind(&self) -> &'a str {
        self.get("type").and_then(Value::as_str).unwrap_or_default()
    }

    pub fn text(&self) -> Option<&'a str> {
        // Watson's words are lists: the text, the start and the end.
        if let Some(list) = self.value.as_array() {
            return list.iter().find_map(Value::as_str);
        }
        let own = TEXTS
            .split_ascii_whitespace()
            .find_map(|key| self.get(key)?.as_str());
        // Speechmatics once called a word's text its name.
        let named = || self.get("confidence").and(self.get("name"))?.as_str();
        own.or_else(named)
            .or_else(|| self.best_alternative()?.text())
    }

    pub fn speaker(&self) -> Option<String> {
        let own = SPEAKERS
            .split_ascii_whitespace()
            .find_map(|key| name_in(self.get(key)?));
        own.or_else(|| self.best_alternative()?.speaker())
    }

    /// How sure the recognizer was, if it says so as a probability.
    pub fn probability(&self) -> Option<f64> {
        let number = |value: &Value| value.as_f64().or_else(|| value.as_str()?.parse().ok());
        let own = PROBABILITIES
            .split_ascii_whitespace()
            .find_map(|key| number(self.get(key)?));
        let from_its_log = || Some(self.get("logprob")?.as_f64()?.exp());
        let stated = own
            .or_else(from_its_log)
            .or_else(|| self.best_alternative()?.probability());
        stated.filter(|p| (0.0..=1.0).contains(p))
    }

    pub fn channel(&self) -> Option<String> {
        // Deepgram's live results give the channel, and then the number of channels.
        let label = |value: &Value| name_in(value.get(0).unwrap_or(value));
        CHANNELS
            .split_ascii_whitespace()
            .find_map(|key| label(self.get(key)?))
    }

    pub fn times(&self) -> Times {
        let listed = self.get("timestamp").unwrap_or(self.value).as_array();
        if let Some(list) = listed {
            let mut numbers = list
                .iter()
                .filter(|value| !value.is_string())
                .map(|value| time_in(value, SECONDS));
            return Times::of(
                numbers.next().flatten().map(Some),
                numbers.next().flatten().map(Some),
            );
        }
        if let Some(offsets) = self.get("offsets").filter(|offsets| offsets.is_object()) {
            let time = |key: &str| Some(time_in(offsets.get(key)?, MILLISECONDS));
            return Times::of(time("from"), time("to"));
        }

        let duration = self.time_under(DURATIONS);
        let mut start = self.time_under(STARTS);
        let mut end = self.time_under(ENDS);
        if start.is_some() {
            // Beside a duration, an offset is another kind of start.
            end = end.or_else(|| self.time_under("offset").filter(|_| duration.is_none()));
        } else if duration.is_some() {
            start = self.time_under("offset");
        } else if self
            .get("endoffset")
            .is_some_and(|offset| !offset.is_number())
        {
            // These are Google's times. Gentle's, which are numbers, count letters.
            start = self.time_under("startoffset").or(Some(Some(0.0)));
            end = self.time_under("endoffset");
        }
        if let (None, Some(Some(start)), Some(Some(duration))) = (end, start, duration) {
            end = Some(Some(to_microsecond(start + duration)));
        }
        Times::of(start, end)
    }

    /// The outer `None` says that there is no such key, and the inner that its value is no time.
    fn time_under(&self, stems: &str) -> Option<Option<f64>> {
        for stem in stems.split_ascii_whitespace() {
            for (key, value) in &self.fields {
                if let Some(unit) = key
                    .strip_prefix(stem)
                    .and_then(|suffix| unit_of(stem, suffix))
                {
                    return Some(time_in(value, unit));
                }
            }
        }
        None
    }
}

impl Times {
    pub fn starting_at(start: f64) -> Self {
        Self::of(Some(Some(start)), None)
    }

    fn of(start: Option<Option<f64>>, end: Option<Option<f64>>) -> Self {
        Self {
            start: start.flatten(),
            end: end.flatten(),
            is_damaged: start == Some(None) || end == Some(None),
        }
    }

    pub fn are_known(self) -> bool {
        self.start.or(self.end).is_some()
    }
}

fn unit_of(stem: &str, suffix: &str) -> Option<f64> {
    match suffix {
        "" => Some(SECONDS),
        _ if stem.len() <= 2 => None,
        "s" | "sec" | "secs" | "seconds" | "inseconds" => Some(SECONDS),
        "ms" | "msec" | "millis" | "milliseconds" | "inms" | "inmilliseconds" => Some(MILLISECONDS),
        "ticks" | "inticks" => Some(TICKS),
        _ => None,
    }
}

fn time_in(value: &Value, unit: f64) -> Option<f64> {
    let time = match value {
        Value::Number(number) => number.as_f64()?,
        Value::String(text) => time(text)?,
        // A duration of Google's protocol buffers.
        Value::Object(parts) if parts.keys().all(|key| key == "seconds" || key == "nanos") => {
            let part = |key: &str| {
                parts
                    .get(key)
                    .and_then(|part| time_in(part, SECONDS))
                    .unwrap_or(0.0)
            };
            to_microsecond(part("seconds") + part("nanos") / 1e9)
        }
        _ => return None,
    };
    Some(time / unit)
}

fn name_in(value: &Value) -> Option<String> {
    match value {
        Value::String(name) if !name.trim().is_empty() && !is_among(NOBODY, name) => {
            Some(name.trim().to_owned())
        }
        Value::Number(number) => Some(number.to_string()),
        Value::Object(speaker) => ["name", "id"]
            .iter()
            .find_map(|key| name_in(speaker.get(*key)?)),
        _ => None,
    }
}
