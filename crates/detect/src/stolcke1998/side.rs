//! One speaker's words as the language model and the trees see them.

use juncture_learn::cart::Column;
use juncture_learn::ngram::Ngram;
use juncture_learn::{Lexicon, hidden, logit};
use juncture_prosody::DurationStats;
use juncture_prosody::features::{Feature, Features};

use super::event::{EVENTS, Event, Posteriors};
use crate::corpus::{Stretch, entry};

const LONG_PAUSE_SECONDS: f32 = 0.5;
/// The token of a long pause in which nobody else speaks.
const PAUSE_TOKEN: u16 = Lexicon::CAPACITY + 20;
/// The token of a long pause in which someone else speaks.
const TURN_TOKEN: u16 = Lexicon::CAPACITY + 21;
/// How many kinds of token there are beside the words: the events, and the two above.
pub const SPECIAL_TOKENS: usize = EVENTS + 2;

/// Whether a language model has tokens for changes of turn and long pauses.
#[derive(Clone, Copy, PartialEq)]
pub enum Segmentation {
    WordsOnly,
    TurnsAndPauses,
}

pub struct Side {
    /// Each word's number in the lexicon.
    numbers: Vec<u16>,
    /// The prosodic features of the boundary after each word.
    pub features: Vec<Features>,
}

/// What the language model reads.
#[derive(Default)]
struct Stream {
    tokens: Vec<u16>,
    /// For each token, the index of its word. The token of a pause or a turn has none.
    word_indices: Vec<Option<usize>>,
}

impl Stream {
    fn push(&mut self, token: u16, word_index: Option<usize>) {
        self.tokens.push(token);
        self.word_indices.push(word_index);
    }

    /// 1 for each event that can follow a token, and 0 for the rest. Only a word can be followed by
    /// anything but a fluent boundary.
    fn possible_events(&self, position: usize) -> [f32; EVENTS] {
        if self.word_indices[position].is_some() {
            return [1.0; EVENTS];
        }
        let mut possible = [0.0; EVENTS];
        possible[Event::Fluent as usize] = 1.0;
        possible
    }
}

impl Side {
    pub fn new(stretch: &Stretch, lexicon: &Lexicon, durations: &DurationStats) -> Self {
        let numbers = stretch
            .words()
            .iter()
            .map(|word| lexicon.number(entry(&word.text)))
            .collect();
        let evidence = stretch.evidence;
        let features =
            evidence.features_against(stretch.speaker, stretch.tokens.clone(), durations);
        Self { numbers, features }
    }

    fn stream(&self, segmentation: Segmentation) -> Stream {
        let mut stream = Stream::default();
        for (index, features) in self.features.iter().enumerate() {
            stream.push(self.numbers[index], Some(index));

            let is_long_pause = features[Feature::Pause] >= LONG_PAUSE_SECONDS;
            if is_long_pause && segmentation == Segmentation::TurnsAndPauses {
                let others_speak = features[Feature::OthersInPause] > 0.0;
                let token = if others_speak {
                    TURN_TOKEN
                } else {
                    PAUSE_TOKEN
                };
                stream.push(token, None);
            }
        }
        stream
    }

    /// The tokens that a language model trains on, given the event after each word.
    pub fn training_text(&self, word_events: &[u8], segmentation: Segmentation) -> Vec<u16> {
        let stream = self.stream(segmentation);
        let mut token_events = Vec::with_capacity(stream.tokens.len());
        for word_index in stream.word_indices {
            token_events.push(match word_index {
                Some(index) => word_events[index],
                None => Event::Fluent as u8,
            });
        }
        hidden::interleave(&stream.tokens, &token_events)
    }

    /// A language model's posteriors of the event after each word. The model must have been trained
    /// with the same segmentation.
    pub fn language_posteriors(
        &self,
        model: &Ngram,
        segmentation: Segmentation,
    ) -> Vec<Posteriors> {
        let stream = self.stream(segmentation);
        let possible_events = |position| stream.possible_events(position);
        let after_tokens = hidden::posteriors(model, &stream.tokens, possible_events);

        let mut after_words = Vec::with_capacity(self.numbers.len());
        for (posteriors, word_index) in after_tokens.into_iter().zip(&stream.word_indices) {
            if word_index.is_some() {
                after_words.push(posteriors);
            }
        }
        after_words
    }

    /// The trees' input, as one row after another. A word's row holds the bins of its prosodic
    /// features, and then those of the language model's log odds.
    pub fn bins(&self, columns: &[Column], by_language: &[Posteriors]) -> Vec<u8> {
        let mut bins = Vec::with_capacity(self.features.len() * columns.len());
        for (features, posteriors) in self.features.iter().zip(by_language) {
            let values = features
                .in_trees()
                .iter()
                .copied()
                .chain(posteriors.map(logit));
            for (value, column) in values.zip(columns) {
                bins.push(column.bin(value));
            }
        }
        bins
    }
}

/// A side with its true events, to train or to test on.
pub struct LabelledSide {
    pub side: Side,
    /// The number of the event after each word.
    pub events: Vec<u8>,
    pub fold: usize,
}

/// The true events of all the sides, in order.
pub fn joined_events(sides: &[LabelledSide]) -> Vec<u8> {
    let mut events = Vec::new();
    for labelled in sides {
        events.extend(&labelled.events);
    }
    events
}
