//! Figures for a paper or a slide: a stretch of speech, and the contours or a cue of a search's hits.

mod canvas;
mod comparison;
mod contours;
mod labels;
mod lane;
mod pitch;
mod waveform;
mod words;

use std::ops::Range;
use std::path::Path;

use anyhow::{Result, ensure};
use canvas::Drawing;
pub use canvas::check_name;
pub use comparison::render_comparison;
pub use contours::render_contours;
use juncture_audio::Audio;
use juncture_prosody::Prosody;
use juncture_transcript::{Tier, Transcript};
use lane::{Backend, Lane, WIDTH, overlaps};
use plotters::coord::Shift;
use plotters::prelude::*;

const WAVEFORM_HEIGHT: u32 = 90;
const PITCH_HEIGHT: u32 = 190;
/// The height of the lane of words, including the time axis.
const WORDS_HEIGHT: u32 = 125;
const MAX_SECONDS: f64 = 120.0;
const MAX_SPEAKERS: usize = 12;
/// Each speaker gets at most this many strips of labels.
const MAX_TIERS: usize = 8;
/// Phones are too narrow to read in a longer figure.
const MAX_SECONDS_WITH_PHONES: f64 = 4.0;

/// A stretch of speech: waveform, F0 and tagged words.
pub struct Figure<'a> {
    pub transcript: &'a Transcript,
    /// The audio and its prosody. If this is `None`, only the words are drawn.
    pub sound: Option<(&'a Audio, &'a Prosody)>,
    pub time: Range<f64>,
    /// F0 is shown in semitones from the speaker's centre, and not in Hz.
    pub semitones: bool,
}

impl Figure<'_> {
    /// The bytes of an SVG or a PNG file, as the name says.
    pub fn render(&self, name: &Path) -> Result<Vec<u8>> {
        let Range { start, end } = self.time;
        ensure!(
            0.0 <= start && start < end && end - start <= MAX_SECONDS,
            "a figure runs from a start to a later end, at most {MAX_SECONDS} s apart"
        );
        let speakers = self.speakers();
        ensure!(
            !speakers.is_empty(),
            "nobody speaks between {start} s and {end} s"
        );
        ensure!(
            speakers.len() <= MAX_SPEAKERS,
            "a figure has room for {MAX_SPEAKERS} speakers"
        );
        canvas::render(self, name)
    }

    /// The speakers who say something in the figure's time.
    fn speakers(&self) -> Vec<usize> {
        let mut speakers = Vec::new();
        for (index, speaker) in self.transcript.speakers.iter().enumerate() {
            if speaker.words.iter().any(|word| overlaps(word, &self.time)) {
                speakers.push(index);
            }
        }
        speakers
    }

    /// A speaker's phones, and the user's tiers that go with their words, as far as they have labels in the figure's time.
    fn tiers(&self, speaker: usize) -> Vec<Tier> {
        let mut tiers = Vec::new();
        if self.time.end - self.time.start <= MAX_SECONDS_WITH_PHONES {
            let words = self.transcript.speakers[speaker]
                .words
                .iter()
                .filter(|word| overlaps(word, &self.time));
            let labels = words.flat_map(|word| word.phones.clone()).collect();
            tiers.push(Tier {
                name: "phones".to_owned(),
                points: false,
                labels,
            });
        }
        tiers.extend(
            self.transcript
                .tiers
                .iter()
                .filter(|tier| self.transcript.is_about(tier, speaker))
                .cloned(),
        );
        tiers.retain(|tier| {
            tier.labels
                .iter()
                .any(|label| label.end >= self.time.start && label.start <= self.time.end)
        });
        tiers.truncate(MAX_TIERS);
        tiers
    }

    fn height_of(&self, speaker: usize) -> u32 {
        let of_sound = self.sound.map_or(0, |_| WAVEFORM_HEIGHT + PITCH_HEIGHT);
        of_sound + labels::HEIGHT * self.tiers(speaker).len() as u32 + WORDS_HEIGHT
    }

    fn draw_speaker<B: Backend>(
        &self,
        row: &DrawingArea<B, Shift>,
        index: usize,
        scale: u32,
    ) -> Result<()> {
        let speaker = &self.transcript.speakers[index];
        let mut rest = row.clone();
        let mut lane = |height: u32| {
            let area;
            (area, rest) = rest.split_vertically(height * scale);
            Lane {
                area,
                time: self.time.clone(),
                scale,
            }
        };
        if let Some((audio, prosody)) = self.sound {
            let channel = self.transcript.channels(audio.channels())[index];
            waveform::draw(&lane(WAVEFORM_HEIGHT), audio, channel)?;
            let pitch_lane = lane(PITCH_HEIGHT);
            if let Some((track, voice)) = prosody.track_of(index) {
                let axis = pitch::Axis {
                    centre: voice.centre,
                    in_semitones: self.semitones,
                };
                pitch::draw(&pitch_lane, track, &speaker.words, axis)?;
            }
        }
        for tier in self.tiers(index) {
            labels::draw(&lane(labels::HEIGHT), &tier)?;
        }
        words::draw(&lane(WORDS_HEIGHT), speaker)
    }
}

impl Drawing for Figure<'_> {
    fn size(&self) -> (u32, u32) {
        (
            WIDTH,
            self.speakers()
                .into_iter()
                .map(|speaker| self.height_of(speaker))
                .sum(),
        )
    }

    /// Draws the speakers one below another.
    fn draw<B: Backend>(&self, page: &DrawingArea<B, Shift>, scale: u32) -> Result<()> {
        let mut rest = page.clone();
        for speaker in self.speakers() {
            let row;
            (row, rest) = rest.split_vertically(self.height_of(speaker) * scale);
            self.draw_speaker(&row, speaker, scale)?;
        }
        Ok(())
    }
}
