//! What the spectrum says of a vowel: its formants, and how breathy or pressed the voice is.

mod formants;
mod source;
mod spectrum;

use std::ops::Range;

use anyhow::Result;
use formants::FormantFinder;
use juncture_transcript::Word;
use source::Cepstrum;
use spectrum::Spectra;

use super::features::{Feature, Features};
use super::gaps::why_no_pitch;
use super::missing::{Cue, Missing};
use super::speakers::Prosody;
use super::track::Track;
use super::units::{FRAME_SECONDS, median};

/// A vowel is measured in at most this many frames, and any other stretch in so many.
const VOWEL_FRAMES: usize = 3;
const STRETCH_FRAMES: usize = 100;

/// The values of [`Timbre::FEATURES`].
pub type TimbreCues = [Cue; 5];

/// Measures one speaker's sound.
pub struct Timbre<'a> {
    track: &'a Track,
    spectra: Spectra<'a>,
    formants: FormantFinder,
    cepstrum: Cepstrum,
}

impl<'a> Timbre<'a> {
    pub const FEATURES: [Feature; 5] = [
        Feature::F1,
        Feature::F2,
        Feature::F3,
        Feature::H1H2,
        Feature::Cpp,
    ];

    pub fn of(prosody: Option<&'a Prosody>, speaker: usize) -> Result<Self, Missing> {
        let (track, voice) = Prosody::sound_of(prosody, speaker)?;
        let (audio, channel) = prosody
            .and_then(|prosody| prosody.audio_of(speaker))
            .ok_or(Missing::NoAudio)?;
        Ok(Self {
            track,
            spectra: Spectra::new(audio, channel),
            formants: FormantFinder::new(voice.centre, audio.rate()),
            cepstrum: Cepstrum::new(audio.rate()),
        })
    }

    /// Sets the features of a word's stressed vowel.
    pub fn set(timbre: &Result<Self, Missing>, word: &Word, row: &mut Features) {
        let cues = timbre.as_ref().map_or_else(
            |&why| [Err(why); 5],
            |timbre| timbre.of_stressed_vowel(word),
        );
        for (feature, cue) in Self::FEATURES.into_iter().zip(cues) {
            row.set(feature, cue);
        }
    }

    /// The medians over the vowel's middle third.
    pub fn of_stressed_vowel(&self, word: &Word) -> TimbreCues {
        let Some(vowel) = word.stressed_vowel() else {
            return [Err(Missing::NoPhones); 5];
        };
        let middle = vowel.start.midpoint(vowel.end);
        let reach = (vowel.duration() / 6.0).max(FRAME_SECONDS / 2.0);
        self.medians(&(middle - reach..middle + reach), VOWEL_FRAMES)
    }

    /// The medians over the frames that have voice.
    pub fn of_stretch(&self, time: &Range<f64>) -> TimbreCues {
        self.medians(time, STRETCH_FRAMES)
    }

    /// The formants at a frame, if it has this voice alone.
    pub fn formants_at(&self, frame: usize) -> Result<Vec<f32>> {
        if !self.is_voiced(frame) {
            return Ok(Vec::new());
        }
        self.formants
            .at(&self.spectra, frame as f64 * FRAME_SECONDS)
    }

    fn is_voiced(&self, frame: usize) -> bool {
        frame < self.track.f0.len() && self.track.has_voice(frame) && !self.track.overlap[frame]
    }

    fn medians(&self, time: &Range<f64>, most_frames: usize) -> TimbreCues {
        let all = self.track.frames(time.start, time.end);
        let voiced = Vec::from_iter(all.clone().filter(|&frame| self.is_voiced(frame)));
        let count = voiced.len().min(most_frames);
        let chosen = (0..count).map(|place| voiced[(2 * place + 1) * voiced.len() / (2 * count)]);
        let Ok(by_frame) = chosen
            .map(|frame| self.at(frame))
            .collect::<Result<Vec<_>>>()
        else {
            return [Err(Missing::NoAudio); 5];
        };
        std::array::from_fn(|measure| {
            median(by_frame.iter().map(|values| values[measure]))
                .ok_or_else(|| why_no_pitch(self.track, &all))
        })
    }

    /// What cannot be measured is NaN. H1–H2 needs an F0 to trust.
    fn at(&self, frame: usize) -> Result<[f32; 5]> {
        let time = frame as f64 * FRAME_SECONDS;
        let formants = self.formants.at(&self.spectra, time)?;
        let formant = |index: usize| formants.get(index).copied().unwrap_or(f32::NAN);
        let f0 = self.track.trusted_f0(frame);
        let h1_h2 = f0.map_or(Ok(f32::NAN), |f0| source::h1_h2(&self.spectra, time, f0))?;
        let cpp = self
            .cepstrum
            .peak_prominence(&self.spectra, time, f0.unwrap_or(0.0))?;
        Ok([formant(0), formant(1), formant(2), h1_h2, cpp])
    }
}
