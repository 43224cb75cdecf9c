//! The pitch of one channel as it is shown and used: corrected, judged and stylized.

use std::ops::Range;
use std::sync::Arc;

use anyhow::Result;
use juncture_audio::Audio;
use juncture_base::Progress;
use juncture_transcript::PitchEdit;
use rayon::prelude::*;

use super::creak::{self, Pitched};
use super::mixture::{Mixture, Suspect};
use super::octaves;
use super::pitch::Owners;
use super::raw::Raw;
use super::stylize::stylize;
use super::units::{PitchRange, frame_count, frames_in};
use super::voice::Voice;

/// One channel, frame by frame. F0 is in Hz and 0 where unvoiced.
pub struct Track {
    pub raw: Arc<Raw>,
    /// The F0 of each frame, with a person's corrections.
    pub f0: Vec<f32>,
    /// The F0 as straight lines. It is 0 wherever the F0 is not to be trusted.
    pub stylized: Vec<f32>,
    pub suspect: Vec<Suspect>,
    pub creak: Vec<bool>,
    /// Whether the transcript has two speakers' words at once.
    pub overlap: Vec<bool>,
    /// The voice of each owner of frames.
    pub(super) voices: Vec<Voice>,
}

impl Track {
    /// Tracks a channel that has one voice. With no `range`, the search adapts to the voice.
    pub fn new(
        audio: &Audio,
        channel: Option<usize>,
        range: Option<PitchRange>,
        progress: &Progress,
    ) -> Result<Self> {
        let owners = Owners {
            of_frame: vec![0; frame_count(audio)],
            overlap: vec![false; frame_count(audio)],
            ranges: vec![range],
        };
        let raw = Raw::new(audio, channel, &owners, progress)?;
        Ok(Self::refined(Arc::new(raw), owners, &[]))
    }

    /// Derives the track from the raw measurements, from who speaks when, and from the corrections. This step is quick.
    pub(super) fn refined(raw: Arc<Raw>, owners: Owners, edits: &[&PitchEdit]) -> Self {
        let count = raw.f0.len();
        let f0 = raw.corrected_f0(edits);

        let mut mixtures = Vec::new();
        let mut voices = Vec::new();
        for mut voiced in owners.frames_by_owner() {
            voiced.retain(|&frame| f0[frame] > 0.0);
            let mixture = Mixture::fit(voiced.iter().map(|&frame| f0[frame]));
            voices.push(Voice::new(&mixture, &raw, &voiced));
            mixtures.push(mixture);
        }

        let by_height: Vec<Suspect> = f0
            .par_iter()
            .zip(&owners.of_frame)
            .map(|(&hz, &owner)| mixtures[usize::from(owner)].judge(hz))
            .collect();
        let mut suspect = octaves::judge(&f0, &by_height, &raw.support, &owners.of_frame);
        let pitched = Pitched {
            raw: &raw,
            f0: &f0,
            suspect: &suspect,
        };
        let mut creak = creak::find(&pitched, |frame| {
            voices[usize::from(owners.of_frame[frame])]
        });

        // A pitch that a person gave is beyond doubt.
        for edit in edits {
            for frame in edit.frames_within(count) {
                suspect[frame] = Suspect::No;
                creak[frame] &= f0[frame] == 0.0;
            }
        }
        for (creak, overlap) in creak.iter_mut().zip(&owners.overlap) {
            *creak &= !overlap;
        }

        let is_trusted =
            |frame: usize| suspect[frame] == Suspect::No && !creak[frame] && !owners.overlap[frame];
        Self {
            stylized: stylize(&f0, is_trusted),

            overlap: owners.overlap,
            raw,
            f0,
            suspect,
            creak,
            voices,
        }
    }

    /// The voice of a track that [`Self::new`] made.
    pub fn only_voice(&self) -> Voice {
        self.voices[0]
    }

    /// The frames whose centres lie in `start..end` seconds.
    pub fn frames(&self, start: f64, end: f64) -> Range<usize> {
        frames_in(start, end, self.f0.len())
    }

    /// A frame's F0, if it has one that is neither in doubt, nor creak, nor under two voices.
    pub fn trusted_f0(&self, frame: usize) -> Option<f32> {
        let is_clear = self.suspect[frame] == Suspect::No && !self.creak[frame];
        (self.f0[frame] > 0.0 && is_clear && !self.overlap[frame]).then_some(self.f0[frame])
    }

    /// How many of these frames lie under two speakers' words.
    pub(super) fn count_overlapped(&self, frames: Range<usize>) -> usize {
        frames.filter(|&frame| self.overlap[frame]).count()
    }

    /// Whether the vocal folds vibrate in a frame, evenly or not.
    pub(super) fn has_voice(&self, frame: usize) -> bool {
        self.f0[frame] > 0.0 || self.creak[frame]
    }
}
