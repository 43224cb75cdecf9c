//! Opus, decoded by ropus.

use anyhow::{Context, Result, ensure};
use ropus::OpusMSDecoder;

use super::sound::Sound;
use crate::input::{Fields, Unsupported};
use crate::layout::Layout;
use crate::pcm::{ByteOrder, I16_FULL_SCALE};

/// A packet lasts at most 120 ms.
const MAX_FRAMES: usize = 5760;

#[derive(Clone, PartialEq)]
pub struct OpusHeader {
    /// The seconds at the start that are the encoder's delay.
    pub delay: f64,
    /// The output gain, in 256ths of a decibel.
    gain: i16,
    streams: u8,
    stereo_streams: u8,
    /// For each channel, its place among the streams' channels.
    mapping: Vec<u8>,
}

impl OpusHeader {
    /// Opus counts time at this rate, whatever was recorded.
    pub const RATE: u32 = 48000;

    /// The header for a single stream of one or two channels.
    pub fn plain(channels: usize) -> Result<Self> {
        ensure!(
            matches!(channels, 1 | 2),
            "the Opus header does not say how its {channels} channels are stored"
        );
        Ok(Self {
            delay: 0.0,
            gain: 0,
            streams: 1,
            stereo_streams: channels as u8 - 1,
            mapping: (0..channels as u8).collect(),
        })
    }

    /// Reads the header of Ogg and Matroska, which is little-endian, or that of MP4.
    pub fn read(bytes: &[u8]) -> Result<Self> {
        let (mut fields, order) = match bytes.strip_prefix(b"OpusHead") {
            Some(rest) => (Fields(rest), ByteOrder::Little),
            None => (Fields(bytes), ByteOrder::Big),
        };
        let _version = fields.number(1)?;
        let channels = fields.number(1)? as usize;
        let delay = order.number(fields.bytes(2)?) as f64 / f64::from(Self::RATE);
        let _recorded_rate = fields.bytes(4)?;
        let gain = order.number(fields.bytes(2)?) as i16;
        let family = fields.number(1)?;

        if family == 0 {
            let plain = Self::plain(channels)?;
            return Ok(Self {
                delay,
                gain,
                ..plain
            });
        }
        ensure!(
            matches!(family, 1 | 2 | 255),
            Unsupported(format!("Opus with the channel mapping {family}"))
        );
        let streams = fields.number(1)? as u8;
        let stereo_streams = fields.number(1)? as u8;
        let mut mapping = fields.bytes(channels)?.to_vec();
        if family == 1 {
            mapping = in_wav_order(&mapping);
        }
        Ok(Self {
            delay,
            gain,
            streams,
            stereo_streams,
            mapping,
        })
    }
}

/// Surround Opus has the centre second and the bass last. WAV has them third and fourth.
fn in_wav_order(mapping: &[u8]) -> Vec<u8> {
    let order: &[usize] = match mapping.len() {
        3 => &[0, 2, 1],
        5 => &[0, 2, 1, 3, 4],
        6 => &[0, 2, 1, 5, 3, 4],
        7 => &[0, 2, 1, 6, 5, 3, 4],
        8 => &[0, 2, 1, 7, 5, 6, 3, 4],
        _ => return mapping.to_vec(),
    };
    order.iter().map(|&channel| mapping[channel]).collect()
}

pub struct OpusDecoder {
    decoder: OpusMSDecoder,
    channels: usize,
    interleaved: Vec<i16>,
}

impl OpusDecoder {
    pub fn new(header: &OpusHeader) -> Result<Self> {
        let channels = header.mapping.len();
        Layout::check_format(OpusHeader::RATE, channels)?;
        let made = OpusMSDecoder::new(
            OpusHeader::RATE as i32,
            channels as i32,
            header.streams.into(),
            header.stereo_streams.into(),
            &header.mapping,
        );
        let mut decoder = made.ok().context("the Opus header is damaged")?;
        decoder.set_gain(header.gain.into());
        Ok(Self {
            decoder,
            channels,
            interleaved: vec![0; MAX_FRAMES * channels],
        })
    }

    pub fn decode(&mut self, packet: &[u8]) -> Option<Sound> {
        let decoded = self.decoder.decode(
            Some(packet),
            packet.len() as i32,
            &mut self.interleaved,
            MAX_FRAMES as i32,
            false,
        );
        let samples = &self.interleaved[..decoded.ok()? as usize * self.channels];

        let mut channels = Vec::new();
        for channel in 0..self.channels {
            let frames = samples.chunks_exact(self.channels);
            let scaled = frames.map(|frame| f32::from(frame[channel]) / I16_FULL_SCALE);
            channels.push(scaled.collect());
        }
        Some(Sound {
            rate: OpusHeader::RATE,
            channels,
            exceeds_16_bits: false,
        })
    }

    pub fn reset(&mut self) {
        self.decoder.reset();
    }
}
