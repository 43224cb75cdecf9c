//! How many syllables a word has. The text tells that better than the sound, wherever it can tell.

use juncture_transcript::Language;
use juncture_transcript::spelling::{Tokens, written_syllables};

use super::missing::Missing;
use super::nuclei::nuclei;
use super::quiet::Quiet;
use super::speakers::Sound;

/// A word's nuclei are not counted if more frames than this lie under another voice.
const TOLERATED_OVERLAP: usize = 3;

/// The count by the phones, by English spelling, or for a filled pause. Other words have none.
pub fn known_syllables(tokens: &Tokens, speaker: usize, token: usize) -> Option<usize> {
    let word = &tokens.transcript.speakers[speaker].words[token];
    if tokens.is_filled_pause(speaker, token) {
        Some(1)
    } else if !word.phones.is_empty() {
        Some(word.vowels().count().max(fewest_syllables(&word.text)))
    } else {
        (tokens.language == Language::ENGLISH).then(|| written_syllables(&word.text, true))
    }
}

/// An elided word, such as "l'", is part of the next one's syllable.
pub fn fewest_syllables(text: &str) -> usize {
    usize::from(!text.ends_with('\''))
}

/// Where the text does not tell, the nuclei in the sound are counted.
pub fn syllable_count(
    tokens: &Tokens,
    speaker: usize,
    token: usize,
    sound: Sound,
) -> Result<usize, Missing> {
    if let Some(known) = known_syllables(tokens, speaker, token) {
        return Ok(known);
    }
    let word = &tokens.transcript.speakers[speaker].words[token];
    let (track, voice) = if word.is_estimated() {
        Err(Missing::NoTimes)
    } else {
        sound
    }?;
    let quiet = Quiet::new(track, voice);
    let time = quiet.sounding(word);
    let frames = track.frames(time.start, time.end);
    if !quiet.covers(&time) {
        Err(Missing::PastTheAudio)
    } else if track.count_overlapped(frames.clone()) > TOLERATED_OVERLAP {
        Err(Missing::Overlap)
    } else {
        Ok(nuclei(track, voice, frames)
            .len()
            .max(fewest_syllables(&word.text)))
    }
}
