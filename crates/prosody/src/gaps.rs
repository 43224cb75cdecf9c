//! Why some frames have no stylized F0.

use std::ops::Range;

use super::missing::Missing;
use super::mixture::Suspect;
use super::track::Track;
use super::voice::Voice;

/// An F0 is not from a word's edge if this many frames between the two are creaky, overlapped or in doubt.
const HIDDEN_FRAMES: usize = 5;
/// An F0 is not from a word's edge if this many frames between the two are as loud as a vowel.
const SONORANT_FRAMES: usize = 9;
/// An F0 is not from a word's edge if it lies this many frames away, which is longer than voiceless consonants last.
const CONSONANT_FRAMES: usize = 35;

/// What hides the pitch in most of the frames, and in how many.
fn commonest_cause(track: &Track, frames: &Range<usize>) -> (Missing, usize) {
    let count = |flags: &[bool]| flags[frames.clone()].iter().filter(|&&flag| flag).count();
    let suspects = track.suspect[frames.clone()].iter();
    let mut commonest = (
        Missing::Octave,
        suspects.filter(|&&frame| frame != Suspect::No).count(),
    );
    for (cause, frames) in [
        (Missing::Creak, count(&track.creak)),
        (Missing::Overlap, count(&track.overlap)),
    ] {
        if frames >= commonest.1 {
            commonest = (cause, frames);
        }
    }
    commonest
}

/// Why none of the frames has a stylized F0.
pub fn why_no_pitch(track: &Track, frames: &Range<usize>) -> Missing {
    let (cause, count) = commonest_cause(track, frames);
    if count > 0 {
        cause
    } else if frames.is_empty() || track.f0[frames.clone()].iter().any(|&hz| hz > 0.0) {
        Missing::TooShort
    } else {
        Missing::Unvoiced
    }
}

/// Fails if the voice goes on in the `gap` between a word's edge and its nearest stylized F0.
pub fn check_edge(track: &Track, voice: Voice, gap: Range<usize>) -> Result<(), Missing> {
    let (cause, count) = commonest_cause(track, &gap);
    if count >= HIDDEN_FRAMES {
        return Err(cause);
    }
    let sonorant = gap
        .clone()
        .filter(|&frame| voice.is_sonorant(&track.raw, frame));
    if sonorant.count() >= SONORANT_FRAMES || gap.len() >= CONSONANT_FRAMES {
        return Err(Missing::NotAtEdge);
    }
    Ok(())
}
