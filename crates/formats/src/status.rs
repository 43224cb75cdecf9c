//! What tier and RTTM files have no place for: which tags are a machine's, and which times are guessed.

use juncture_transcript::{Layer, Named, Source, Sources, Word};

/// Such as `machine:ip+su unset:edit estimated`. Empty for a timed word with a person's tags.
pub fn describe(word: &Word) -> String {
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
    if word.estimated {
        parts.push("estimated".to_owned());
    }
    parts.join(" ")
}

pub fn apply(word: &mut Word, status: &str) {
    word.set_by = Sources::all(Source::File);
    for part in status.split_whitespace() {
        let (name, layers) = part.split_once(':').unwrap_or((part, ""));
        word.estimated |= name == "estimated";
        let source = match name {
            "machine" => Source::Machine,
            _ => Source::Unset,
        };
        for layer in layers.split('+').filter_map(Layer::from_name) {
            word.set_by[layer] = source;
        }
    }
}
