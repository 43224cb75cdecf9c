//! The features that depend on the language and on all of a speaker's words: lengthening by the norms, syllables,
//! prominence and phrase breaks.

use std::ops::Range;

use juncture_transcript::spelling::{Tokens, spoken_letters, written_syllables};
use juncture_transcript::{Language, Word};

use super::{Feature, Features, features};
use crate::missing::{Cue, Missing};
use crate::norms::Norms;
use crate::others::Timeline;
use crate::phrasing::{Syllable, Syllables};
use crate::quiet::Quiet;
use crate::speakers::Prosody;
use crate::syllable_count::syllable_count;
use crate::tighten::tight;
use crate::track::Track;
use crate::units::{decibels, semitones};

/// A word has about this many phones for each of its letters.
const PHONES_A_LETTER: f32 = 0.8;

/// All the features of one speaker's tokens, but those of [`crate::Timbre`].
pub struct SpeakerFeatures {
    speaker: usize,
    norms: Norms,
    /// The prominence and the boundary of each token.
    phrasing: Vec<[Cue; 2]>,
}

impl SpeakerFeatures {
    pub fn new(tokens: &Tokens, speaker: usize, prosody: Option<&Prosody>) -> Self {
        let is_english = tokens.language == Language::ENGLISH;
        let words = &tokens.transcript.speakers[speaker].words;
        let (norms, phrasing) = match Prosody::sound_of(prosody, speaker) {
            Ok((track, voice)) => {
                let quiet = Quiet::new(track, voice);
                let words = Vec::from_iter(words.iter().map(|word| tight(word, &quiet)));
                (
                    Norms::new(&words, is_english),
                    phrasing(tokens, speaker, &words, track, &quiet),
                )
            }
            Err(why) => (
                Norms::new(words, is_english),
                vec![[Err(why); 2]; words.len()],
            ),
        };
        Self {
            speaker,
            norms,
            phrasing,
        }
    }

    /// A row for each token in `wanted`. The tokens and the prosody must be those that `self` was made from.
    pub fn rows(
        &self,
        tokens: &Tokens,
        timeline: &Timeline,
        wanted: Range<usize>,
        prosody: Option<&Prosody>,
    ) -> Vec<Features> {
        let sound = Prosody::sound_of(prosody, self.speaker);
        let mut rows = features(
            tokens,
            timeline,
            self.speaker,
            wanted.clone(),
            prosody,
            &self.norms,
        );
        for (row, token) in rows.iter_mut().zip(wanted) {
            let [prominence, boundary] = self.phrasing[token];
            row.set(Feature::Prominence, prominence);
            row.set(Feature::Boundary, boundary);
            row.set(
                Feature::Syllables,
                syllable_count(tokens, self.speaker, token, sound).map(|count| count as f32),
            );
            row.set(
                Feature::F0Centre,
                sound.and_then(|(_, voice)| voice.measured_centre()),
            );
        }
        rows
    }
}

/// A word is as prominent as its stressed syllable or, where the stress is not known, as its most prominent one.
fn phrasing(
    tokens: &Tokens,
    speaker: usize,
    words: &[Word],
    track: &Track,
    quiet: &Quiet,
) -> Vec<[Cue; 2]> {
    let (mut all, mut places) = (Vec::new(), Vec::new());
    for (token, word) in words.iter().enumerate() {
        let first = all.len();
        for (time, phones) in syllable_times(word, tokens.language == Language::ENGLISH) {
            let frames = track.frames(time.start, time.end);
            let heights = frames
                .clone()
                .filter_map(|frame| track.trusted_f0(frame))
                .map(|hz| semitones(hz, 100.0));
            let own = frames.filter(|&frame| !track.overlap[frame]);
            all.push(Syllable {
                time,
                phones,
                semitones: heights.clone().sum::<f32>() / heights.count() as f32,
                decibels: own
                    .map(|frame| decibels(track.raw.energy[frame]))
                    .fold(f32::NAN, f32::max),
                begins_word: all.len() == first,
                is_filled_pause: tokens.is_filled_pause(speaker, token),
            });
        }
        places.push(first..all.len());
    }

    let syllables = Syllables::new(all);
    let of_word = |(word, places): (&Word, Range<usize>)| {
        let time = word.start..word.end;
        if word.is_estimated() {
            return [Err(Missing::NoTimes); 2];
        } else if !quiet.covers(&time) {
            return [Err(Missing::PastTheAudio); 2];
        } else if quiet.is_silent(&time) {
            return [Err(Missing::Unvoiced); 2];
        }
        let stressed = word.stressed_syllable().map_or(places.clone(), |own| {
            places.start + own..places.start + own + 1
        });
        let prominence = stressed
            .map(|place| syllables.prominence(place))
            .fold(0.0, f32::max);
        let is_covered = 2 * track.count_overlapped(track.frames(time.start, time.end))
            > track.frames(time.start, time.end).len();
        [
            if is_covered {
                Err(Missing::Overlap)
            } else {
                Ok(prominence)
            },
            Ok(syllables.boundary(places.end - 1)),
        ]
    };
    words.iter().zip(places).map(of_word).collect()
}

/// The time of each syllable, with its number of phones. Without phones, the syllables share the word evenly.
fn syllable_times(word: &Word, is_english: bool) -> Vec<(Range<f64>, usize)> {
    if !word.phones.is_empty() {
        let timed = |own: Range<usize>| {
            (
                word.phones[own.start].start..word.phones[own.end - 1].end,
                own.len(),
            )
        };
        return word.syllables().into_iter().map(timed).collect();
    }
    let count = written_syllables(&word.text, is_english);
    let phones =
        (PHONES_A_LETTER * spoken_letters(&word.text).len() as f32 / count as f32).round() as usize;
    let edge = |place: usize| word.start + word.duration() * place as f64 / count as f64;
    (0..count)
        .map(|place| (edge(place)..edge(place + 1), phones))
        .collect()
}
