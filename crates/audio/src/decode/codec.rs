//! How a track's packets are coded, as its container describes it.

use anyhow::{Result, ensure};
use symphonia::core::codecs::audio::{AudioCodecId, well_known as ids};

use super::opus::OpusHeader;
use crate::input::Unsupported;
use crate::layout::Layout;

/// A track's codec. The bytes in a variant are the codec's own header.
#[derive(Clone, PartialEq)]
pub enum Codec {
    /// Uncompressed samples. The layout's offset and frames are not used.
    Pcm(Layout),
    Adpcm(Adpcm),
    Aac(Vec<u8>),
    Alac(Vec<u8>),
    Flac(Vec<u8>),
    Vorbis(Vec<u8>),
    Opus(OpusHeader),
    /// MP3 and MP2, where each packet describes itself.
    Mpeg,
}

/// The smallest piece of a codec whose pieces all have one size.
#[derive(Clone, Copy, PartialEq)]
pub struct Block {
    pub bytes: u64,
    pub frames: u64,
    pub rate: u32,
}

impl Block {
    /// How many blocks to decode at a time.
    pub fn batch(self) -> u64 {
        1024u64.div_ceil(self.frames)
    }
}

impl Codec {
    pub fn block(&self) -> Option<Block> {
        match self {
            Self::Pcm(layout) => Some(Block {
                bytes: layout.frame_bytes() as u64,
                frames: 1,
                rate: layout.rate,
            }),
            Self::Adpcm(adpcm) => Some(adpcm.block),
            _ => None,
        }
    }

    /// The seconds that the encoder put before the sound, if the codec's header tells them.
    pub fn delay(&self) -> f64 {
        match self {
            Self::Opus(header) => header.delay,
            _ => 0.0,
        }
    }

    /// Plain AAC, from the numbers by which MPEG-4 names a rate and a set of channels.
    pub fn plain_aac(rate_index: u8, channel_set: u8) -> Self {
        let bits = 2 << 11 | u16::from(rate_index) << 7 | u16::from(channel_set) << 3;
        Self::Aac(bits.to_be_bytes().to_vec())
    }

    /// AAC with this header. For HE-AAC, only the core is decoded, which holds the lower frequencies.
    pub fn aac(header: &[u8]) -> Self {
        let &[first, second, ..] = header else {
            return Self::Aac(header.to_vec());
        };
        let rate_index = (first & 7) << 1 | second >> 7;
        let has_plain_core = match first >> 3 {
            // The three last bits ask for short frames and other rare things.
            2 => second & 7 == 0,
            5 | 29 => true,
            _ => false,
        };
        // The index 15 says that the rate is spelled out.
        if has_plain_core && rate_index < 15 {
            Self::plain_aac(rate_index, second >> 3 & 15)
        } else {
            Self::Aac(header.to_vec())
        }
    }
}

/// Blocks that each start with a preamble and go on with four bits a sample.
#[derive(Clone, Copy, PartialEq)]
pub struct Adpcm {
    pub(super) id: AudioCodecId,
    pub(super) channels: usize,
    pub(super) block: Block,
}

impl Adpcm {
    /// The IMA ADPCM of WAV. A channel's preamble is four bytes, and holds one sample.
    pub fn ima(rate: u32, channels: usize, block_bytes: u64) -> Result<Self> {
        let id = ids::CODEC_ID_ADPCM_IMA_WAV;
        Self::new(id, rate, channels, block_bytes, 4, 1)
    }

    /// Microsoft's ADPCM. A channel's preamble is seven bytes, and holds two samples.
    pub fn microsoft(rate: u32, channels: usize, block_bytes: u64) -> Result<Self> {
        Self::new(ids::CODEC_ID_ADPCM_MS, rate, channels, block_bytes, 7, 2)
    }

    /// Apple's IMA ADPCM. A channel has 34 bytes, of which two are a preamble without samples.
    pub fn apple(rate: u32, channels: usize) -> Result<Self> {
        let id = ids::CODEC_ID_ADPCM_IMA_QT;
        Self::new(id, rate, channels, 34 * channels as u64, 2, 0)
    }

    fn new(
        id: AudioCodecId,
        rate: u32,
        channels: usize,
        block_bytes: u64,
        preamble_bytes: u64,
        preamble_frames: u64,
    ) -> Result<Self> {
        Layout::check_format(rate, channels)?;
        ensure!(
            channels <= 2,
            Unsupported(format!("ADPCM with {channels} channels"))
        );
        let channel_bytes = block_bytes / channels as u64;
        ensure!(
            channel_bytes > preamble_bytes,
            "the header gives ADPCM blocks of only {block_bytes} bytes"
        );
        let block = Block {
            bytes: block_bytes,
            frames: preamble_frames + 2 * (channel_bytes - preamble_bytes),
            rate,
        };
        Ok(Self {
            id,
            channels,
            block,
        })
    }
}
