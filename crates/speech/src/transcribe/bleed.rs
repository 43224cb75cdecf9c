//! Removes the second copy of a word that two microphones have both picked up.

use juncture_transcript::Word;
use juncture_transcript::spelling::normalize;

use super::microphones::Microphones;
use super::speakers::MicrophoneWords;
use crate::loudness::SHORTEST_PAUSE;

/// Two microphones may time one word this many seconds apart.
const SAME_TIME: f64 = 0.3;

/// Takes out of each side the words that a nearer microphone's speaker said.
///
/// Another microphone is also the louder where its speaker talks over a faint word. Such words stay, if they
/// join their side's own words and the other side does not have them.
pub fn remove(by_microphone: &mut [MicrophoneWords], microphones: &Microphones) {
    let kept: Vec<Vec<Word>> = by_microphone
        .iter()
        .map(|side| own_words(side, by_microphone, microphones))
        .collect();
    for (side, words) in by_microphone.iter_mut().zip(kept) {
        side.words = words;
    }
}

fn own_words(
    side: &MicrophoneWords,
    by_microphone: &[MicrophoneWords],
    microphones: &Microphones,
) -> Vec<Word> {
    let is_own = |word: &Word| microphones.is_own(side.microphone, &(word.start..word.end));
    let is_elsewhere = |word: &Word| {
        let mut others = by_microphone
            .iter()
            .filter(|other| other.microphone.channel != side.microphone.channel);
        others.any(|other| has_word(&other.words, word))
    };

    let mut kept = Vec::new();
    for phrase in side
        .words
        .chunk_by(|word, next| next.start - word.end < SHORTEST_PAUSE)
    {
        if !phrase.iter().any(is_own) {
            continue;
        }
        for run in phrase.chunk_by(|word, next| is_own(word) == is_own(next)) {
            if is_own(&run[0]) || !run.iter().any(is_elsewhere) {
                kept.extend_from_slice(run);
            }
        }
    }
    kept
}

/// Whether the same word is among `words` at about its time.
fn has_word(words: &[Word], word: &Word) -> bool {
    let first = words.partition_point(|other| other.start < word.start - SAME_TIME);
    let mut nearby = words[first..]
        .iter()
        .take_while(|other| other.start < word.start + SAME_TIME);
    let spelling = normalize(&word.text).spelling;
    nearby.any(|other| normalize(&other.text).spelling == spelling)
}
