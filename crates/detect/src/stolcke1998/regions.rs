//! From the events at boundaries to the probabilities of tags.
//!
//! The paper finds no regions. Here an edit region starts where a repeat does, or, for a deletion, at
//! a nearby SU end. A filled pause is known by its word.

use juncture_learn::argmax;
use juncture_transcript::spelling::is_filled_pause;
use juncture_transcript::{FillerType, Probs, SuType, Word};

use super::event::{Event, FIRST_IP, Posteriors};
use crate::matches::{Match, past_fillers, says_again};

const FILLED_PAUSE: usize = FillerType::FilledPause as usize;
const FILLED_PAUSE_PROBABILITY: f32 = 0.99;
/// The most words in an edit region.
const MAX_EDIT_WORDS: usize = 5;
/// A deletion takes in the whole of its SU so far if that has at most this many words.
const MAX_DELETED_WORDS: usize = 2;

/// Each word's probabilities, given the posteriors of the event after each. Every SU end is given as
/// that of a statement.
pub fn word_probs(words: &[Word], posteriors: &[Posteriors]) -> Vec<Probs> {
    let texts: Vec<&str> = words.iter().map(|word| word.text.as_str()).collect();
    let mut word_probs = vec![Probs::default(); words.len()];
    for (index, after_word) in posteriors.iter().enumerate() {
        let p_ip: f32 = after_word[FIRST_IP..].iter().sum();

        let probs = &mut word_probs[index];
        probs.ip = p_ip;
        probs.su[SuType::Statement as usize] = after_word[Event::SentenceEnd as usize];
        if is_filled_pause(texts[index]) {
            probs.filler[FILLED_PAUSE] = FILLED_PAUSE_PROBABILITY;
        }

        let edit_start = index + 1 - edit_length(&texts, posteriors, index);
        for in_edit in &mut word_probs[edit_start..=index] {
            let p_no_filler = 1.0 - in_edit.filler[FILLED_PAUSE];
            in_edit.edit = in_edit.edit.max(p_ip * p_no_filler);
        }
    }
    word_probs
}

/// How many words the edit region has, if an IP follows the word at `index`.
fn edit_length(texts: &[&str], posteriors: &[Posteriors], index: usize) -> usize {
    let reach = words_into_unit(posteriors, index);
    let likeliest_ip = FIRST_IP + argmax(&posteriors[index][FIRST_IP..]);
    if likeliest_ip == Event::Deletion as usize && reach <= MAX_DELETED_WORDS {
        return reach;
    }
    let resumes = [index + 1, past_fillers(texts, index + 1)];
    let same = |a: usize, b: usize| says_again(texts[a], texts[b]);
    let repeat = Match::find(index, resumes, texts.len(), reach, same);
    repeat.distance.max(1)
}

/// Counts the words since the last likely SU end, with the one at `index`, up to [`MAX_EDIT_WORDS`].
fn words_into_unit(posteriors: &[Posteriors], index: usize) -> usize {
    let earlier_words = posteriors[..index]
        .iter()
        .rev()
        .take(MAX_EDIT_WORDS - 1)
        .take_while(|after_word| after_word[Event::SentenceEnd as usize] < 0.5)
        .count();
    earlier_words + 1
}
