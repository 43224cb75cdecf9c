//! Moves word edges that lie in silence to where the word sounds.

use juncture_transcript::{Timing, Transcript, Word, to_millisecond};

use super::quiet::Quiet;
use super::speakers::Prosody;

/// The word with the times in which it sounds.
pub(super) fn tight(word: &Word, quiet: &Quiet) -> Word {
    let time = quiet.sounding(word);
    let mut tight = word.clone();
    // An edge that stays keeps all its decimals.
    if time.start != word.start {
        tight.start = to_millisecond(time.start);
    }
    if time.end != word.end {
        tight.end = to_millisecond(time.end);
    }
    tight
}

/// Moves each word's edges out of silence, unless a person set them, and returns how many words got shorter.
pub fn tighten(transcript: &mut Transcript, prosody: &Prosody) -> usize {
    let mut count = 0;
    for (index, speaker) in transcript.speakers.iter_mut().enumerate() {
        let Some((track, voice)) = prosody.of(index) else {
            continue;
        };
        let quiet = Quiet::new(track, voice);
        let mut next_start = f64::MAX;
        for word in speaker.words.iter_mut().rev() {
            let tight = tight(word, &quiet);
            // Where a speaker's own words overlap, they stay in order.
            if word.timing != Timing::Person && tight != *word && tight.start <= next_start {
                *word = tight;
                count += 1;
            }
            next_start = word.start;
        }
    }
    count
}
