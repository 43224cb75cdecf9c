//! The detector in the `word-list.model` files of earlier releases, and in models adapted from them. It takes filled
//! pauses from a list, edits from fragments and repeats, and SU ends from pauses. Its probabilities are rules of thumb.

use std::ops::Range;

use anyhow::Result;
use juncture_base::Progress;
use juncture_transcript::spelling::is_drawn_out;
use juncture_transcript::{FillerType, Layer, Probs, Word};
use serde::Deserialize;

use super::conversation::Conversation;
use super::detector::{About, Detector};

const UNLIKELY: f32 = 0.01;
const LISTED: f32 = 0.95;
const FRAGMENT: f32 = 0.85;
/// The probability that words which are said again at once are an edit. Many languages double words on purpose.
const REPEATED: f32 = 0.7;
const LONGEST_REPEAT: usize = 3;
/// The probability of an SU end before a pause of at least this many seconds.
const BY_PAUSE: [(f64, f32); 4] = [(1.5, 0.9), (0.7, 0.6), (0.3, 0.3), (0.0, 0.05)];
/// The probability of an SU end where the pause is not known.
const UNKNOWN_PAUSE: f32 = 0.07;

#[derive(Deserialize)]
pub struct WordList {
    about: About,
    filled_pauses: Vec<String>,
}

impl WordList {
    pub const SYSTEM: &str = "word-list";

    fn is_listed(&self, evidence: &Conversation, speaker: usize, token: usize) -> bool {
        let written = evidence.tokens.origins[speaker][token].hesitation.as_ref();
        let text = written.unwrap_or(&evidence.words(speaker)[token].text);
        self.filled_pauses
            .iter()
            .any(|pause| is_drawn_out(text, pause))
    }
}

/// If a word is among some that are said again at once, the last of them.
fn end_of_repeat(words: &[Word], index: usize) -> Option<usize> {
    for length in 1..=LONGEST_REPEAT {
        for first in (index + 1).saturating_sub(length)..=index {
            let Some(both) = words.get(first..first + 2 * length) else {
                continue;
            };
            if (0..length).all(|place| both[place].text == both[place + length].text) {
                return Some(first + length - 1);
            }
        }
    }
    None
}

fn su_end(words: &[Word], index: usize) -> f32 {
    let next = words.get(index + 1);
    let Some(pause) = next.and_then(|next| words[index].pause_until(next)) else {
        return UNKNOWN_PAUSE;
    };
    let step = BY_PAUSE.iter().find(|(seconds, _)| pause >= *seconds);
    step.map_or(UNKNOWN_PAUSE, |(_, probability)| *probability)
}

impl Detector for WordList {
    fn about(&self) -> &About {
        &self.about
    }

    fn probabilities(
        &self,
        evidence: &Conversation,
        speaker: usize,
        tokens: Range<usize>,
        progress: &Progress,
    ) -> Result<Vec<Probs>> {
        progress.advance(tokens.len())?;
        let words = evidence.words(speaker);
        let mut all = Vec::new();
        for index in tokens {
            let mut probs = Probs {
                edit: UNLIKELY,
                ip: UNLIKELY,
                ..Probs::default()
            };
            probs.set(Layer::Su, su_end(words, index));
            if self.is_listed(evidence, speaker, index) {
                probs.filler[FillerType::FilledPause as usize] = LISTED;
            } else if words[index].is_fragment() {
                probs.edit = FRAGMENT;
                probs.ip = FRAGMENT;
            } else if let Some(last) = end_of_repeat(words, index) {
                probs.edit = REPEATED;
                probs.ip = if last == index { REPEATED } else { UNLIKELY };
            }
            all.push(probs);
        }
        Ok(all)
    }

    fn has_learned(&self) -> bool {
        false
    }
}
