//! The frames of MP3, MP2 and raw AAC (ADTS). Each starts with a header that tells its length.

use crate::decode::Codec;
use crate::pcm::ByteOrder;

/// This many bytes hold the header of an MPEG frame or of an AAC frame.
pub const HEADER_BYTES: u64 = 7;
/// This many frames in a row do not occur by chance.
const CHAIN: usize = 4;
/// A chain of frames fits in this many bytes, since AAC counts a frame's bytes in 13 bits.
pub const CHAIN_BYTES: u64 = CHAIN as u64 * 8192;

// Kilobits a second, by the header's index less one.
const MP3_BIT_RATES: [u64; 14] = [
    32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320,
];
const MP2_BIT_RATES: [u64; 14] = [
    32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384,
];
/// MP3 and MP2 both have these bit rates at sample rates below 32 kHz.
const LOW_BIT_RATES: [u64; 14] = [8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];
const MPEG_RATES: [u32; 3] = [44100, 48000, 32000];
const AAC_RATES: [u32; 13] = [
    96000, 88200, 64000, 48000, 44100, 32000, 24000, 22050, 16000, 12000, 11025, 8000, 7350,
];

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Mp3 { is_mono: bool },
    Mp2 { is_mono: bool },
    Aac { rate_index: u8, channel_set: u8 },
}

/// What stays the same among the frames of one stream.
#[derive(Clone, Copy, PartialEq)]
pub struct Format {
    pub kind: Kind,
    pub rate: u32,
    /// The samples of one channel in a frame.
    pub samples: u64,
}

impl Format {
    pub fn codec(self) -> Codec {
        match self.kind {
            Kind::Mp3 { .. } | Kind::Mp2 { .. } => Codec::Mpeg,
            Kind::Aac {
                rate_index,
                channel_set,
            } => Codec::plain_aac(rate_index, channel_set),
        }
    }

    /// The duration of a number of frames.
    pub fn seconds_of(self, frames: u64) -> f64 {
        (frames * self.samples) as f64 / f64::from(self.rate)
    }
}

#[derive(Clone, Copy)]
pub struct Frame {
    pub format: Format,
    pub bytes: u64,
    /// Where the part that the decoder takes starts.
    pub packet_start: usize,
    /// The bit rate in kilobits a second. AAC states none.
    pub bit_rate: Option<u64>,
}

impl Frame {
    /// The frame whose header starts `bytes`.
    pub fn read(bytes: &[u8]) -> Option<Self> {
        match bytes {
            [0xFF, 0xF0 | 0xF1 | 0xF8 | 0xF9, ..] => Self::read_aac(bytes.first_chunk()?),
            [0xFF, 0xE0..=0xFF, ..] => Self::read_mpeg(bytes.first_chunk()?),
            _ => None,
        }
    }

    /// Like [`Self::read`], but only if frames of the same format follow, for a whole chain or to
    /// the end of `bytes`.
    pub fn read_chained(mut bytes: &[u8]) -> Option<Self> {
        let first = Self::read(bytes)?;
        for _ in 0..CHAIN {
            let frame = Self::read(bytes).filter(|frame| frame.format == first.format)?;
            bytes = bytes.get(frame.bytes as usize..)?;
            if bytes.is_empty() {
                break;
            }
        }
        Some(first)
    }

    fn read_mpeg(header: &[u8; 4]) -> Option<Self> {
        let rate_divisor = match header[1] >> 3 & 3 {
            3 => 1,
            2 => 2,
            0 => 4,
            _ => return None,
        };
        let is_mono = header[3] >> 6 == 3;
        let (kind, samples, bit_rates) = match (header[1] >> 1 & 3, rate_divisor) {
            (1, 1) => (Kind::Mp3 { is_mono }, 1152, MP3_BIT_RATES),
            (1, _) => (Kind::Mp3 { is_mono }, 576, LOW_BIT_RATES),
            (2, 1) => (Kind::Mp2 { is_mono }, 1152, MP2_BIT_RATES),
            (2, _) => (Kind::Mp2 { is_mono }, 1152, LOW_BIT_RATES),
            _ => return None,
        };
        let bit_rate = *bit_rates.get(usize::from(header[2] >> 4).checked_sub(1)?)?;
        let rate = MPEG_RATES.get(usize::from(header[2] >> 2 & 3))? / rate_divisor;
        let padding = u64::from(header[2] >> 1 & 1);
        Some(Self {
            format: Format {
                kind,
                rate,
                samples,
            },
            bytes: samples / 8 * bit_rate * 1000 / u64::from(rate) + padding,
            packet_start: 0,
            bit_rate: Some(bit_rate),
        })
    }

    fn read_aac(header: &[u8; HEADER_BYTES as usize]) -> Option<Self> {
        let has_checksum = header[1] & 1 == 0;
        let rate_index = header[2] >> 2 & 15;
        let channel_set = (header[2] & 1) << 2 | header[3] >> 6;
        let bytes = ByteOrder::Big.number(&header[3..6]) >> 5 & 0x1FFF;
        let holds_several_packets = header[6] & 3 != 0;

        let packet_start = if has_checksum { 9 } else { 7 };
        if bytes <= packet_start as u64 || holds_several_packets {
            return None;
        }
        Some(Self {
            format: Format {
                kind: Kind::Aac {
                    rate_index,
                    channel_set,
                },
                rate: *AAC_RATES.get(usize::from(rate_index))?,
                samples: 1024,
            },
            bytes,
            packet_start,
            bit_rate: None,
        })
    }
}
