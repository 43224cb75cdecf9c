//! A short block of decoded samples, such as those of one packet.

use crate::layout::Layout;

#[derive(Clone)]
pub struct Sound {
    pub rate: u32,
    /// The channels are equally long. Full scale is 1.
    pub channels: Vec<Vec<f32>>,
    pub exceeds_16_bits: bool,
}

impl Sound {
    /// Decodes interleaved uncompressed samples.
    pub fn from_pcm(layout: &Layout, bytes: &[u8]) -> Self {
        let frame_bytes = layout.frame_bytes();
        let mut channels = vec![vec![0.0; bytes.len() / frame_bytes]; layout.channels];
        for (channel, out) in channels.iter_mut().enumerate() {
            layout
                .coding
                .mix_into(bytes, frame_bytes, channel, 1.0, out);
        }
        Self {
            rate: layout.rate,
            channels,
            exceeds_16_bits: layout.coding.bytes() > 2,
        }
    }

    pub fn frames(&self) -> usize {
        self.channels.first().map_or(0, Vec::len)
    }

    pub fn seconds(&self) -> f64 {
        self.frames() as f64 / f64::from(self.rate.max(1))
    }

    /// Drops `seconds` from the start, or everything if the sound is shorter.
    pub fn skip(&mut self, seconds: f64) {
        let frames = (seconds * f64::from(self.rate)).round() as usize;
        for channel in &mut self.channels {
            channel.drain(..frames.min(channel.len()));
        }
    }

    /// Makes `count` channels, each of which is the mean of the present ones times their `signs`.
    pub fn remix(&mut self, count: usize, signs: &[f32]) {
        let mut mix = vec![0.0; self.frames()];
        for (channel, sign) in self.channels.iter().zip(signs) {
            for (sum, sample) in mix.iter_mut().zip(channel) {
                *sum += sign * sample / self.channels.len() as f32;
            }
        }
        self.channels = vec![mix; count];
    }
}
