//! What tier and RTTM files have no place for: which tags are a machine's, and which times are guessed.

use juncture_transcript::{Layer, Named, Source, Sources, Timing, Transcript, Word};

use super::stated_timing::{self, TrueEdges};

const TIMING: &str = "timing:";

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
