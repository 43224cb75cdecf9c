//! One file of a recording: opening it, and reading its samples.

use std::fs::File;
use std::io::{Cursor, Read, Seek, SeekFrom};
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use anyhow::{Context, Result, ensure};
use juncture_base::{Diagnostic, Progress};

use super::decode::{Output, Sound};
use super::input::{Input, Unsupported};
use super::layout::{Layout, Store, Uncompressed};
use super::pcm::Coding;
use super::{containers, ffmpeg};

const FRAMES_PER_CONVERSION: usize = 1 << 14;

/// An open audio file, which several threads may read.
pub struct AudioFile {
    store: Mutex<Box<dyn Store>>,
    layout: Layout,
    diagnostics: Vec<Diagnostic>,
}

impl AudioFile {
    /// Reads the file, or has ffmpeg decode it if it is of a kind that Juncture does not read.
    pub fn open(path: &Path, progress: &Progress) -> Result<Self> {
        let mut file = Self::new(Box::new(File::open(path)?), progress).or_else(|error| {
            let unsupported = error.downcast::<Unsupported>()?;
            Self::checked(ffmpeg::decode(path, &unsupported, progress)?)
        })?;
        for diagnostic in &mut file.diagnostics {
            diagnostic.file = Some(path.to_owned());
        }
        Ok(file)
    }

    pub fn new(store: Box<dyn Store>, progress: &Progress) -> Result<Self> {
        Self::checked(containers::open(Input::new(store, progress)?)?)
    }

    /// Samples that are already in memory, with the channels interleaved.
    pub fn of_samples(rate: u32, channels: usize, samples: &[f32]) -> Result<Self> {
        let bytes: Vec<u8> = samples
            .iter()
            .flat_map(|sample| sample.to_le_bytes())
            .collect();
        let mut layout = Layout::new(rate, channels, Coding::F32);
        layout.frames = (samples.len() / channels) as u64;
        let store = Box::new(Cursor::new(bytes));
        Self::checked(Uncompressed::new(store, layout))
    }

    pub fn checked(samples: Uncompressed) -> Result<Self> {
        let layout = samples.layout;
        layout.check()?;
        ensure!(layout.frames > 0, "the recording has no samples");

        Ok(Self {
            store: Mutex::new(samples.store),
            layout,
            diagnostics: samples.diagnostics,
        })
    }

    /// The same sound at `rate`. If that is not the file's own, it is converted into a temporary file.
    pub fn at_rate(self, rate: u32, progress: &Progress) -> Result<Self> {
        if rate == self.rate() {
            return Ok(self);
        }
        progress.begin("Converting the sample rate", self.frames() as usize);
        let mut output = Output::new(rate, self.channels(), self.layout.coding.bytes() > 2)?;
        for first in (0..self.frames()).step_by(FRAMES_PER_CONVERSION) {
            let sound = self.sound(first, FRAMES_PER_CONVERSION)?;
            progress.advance(sound.frames())?;
            output.append(sound)?;
        }
        Self::checked(output.finish()?.with(self.diagnostics))
    }

    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    pub fn rate(&self) -> u32 {
        self.layout.rate
    }

    pub fn channels(&self) -> usize {
        self.layout.channels
    }

    pub fn frames(&self) -> u64 {
        self.layout.frames
    }

    /// Adds each channel, times its gain, to `out`, whose first sample stands for frame `start`.
    pub fn mix_into(&self, gains: &[f32], start: i64, out: &mut [f32]) -> Result<()> {
        let wanted_end = start.saturating_add(out.len() as i64);
        let first = start.max(0);
        let end = wanted_end.min(self.frames() as i64);
        if first >= end || gains.iter().all(|&gain| gain == 0.0) {
            return Ok(());
        }

        let bytes = self.read_frames(first as u64, (end - first) as usize)?;
        let out = &mut out[(first - start) as usize..];
        let coding = self.layout.coding;
        for (channel, &gain) in gains.iter().enumerate().filter(|(_, gain)| **gain != 0.0) {
            coding.mix_into(&bytes, self.layout.frame_bytes(), channel, gain, out);
        }
        Ok(())
    }

    /// Every channel of `count` frames from `first` on, or of fewer where the file ends.
    pub fn sound(&self, first: u64, count: usize) -> Result<Sound> {
        let count = self.frames().saturating_sub(first).min(count as u64);
        let bytes = self.read_frames(first, count as usize)?;
        Ok(Sound::from_pcm(&self.layout, &bytes))
    }

    /// The bytes of `count` frames, all of which must lie inside the file.
    fn read_frames(&self, first: u64, count: usize) -> Result<Vec<u8>> {
        let frame_bytes = self.layout.frame_bytes();
        let position = self.layout.offset + first * frame_bytes as u64;
        let mut bytes = vec![0; count * frame_bytes];

        let mut store = self.store.lock().unwrap_or_else(PoisonError::into_inner);
        store.seek(SeekFrom::Start(position))?;
        store
            .read_exact(&mut bytes)
            .context("the audio file changed or went away while it was open")?;
        Ok(bytes)
    }
}
