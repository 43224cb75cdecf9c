//! What tier and RTTM files have no place for: which tags are a machine's, which times are guessed, which words are
//! in doubt, and where a repair ends.

use juncture_transcript::{Layer, Named, Source, Sources, Timing, Transcript, Word};

use super::stated_timing::{self, TrueEdges};

const TIMING: &str = "timing:";
const PROBABILITY: &str = "p_word:";
const REPAIR_WORDS: &str = "repair_words:";
const PARTNER: &str = "partner:";

/// Describes the words of one transcript.
#[derive(Clone, Copy)]
pub struct Statuses {
    names_timing: bool,
}

impl Statuses {
    pub fn of(transcript: &Transcript) -> Self {
        Self {
            names_timing: stated_timing::must_be_named(transcript, TrueEdges::Lost),
        }
    }

    /// Such as `machine:ip+su unset:edit estimated`. It is empty for a timed word with a person's tags.
    pub fn describe(self, word: &Word) -> String {
        let mut parts = Vec::new();
        for (name, source) in [("machine", Source::Machine), ("unset", Source::Unset)] {
            let layers = Layer::ALL
                .iter()
                .filter(|&&layer| word.set_by[layer] == source);
            let names: Vec<&str> = layers.map(|layer| layer.name()).collect();
            if !names.is_empty() {
                parts.push(format!("{name}:{}", names.join("+")));
            }
        }
        if word.is_estimated() {
            parts.push("estimated".to_owned());
        }
        if self.names_timing && word.timing != Timing::Given {
            parts.push(format!("{TIMING}{}", stated_timing::name(word.timing)));
        }
        // Only the doubts are kept, since a number on every word would bury the rest.
        if let Some(probability) = word
            .recognizer_probability()
            .filter(|_| word.is_doubtful_word())
        {
            parts.push(format!("{PROBABILITY}{:.3}", probability.max(0.001)));
        }
        for (name, count) in [
            (REPAIR_WORDS, word.tags.repair_words),
            (PARTNER, word.tags.partner),
        ] {
            parts.extend(count.map(|count| format!("{name}{count}")));
        }
        parts.join(" ")
    }
}

pub fn names_timing(status: &str) -> bool {
    status.contains(TIMING)
}

pub fn apply(word: &mut Word, status: &str) {
    word.set_by = Sources::all(Source::File);
    for part in status.split_whitespace() {
        if let Some(timing) = part.strip_prefix(TIMING).and_then(stated_timing::named) {
            word.timing = timing;
        } else if let Some(probability) = part.strip_prefix(PROBABILITY) {
            word.recognizer_score = crate::clock::number(probability);
        } else if let Some(count) = part.strip_prefix(REPAIR_WORDS) {
            word.tags.repair_words = count.parse().ok();
        } else if let Some(count) = part.strip_prefix(PARTNER) {
            word.tags.partner = count.parse().ok();
        } else if part == "estimated" && !word.is_estimated() {
            word.timing = Timing::ESTIMATED;
        }
        let (name, layers) = part.split_once(':').unwrap_or((part, ""));
        let source = match name {
            "machine" => Source::Machine,
            _ => Source::Unset,
        };
        for layer in layers.split('+').filter_map(Layer::from_name) {
            word.set_by[layer] = source;
        }
    }
}
