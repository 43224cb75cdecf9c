//! What is measured on one word, before it is compared with its neighbours.

use std::ops::Range;

use juncture_transcript::Word;

use super::pitch::Pitch;
use super::summary::Summary;
use crate::durations::{Durations, Normalized};
use crate::gaps::why_no_pitch;
use crate::missing::{Cue, Missing};
use crate::quiet::Quiet;
use crate::speakers::Sound;
use crate::tighten::tight;
use crate::track::Track;
use crate::units::FRAME_SECONDS;
use crate::voice::Voice;

/// Without phones, F0 and energy take this much of a word's end for its rhyme.
const RHYME_SECONDS: f64 = 0.2;

pub struct Measures {
    pub timing: Timing,
    pub pitch: Pitch,
    pub energy: Energy,
    pub quality: Quality,
}

impl Measures {
    pub fn missing(why: Missing) -> Self {
        Self {
            timing: Timing::missing(why),
            pitch: Pitch::missing(why),
            energy: Energy {
                word: Summary::missing(why),
                rhyme: Summary::missing(why),
            },
            quality: Quality {
                creak: Err(why),
                overlap: Err(why),
            },
        }
    }

    /// Measures a word. If there is audio, the silence at the word's edges is left out of every measure.
    pub fn new(word: &Word, sound: Sound, stats: &dyn Durations) -> Self {
        if word.is_estimated() {
            return Self::missing(Missing::NoTimes);
        }
        let only_timing = |why: Missing| Self {
            timing: Timing::new(word, stats),
            ..Self::missing(why)
        };
        let (track, voice) = match sound {
            Ok(sound) => sound,
            Err(why) => return only_timing(why),
        };
        let quiet = Quiet::new(track, voice);
        let word = &tight(word, &quiet);
        if !quiet.covers(&(word.start..word.end)) {
            return only_timing(Missing::PastTheAudio);
        }

        let rhyme_start = match word.rhyme().first() {
            Some(vowel) => vowel.start,
            None => word.start.max(word.end - RHYME_SECONDS),
        };
        let word_frames = track.frames(word.start, word.end);
        let rhyme_frames = track.frames(rhyme_start, word.end);
        Self {
            timing: Timing::new(word, stats),
            pitch: Pitch::new(track, voice, &word_frames, &rhyme_frames),
            energy: Energy {
                word: energy_of(track, voice, &word_frames),
                rhyme: energy_of(track, voice, &rhyme_frames),
            },
            quality: Quality::new(track, word_frames),
        }
    }
}

pub struct Timing {
    pub seconds: Cue,
    pub word: Lengthening,
    pub phones: Lengthening,
    pub rhyme_seconds: Cue,
    pub rhyme: Lengthening,
}

pub struct Lengthening {
    pub z: Cue,
    pub ratio: Cue,
}

impl Lengthening {
    fn new(normalized: Normalized, why_not: Missing) -> Self {
        Self {
            z: why_not.unless_finite(normalized.z),
            ratio: why_not.unless_finite(normalized.ratio),
        }
    }
}

impl Timing {
    fn missing(why: Missing) -> Self {
        Self {
            seconds: Err(why),
            word: Lengthening::new(Normalized::UNKNOWN, why),
            phones: Lengthening::new(Normalized::UNKNOWN, why),
            rhyme_seconds: Err(why),
            rhyme: Lengthening::new(Normalized::UNKNOWN, why),
        }
    }

    fn new(word: &Word, stats: &dyn Durations) -> Self {
        let rhyme = word.rhyme();
        let vowel = rhyme.first().ok_or(Missing::NoPhones);
        let why_not = vowel.err().unwrap_or(Missing::NoNorm);
        Self {
            seconds: Ok(word.duration() as f32),
            word: Lengthening::new(stats.word(word), Missing::NoNorm),
            phones: Lengthening::new(stats.phones(&word.phones), why_not),
            rhyme_seconds: vowel.map(|vowel| (word.end - vowel.start) as f32),
            rhyme: Lengthening::new(stats.phones(rhyme), why_not),
        }
    }
}

/// The energy of the frames in which this voice alone sounds, in dB from the speaker's mean.
pub struct Energy {
    pub word: Summary,
    pub rhyme: Summary,
}

fn energy_of(track: &Track, voice: Voice, frames: &Range<usize>) -> Summary {
    let own = frames
        .clone()
        .filter(|&frame| track.has_voice(frame) && !track.overlap[frame]);
    let rms = own.map(|frame| track.raw.energy[frame] / voice.energy);
    let rms = Summary::of(rms, why_no_pitch(track, frames));
    let in_decibels = |rms: Cue| Missing::Unvoiced.unless_finite(20.0 * rms?.log10());
    Summary {
        min: in_decibels(rms.min),
        mean: in_decibels(rms.mean),
        max: in_decibels(rms.max),
    }
}

pub struct Quality {
    /// The share of creak in the voice's last [`RHYME_SECONDS`], which lie before any voiceless consonants.
    pub creak: Cue,
    /// The share of the word that lies under another voice.
    pub overlap: Cue,
}

impl Quality {
    fn new(track: &Track, word: Range<usize>) -> Self {
        let last_voiced = word.clone().rfind(|&frame| track.has_voice(frame));
        let end = last_voiced.map_or(word.end, |frame| frame + 1);
        let reach = (RHYME_SECONDS / FRAME_SECONDS).round() as usize;
        let rhyme = end.saturating_sub(reach).max(word.start)..end;
        let own = rhyme
            .clone()
            .filter(|&frame| track.has_voice(frame) && !track.overlap[frame]);
        let creaky = own.map(|frame| f32::from(track.creak[frame]));
        let overlapped = track.count_overlapped(word.clone());
        Self {
            creak: Summary::of(creaky, why_no_pitch(track, &rhyme)).mean,
            overlap: Ok(overlapped as f32 / word.len().max(1) as f32),
        }
    }
}
