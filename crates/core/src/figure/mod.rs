//! Figures for a paper or a slide: a stretch of speech, and the contours of a search's hits.

mod canvas;
mod contours;
mod lane;
mod pitch;
mod waveform;
mod words;

use std::ops::Range;
use std::path::Path;

use anyhow::{Result, ensure};
use canvas::Drawing;
pub use canvas::check_name;
pub use contours::render_contours;
use juncture_audio::Audio;
use juncture_prosody::Prosody;
use juncture_transcript::Transcript;
use lane::{Backend, Lane, WIDTH, overlaps};
use plotters::coord::Shift;
use plotters::prelude::*;

const WAVEFORM_HEIGHT: u32 = 90;
const PITCH_HEIGHT: u32 = 190;
/// The height of the lane of words, including the time axis.
const WORDS_HEIGHT: u32 = 125;
const MAX_SECONDS: f64 = 120.0;
const MAX_SPEAKERS: usize = 12;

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

    fn draw_speaker<B: Backend>(
        &self,
        row: &DrawingArea<B, Shift>,
        index: usize,
        scale: u32,
    ) -> Result<()> {
        let speaker = &self.transcript.speakers[index];
        let lane = |area| Lane {
            area,
            time: self.time.clone(),
            scale,
        };
        let Some((audio, prosody)) = self.sound else {
            return words::draw(&lane(row.clone()), speaker);
        };

        let (waveform_area, below) = row.split_vertically(WAVEFORM_HEIGHT * scale);
        let (pitch_area, words_area) = below.split_vertically(PITCH_HEIGHT * scale);
        let channel = self.transcript.channels(audio.channels())[index];
        waveform::draw(&lane(waveform_area), audio, channel)?;
        if let Some((track, voice)) = prosody.track_of(index) {
            let axis = pitch::Axis {
                centre: voice.centre,
                in_semitones: self.semitones,
            };
            pitch::draw(&lane(pitch_area), track, &speaker.words, axis)?;
        }
        words::draw(&lane(words_area), speaker)
    }
}

impl Drawing for Figure<'_> {
    fn size(&self) -> (u32, u32) {
        let for_each_speaker = match self.sound {
            Some(_) => WAVEFORM_HEIGHT + PITCH_HEIGHT + WORDS_HEIGHT,
            None => WORDS_HEIGHT,
        };
        (WIDTH, self.speakers().len() as u32 * for_each_speaker)
    }

    /// Draws the speakers one below another.
    fn draw<B: Backend>(&self, page: &DrawingArea<B, Shift>, scale: u32) -> Result<()> {
        let speakers = self.speakers();
        let rows = page.split_evenly((speakers.len(), 1));
        for (row, speaker) in rows.iter().zip(speakers) {
            self.draw_speaker(row, speaker, scale)?;
        }
        Ok(())
    }
}
