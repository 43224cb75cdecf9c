//! A recording: the channels of one file or of several, on one time axis.

use std::io::{Seek, Write};
use std::ops::Range;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use juncture_base::{Diagnostic, Progress};

use crate::part::Part;
use crate::resample::{Resampler, TAPS};
use crate::wav_writer;

/// One file, or several whose channels lie side by side.
///
/// A frame is one sample of every channel. Wherever a channel is an `Option`, `None` is the mix of
/// all channels.
pub struct Audio {
    /// There is at least one part, and all have the same rate.
    parts: Vec<Part>,
    diagnostics: Vec<Diagnostic>,
}

impl Audio {
    /// Opens the files as one recording. An error names its file.
    pub fn open(paths: &[PathBuf], progress: &Progress) -> Result<Self> {
        ensure!(!paths.is_empty(), "there is no audio");

        let mut parts: Vec<Part> = Vec::new();
        for path in paths {
            let part = Part::open(path, progress).with_context(|| path.display().to_string())?;

            if let Some(first) = parts.first() {
                ensure!(
                    part.rate() == first.rate(),
                    "{}: its rate is {} Hz, but {} has {} Hz; the files of one recording need one rate",
                    path.display(),
                    part.rate(),
                    paths[0].display(),
                    first.rate()
                );
            }
            parts.push(part);
        }
        Ok(Self::of_parts(parts))
    }

    /// A short recording that is already in memory, with its channels interleaved.
    pub fn of_samples(rate: u32, channels: usize, samples: &[f32]) -> Result<Self> {
        Ok(Self::of_parts(vec![Part::of_samples(
            rate, channels, samples,
        )?]))
    }

    pub(crate) fn of_parts(parts: Vec<Part>) -> Self {
        Self {
            diagnostics: parts.iter().flat_map(Part::diagnostics).cloned().collect(),
            parts,
        }
    }

    /// A recording of `seconds` whose value at each time and channel is `signal`. It panics on an impossible rate.
    pub fn synthetic(
        rate: u32,
        channels: u16,
        seconds: f64,
        mut signal: impl FnMut(f64, u16) -> f64,
    ) -> Self {
        let mut samples = Vec::new();
        for frame in 0..(seconds * f64::from(rate)) as u32 {
            let time = f64::from(frame) / f64::from(rate);
            samples.extend((0..channels).map(|channel| signal(time, channel) as f32));
        }
        Self::of_samples(rate, channels.into(), &samples).expect("the rate is a possible one")
    }

    /// What was wrong with the files, and was mended or left out.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Frames a second.
    pub fn rate(&self) -> u32 {
        self.parts[0].rate()
    }

    pub fn channels(&self) -> usize {
        self.parts.iter().map(Part::channels).sum()
    }

    /// The length of the longest file.
    pub fn frames(&self) -> u64 {
        self.parts.iter().map(Part::frames).max().unwrap_or(0)
    }

    pub fn seconds(&self) -> f64 {
        self.frames() as f64 / f64::from(self.rate())
    }

    /// The frame nearest to a time, which may lie outside the recording.
    pub fn frame_at(&self, seconds: f64) -> i64 {
        (seconds * f64::from(self.rate())).round() as i64
    }

    /// Writes a stretch, in seconds, as a 16-bit mono WAV file.
    pub fn write_wav(
        &self,
        channel: Option<usize>,
        time: &Range<f64>,
        out: impl Write + Seek,
    ) -> Result<()> {
        let frames = self.frame_at(time.start)..self.frame_at(time.end);
        let read = |start: i64, block: &mut [f32]| self.read(channel, start, block);
        wav_writer::write(self.rate(), frames, read, out)
    }

    /// Fills `out` with samples from frame `start` on. Outside the recording is silence.
    pub fn read(&self, channel: Option<usize>, start: i64, out: &mut [f32]) -> Result<()> {
        let wanted = match channel {
            Some(channel) => channel..channel + 1,
            None => 0..self.channels(),
        };
        let gain = 1.0 / wanted.len() as f32;

        out.fill(0.0);
        let mut channels_before = 0;
        for part in &self.parts {
            let first = wanted.start.saturating_sub(channels_before);
            let end = wanted.end.saturating_sub(channels_before);
            part.mix_into(first..end.min(part.channels()), gain, start, out)?;
            channels_before += part.channels();
        }
        Ok(())
    }

    /// `count` samples at another `rate`, from `start` seconds on.
    pub fn resampled(
        &self,
        channel: Option<usize>,
        start: f64,
        count: usize,
        rate: u32,
    ) -> Result<Vec<f32>> {
        // The filter looks past the last sample.
        let seconds = (count + TAPS) as f64 / f64::from(rate);
        let mut samples = vec![0.0; self.frame_at(seconds) as usize];
        self.read(channel, self.frame_at(start), &mut samples)?;

        let mut resampler = Resampler::new(self.rate(), rate);
        let mut out = resampler.push(&samples);
        out.extend(resampler.finish());
        out.resize(count, 0.0);
        Ok(out)
    }
}
