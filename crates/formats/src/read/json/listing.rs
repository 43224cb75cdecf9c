//! Where a JSON file keeps its speech.

use serde_json::Value;

use super::item::Item;
use super::tokens;
use super::voices::Voice;

#[derive(Default)]
pub struct Listing<'a> {
    pub segments: Vec<Segment<'a>>,
    /// For services that list the speakers apart from the words. In order of time.
    pub speaker_changes: Vec<SpeakerChange>,
    /// Gentle's copy of the script, which alone has the punctuation.
    pub script: Vec<char>,
}

pub struct SpeakerChange {
    pub start: f64,
    pub speaker: String,
}

pub struct Segment<'a> {
    /// The segment's own object, which gives the times, the speaker, and the text if no words are listed.
    pub head: &'a Value,
    pub words: &'a [Value],
    /// Who speaks, as far as the head and the words leave that open.
    pub voice: Voice,
    /// A text to use in place of the head's.
    pub text: Option<&'a str>,
}

impl<'a> Segment<'a> {
    pub fn new(head: &'a Value, words: &'a Value) -> Self {
        Self {
            head,
            words: list(words),
            voice: Voice::default(),
            text: None,
        }
    }

    pub fn of_words(words: &'a Value) -> Self {
        Self::new(&Value::Null, words)
    }

    fn own_text(&self) -> Option<&'a str> {
        self.text.or_else(|| Item::new(self.head).text())
    }
}

/// The starts of the entries that name a speaker, in order of time.
pub fn speaker_changes<'a>(entries: impl IntoIterator<Item = &'a Value>) -> Vec<SpeakerChange> {
    let change = |item: Item| {
        Some(SpeakerChange {
            start: item.times().start?,
            speaker: item.speaker()?,
        })
    };
    let mut changes = Vec::from_iter(entries.into_iter().map(Item::new).filter_map(change));
    changes.sort_by(|a, b| a.start.total_cmp(&b.start));
    changes
}

/// What is no list counts as an empty one.
pub fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

impl<'a> Listing<'a> {
    pub fn new(segments: impl IntoIterator<Item = Segment<'a>>) -> Self {
        Self {
            segments: segments.into_iter().collect(),
            ..Self::default()
        }
    }

    /// How much is said, to compare two listings by.
    pub fn letters(&self) -> usize {
        let of_segment = |segment: &Segment| match segment.words {
            [] => segment.own_text().map_or(0, letters),
            words => words
                .iter()
                .filter_map(|word| Item::new(word).text())
                .map(letters)
                .sum(),
        };
        self.segments.iter().map(of_segment).sum()
    }

    pub fn listed_words(&self) -> usize {
        self.segments
            .iter()
            .map(|segment| segment.words.len())
            .sum()
    }

    /// Whether anything shorter than a segment is listed.
    pub fn has_words(&self) -> bool {
        let has_words =
            |segment: &Segment| !segment.words.is_empty() || !tokens::of(segment.head).is_empty();
        self.segments.iter().any(has_words)
    }

    pub fn speaker_at(&self, start: f64) -> Option<String> {
        let passed = self
            .speaker_changes
            .partition_point(|change| change.start <= start + 1e-6);
        Some(self.speaker_changes[..passed].last()?.speaker.clone())
    }
}

pub fn letters(text: &str) -> usize {
    text.chars().filter(|c| c.is_alphanumeric()).count()
}
