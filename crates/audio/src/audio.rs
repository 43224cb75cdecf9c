//! A recording: the channels of one file or of several, on one time axis.

use std::io::{Seek, Write};
use std::ops::Range;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use anyhow::{Context, Result, ensure};
use juncture_base::{Diagnostic, Progress};

use crate::file::AudioFile;
use crate::input::NoSoundTrack;
use crate::layout::problem;
use crate::polarity::Polarity;
use crate::resample::{Resampler, TAPS};
use crate::wav_writer;

/// A block of this length holds a few periods of the lowest voice.
const POLARITY_BLOCK_SECONDS: f64 = 0.05;
/// A block holds sound if its power is above this, which is 50 dB below full scale.
const LOUD_POWER: f32 = 1e-5;
/// This many blocks with sound, about 13 seconds, settle the polarity.
const ENOUGH_LOUD_BLOCKS: usize = 256;
/// This limit bounds the work on a silent recording. In an hour, the blocks are under a second apart.
const MAX_POLARITY_BLOCKS: usize = 8192;

/// One file, or several whose channels lie side by side.
///
/// A frame is one sample of every channel. Wherever a channel is an `Option`, `None` is the mix of
/// all channels: their mean, after inverting any that would cancel another. A clone shares the files.
#[derive(Clone)]
pub struct Audio {
    /// There is at least one file, and all have the same rate.
    files: Arc<Vec<AudioFile>>,
    diagnostics: Vec<Diagnostic>,
    /// The gains are empty until the mix is first read.
    mix_gains: Arc<Mutex<Vec<f32>>>,
}

impl Audio {
    /// Opens the files as one recording, at the highest of their rates. An error names its file.
    ///
    /// A video without a sound track is left out, with a diagnostic, if another file has sound.
    pub fn open(paths: &[PathBuf], progress: &Progress) -> Result<Self> {
        ensure!(!paths.is_empty(), "there is no audio");

        let mut files = Vec::new();
        let mut left_out = Vec::new();
        for path in paths {
            let others_are_left_out = left_out.len() + 1 == paths.len();
            match AudioFile::open(path, progress) {
                Ok(file) => files.push((path, file)),
                Err(error) if error.is::<NoSoundTrack>() && !others_are_left_out => {
                    let message = format!("{NoSoundTrack}, and is left out");
                    left_out.push(problem(message).in_file(path));
                }
                Err(error) => return Err(error.context(path.display().to_string())),
            }
        }

        let rate = files.iter().map(|(_, file)| file.rate()).fold(0, u32::max);
        let converted = files.into_iter().map(|(path, file)| {
            file.at_rate(rate, progress)
                .with_context(|| path.display().to_string())
        });
        let mut audio = Self::of_files(converted.collect::<Result<_>>()?);
        audio.diagnostics.extend(left_out);
        Ok(audio)
    }

    /// A short recording that is already in memory, with its channels interleaved.
    pub fn of_samples(rate: u32, channels: usize, samples: &[f32]) -> Result<Self> {
        Ok(Self::of_files(vec![AudioFile::of_samples(
            rate, channels, samples,
        )?]))
    }

    pub(crate) fn of_files(files: Vec<AudioFile>) -> Self {
        Self {
            diagnostics: files
                .iter()
                .flat_map(AudioFile::diagnostics)
                .cloned()
                .collect(),
            files: Arc::new(files),
            mix_gains: Arc::default(),
        }
    }

    /// A recording of `seconds` whose value at each time and channel is `signal`. It panics on an
    /// impossible rate.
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

    /// The sample rate, in frames a second.
    pub fn rate(&self) -> u32 {
        self.files[0].rate()
    }

    pub fn channels(&self) -> usize {
        self.files.iter().map(AudioFile::channels).sum()
    }

    /// The length of the longest file, in frames.
    pub fn frames(&self) -> u64 {
        self.files.iter().map(AudioFile::frames).max().unwrap_or(0)
    }

    pub fn seconds(&self) -> f64 {
        self.frames() as f64 / f64::from(self.rate())
    }

    /// The frame nearest to a time, which may lie outside the recording.
    pub fn frame_at(&self, seconds: f64) -> i64 {
        (seconds * f64::from(self.rate())).round() as i64
    }

    /// Writes a stretch, in seconds, as a 16-bit mono WAV file. One that goes above full scale is turned down.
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
        let gains = match channel {
            Some(wanted) => {
                Vec::from_iter((0..self.channels()).map(|channel| f32::from(channel == wanted)))
            }
            None => self.mix_gains()?,
        };

        out.fill(0.0);
        let mut gains = gains.as_slice();
        for file in self.files.iter() {
            let (own, later) = gains.split_at(file.channels());
            file.mix_into(own, start, out)?;
            gains = later;
        }
        Ok(())
    }

    /// Each channel's gain in the mix. The first call measures the channels' polarity.
    fn mix_gains(&self) -> Result<Vec<f32>> {
        let mut gains = self
            .mix_gains
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        if gains.is_empty() {
            let signs = self.measure_signs()?;
            gains.extend(signs.iter().map(|sign| sign / signs.len() as f32));
        }
        Ok(gains.clone())
    }

    /// Compares the channels in short blocks all over the recording, until enough of them held sound.
    fn measure_signs(&self) -> Result<Vec<f32>> {
        if self.channels() == 1 {
            return Ok(vec![1.0]);
        }
        let block_frames = self.frame_at(POLARITY_BLOCK_SECONDS) as usize;
        let block_count = self.frames().div_ceil(block_frames as u64);

        let mut polarity = Polarity::new(self.channels());
        let mut loud_blocks = 0;
        for block in coarse_to_fine(block_count).take(MAX_POLARITY_BLOCKS) {
            let mut channels = Vec::new();
            for file in self.files.iter() {
                channels.extend(
                    file.sound(block * block_frames as u64, block_frames)?
                        .channels,
                );
            }
            for channel in &mut channels {
                channel.resize(block_frames, 0.0);
            }
            loud_blocks += usize::from(polarity.add(&channels) > LOUD_POWER);
            if loud_blocks == ENOUGH_LOUD_BLOCKS {
                break;
            }
        }
        Ok(polarity.signs())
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

/// The numbers below `count`, in an order that covers their range evenly wherever it is stopped.
fn coarse_to_fine(count: u64) -> impl Iterator<Item = u64> {
    let bits = count.next_power_of_two().ilog2();
    let bit_reversed = (0..1u64 << bits).map(move |index| index.reverse_bits().rotate_left(bits));
    bit_reversed.filter(move |&index| index < count)
}
