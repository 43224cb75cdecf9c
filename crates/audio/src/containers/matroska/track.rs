//! The sound track of a Matroska file, from its list of tracks.

use anyhow::{Context, Result, bail, ensure};
use juncture_base::Diagnostic;

use super::ebml::Children;
use crate::containers::{flac, tracks, wav};
use crate::decode::{Codec, Decoder, OpusHeader};
use crate::input::Unsupported;
use crate::layout::Layout;
use crate::pcm::{ByteOrder, Coding};

const TRACK_ENTRY: u32 = 0xAE;
const TRACK_NUMBER: u32 = 0xD7;
const TRACK_TYPE: u32 = 0x83;
const IS_DEFAULT: u32 = 0x88;
const CODEC_NAME: u32 = 0x86;
const CODEC_HEADER: u32 = 0x63A2;
const CODEC_DELAY: u32 = 0x56AA;
const CONTENT_ENCODINGS: u32 = 0x6D80;
const AUDIO: u32 = 0xE1;
const RATE: u32 = 0xB5;
const CHANNELS: u32 = 0x9F;
const BITS: u32 = 0x6264;

/// The type of a sound track.
const SOUND: u64 = 2;
pub const NANOSECOND: f64 = 1e-9;

pub struct Track {
    pub number: u64,
    pub decoder: Decoder,
    /// The seconds that the encoder put before the sound.
    pub delay: f64,
}

impl Track {
    pub fn choose(list: &[u8]) -> Result<(Self, Option<Diagnostic>)> {
        let mut entries = Vec::new();
        let mut is_played = Vec::new();
        for entry in Children::read(list)?.all(TRACK_ENTRY) {
            let entry = Children::read(entry)?;
            if entry.number(TRACK_TYPE) == Some(SOUND) {
                is_played.push(entry.number(IS_DEFAULT) != Some(0));
                entries.push(entry);
            }
        }

        let (chosen, diagnostic) = tracks::choose(&is_played)?;
        let entry = &entries[chosen];
        ensure!(
            entry.bytes(CONTENT_ENCODINGS).is_none(),
            Unsupported("Matroska with packed or encrypted packets".into())
        );
        let number = entry.number(TRACK_NUMBER);
        let codec = codec(entry)?;
        let delay = match entry.number(CODEC_DELAY) {
            Some(nanoseconds) => nanoseconds as f64 * NANOSECOND,
            None => codec.delay(),
        };
        let track = Self {
            number: number.context("the sound track has no number")?,
            decoder: Decoder::new(codec)?,
            delay,
        };
        Ok((track, diagnostic))
    }
}

fn codec(entry: &Children) -> Result<Codec> {
    let name = String::from_utf8_lossy(entry.bytes(CODEC_NAME).unwrap_or_default());
    let name = name.trim_end_matches('\0');
    let header = entry.bytes(CODEC_HEADER).unwrap_or_default();

    let audio = Children::read(entry.bytes(AUDIO).unwrap_or_default())?;
    let rate = audio.float(RATE).unwrap_or(8000.0).round() as u32;
    let channels = audio.number(CHANNELS).unwrap_or(1) as usize;
    let bytes = audio.number(BITS).unwrap_or(0).div_ceil(8) as usize;
    let pcm = |coding| Codec::Pcm(Layout::new(rate, channels, coding));
    let signed = |order| pcm(Coding::Signed { bytes, order });
    let float = |order| pcm(Coding::Float { bytes, order });

    Ok(match (name, bytes) {
        ("A_OPUS", _) if header.is_empty() => Codec::Opus(OpusHeader::plain(channels)?),
        ("A_OPUS", _) => Codec::Opus(OpusHeader::read(header)?),
        ("A_VORBIS", _) => Codec::Vorbis(header.to_vec()),
        ("A_AAC", _) => Codec::aac(header),
        ("A_ALAC", _) => Codec::Alac(header.to_vec()),
        ("A_FLAC", _) => flac::codec(header)?,
        ("A_MPEG/L2" | "A_MPEG/L3", _) => Codec::Mpeg,
        ("A_MS/ACM", _) => wav::read_format(header, ByteOrder::Little)?,
        ("A_PCM/INT/LIT" | "A_PCM/INT/BIG", 1) => pcm(Coding::Unsigned8),
        ("A_PCM/INT/LIT", 2..=4) => signed(ByteOrder::Little),
        ("A_PCM/INT/BIG", 2..=4) => signed(ByteOrder::Big),
        ("A_PCM/FLOAT/IEEE", 4 | 8) => float(ByteOrder::Little),
        _ => bail!(Unsupported(format!("the codec {name:.32?}"))),
    })
}
