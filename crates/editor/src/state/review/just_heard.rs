//! Finds the word that a key is meant for, when the key is pressed during playback.

use std::ops::Range;

use juncture_transcript::{Layer, Transcript, Word, WordId};

/// A listener presses a key about this many seconds after the word's end, give or take the spread.
const REACTION: f64 = 0.45;
const REACTION_SPREAD: f64 = 0.2;
/// A key may be meant for any of this many of each speaker's last words.
const WORDS_BACK: usize = 6;
/// Every word is taken to need a correction with at least this probability, however sure the model is.
const LEAST_NEED: f32 = 0.005;
/// A word with a tag needs a correction with at least this probability, since the tag's type may be wrong.
const LEAST_NEED_IF_TAGGED: f32 = 0.03;

/// A word that is not marked as misheard is taken to be so with this probability.
const LEAST_NEED_IF_RECOGNIZED: f32 = 0.05;

/// What a key is to correct.
#[derive(Clone, Copy)]
pub enum Aim {
    /// The word itself, on which the tagger's doubts have no bearing.
    Word,
    /// Its tag on this layer, or on any.
    Tags(Option<Layer>),
}

/// What is being played when a key is pressed.
pub struct PlaybackPosition<'a> {
    pub cursor: f64,
    /// The stretches that are played one after the other.
    pub stretches: &'a [Range<f64>],
    pub speed: f64,
    /// The only speaker who is listened to, or `None` for all of them.
    pub speaker: Option<usize>,
}

impl PlaybackPosition<'_> {
    /// How many seconds ago a time in the recording was heard, or `None` if it was not played.
    fn seconds_since(&self, time: f64) -> Option<f64> {
        if time > self.cursor || time < self.stretches.first()?.start {
            return None;
        }
        let mut played = 0.0;
        for stretch in self.stretches {
            played += (stretch.end.min(self.cursor) - stretch.start.max(time)).max(0.0);
        }
        Some(played / self.speed)
    }
}

/// The word that ended about a reaction time ago. Among close ones, it prefers a word that the model may have wrong.
pub fn word_just_heard(
    transcript: &Transcript,
    position: &PlaybackPosition,
    aim: Aim,
) -> Option<WordId> {
    let mut best = None;
    let mut least_cost = f64::MAX;
    for (speaker, side) in transcript.speakers.iter().enumerate() {
        if position.speaker.is_some_and(|only| only != speaker) {
            continue;
        }
        let started = side
            .words
            .partition_point(|word| word.start <= position.cursor);
        for index in started.saturating_sub(WORDS_BACK)..started {
            let word = &side.words[index];
            let Some(delay) = position.seconds_since(word.end) else {
                continue;
            };
            let lateness = ((delay - REACTION) / REACTION_SPREAD).powi(2) / 2.0;
            let cost = lateness - f64::from(need_of_correction(word, aim)).ln();
            if cost < least_cost {
                least_cost = cost;
                best = Some(WordId { speaker, index });
            }
        }
    }
    best
}

/// The probability that a word needs such a correction.
fn need_of_correction(word: &Word, aim: Aim) -> f32 {
    let layer = match aim {
        Aim::Word => {
            return word
                .misheard()
                .filter(|_| word.is_doubtful_word())
                .unwrap_or(LEAST_NEED_IF_RECOGNIZED);
        }
        Aim::Tags(None) => return word.expected_errors().max(LEAST_NEED),
        Aim::Tags(Some(layer)) => layer,
    };
    let least = if word.tags.has(layer) {
        LEAST_NEED_IF_TAGGED
    } else {
        LEAST_NEED
    };
    (1.0 - word.confidence(layer).unwrap_or(1.0)).max(least)
}
