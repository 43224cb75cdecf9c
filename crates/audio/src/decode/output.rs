//! The temporary file while it is written. Sound of another rate or other channels is converted.

use std::fs::File;
use std::io::{BufWriter, Seek, SeekFrom, Write};

use anyhow::{Context, Result};

use super::sound::Sound;
use crate::layout::{Layout, Uncompressed, WRITE_FAILURE, temporary_file};
use crate::pcm::Coding;
use crate::polarity::Polarity;
use crate::resample::Resampler;

const WRITE_BUFFER_BYTES: usize = 1 << 18;
const I32_FULL_SCALE: f32 = 2_147_483_648.0;

pub struct Output {
    file: BufWriter<File>,
    layout: Layout,
    /// The rate and the number of channels of the latest sound.
    incoming: (u32, usize),
    /// There is a resampler for each channel while the incoming rate is not the file's.
    resamplers: Vec<Resampler>,
    /// The polarity of the incoming channels. It is measured only while they must be mixed.
    polarity: Polarity,
    bytes: Vec<u8>,
}

impl Output {
    pub fn new(rate: u32, channels: usize, exceeds_16_bits: bool) -> Result<Self> {
        let coding = if exceeds_16_bits {
            Coding::F32
        } else {
            Coding::I16
        };
        let layout = Layout::new(rate, channels, coding);
        layout.check()?;
        Ok(Self {
            file: BufWriter::with_capacity(WRITE_BUFFER_BYTES, temporary_file()?),
            layout,
            incoming: (layout.rate, layout.channels),
            resamplers: Vec::new(),
            polarity: Polarity::new(channels),
            bytes: Vec::new(),
        })
    }

    /// Whether this sound has another rate or other channels than the one before it.
    pub fn is_format_change(&self, sound: &Sound) -> bool {
        self.incoming != (sound.rate, sound.channels.len())
    }

    pub fn append(&mut self, mut sound: Sound) -> Result<()> {
        if self.is_format_change(&sound) {
            Layout::check_format(sound.rate, sound.channels.len())?;
            self.finish_resampling()?;
            self.incoming = (sound.rate, sound.channels.len());
            self.polarity = Polarity::new(sound.channels.len());
        }
        if sound.channels.len() != self.layout.channels {
            self.polarity.add(&sound.channels);
            sound.remix(self.layout.channels, &self.polarity.signs());
        }
        if sound.rate != self.layout.rate {
            let new_resampler = || Resampler::new(sound.rate, self.layout.rate);
            self.resamplers
                .resize_with(self.layout.channels, new_resampler);
            for (channel, resampler) in sound.channels.iter_mut().zip(&mut self.resamplers) {
                *channel = resampler.push(channel);
            }
        }
        self.write(&sound.channels)
    }

    /// Cuts the file to this length, or adds silence. The silence takes no time to write.
    pub fn resize(&mut self, seconds: f64) -> Result<()> {
        self.finish_resampling()?;
        self.layout.frames = self.layout.frames_in(seconds);
        self.layout.check()?;

        let length = self.layout.frames * self.layout.frame_bytes() as u64;
        let moved = self.file.seek(SeekFrom::Start(length));
        moved.context(WRITE_FAILURE)?;
        self.file.get_ref().set_len(length).context(WRITE_FAILURE)
    }

    pub fn finish(mut self) -> Result<Uncompressed> {
        self.finish_resampling()?;
        Ok(Uncompressed::new(
            Box::new(self.file.into_inner().context(WRITE_FAILURE)?),
            self.layout,
        ))
    }

    fn finish_resampling(&mut self) -> Result<()> {
        let tails: Vec<Vec<f32>> = self.resamplers.drain(..).map(Resampler::finish).collect();
        self.write(&tails)
    }

    fn write(&mut self, channels: &[Vec<f32>]) -> Result<()> {
        let frames = channels.first().map_or(0, Vec::len);
        self.bytes.resize(frames * self.layout.frame_bytes(), 0);
        if self.layout.coding == Coding::I16 {
            let high_half = |sample: f32| ((sample * I32_FULL_SCALE) as i32 >> 16) as i16;
            interleave(channels, &mut self.bytes, |sample| {
                high_half(sample).to_le_bytes()
            });
        } else {
            interleave(channels, &mut self.bytes, f32::to_le_bytes);
        }
        self.file.write_all(&self.bytes).context(WRITE_FAILURE)?;

        self.layout.frames += frames as u64;
        self.layout.check()
    }
}

fn interleave<const N: usize>(
    channels: &[Vec<f32>],
    out: &mut [u8],
    code: impl Fn(f32) -> [u8; N],
) {
    let (slots, _) = out.as_chunks_mut::<N>();
    for (index, channel) in channels.iter().enumerate() {
        for (frame, &sample) in slots.chunks_exact_mut(channels.len()).zip(channel) {
            frame[index] = code(sample);
        }
    }
}
