//! The WAV header: RIFF, big-endian RIFX, and RF64.
//!
//! Symphonia 0.6's reader refuses the files of `rf64_is_read`, `big_endian_wav_is_read` and
//! `a_wav_whose_recorder_crashed_is_read_to_its_end`. It also fails `damaged_headers_never_panic`,
//! where a multiplication overflows.

use anyhow::{Context, Result, bail, ensure};

use super::data::DataChunk;
use crate::decode::{Adpcm, Codec};
use crate::input::{Input, Unsupported};
use crate::layout::{Layout, Uncompressed};
use crate::pcm::{ByteOrder, Coding};

/// Recorders write a handful of chunks before the samples; thousands mean damage.
const MAX_CHUNKS: usize = 1000;
/// The chunks follow "RIFF", the file's length and "WAVE".
const FIRST_CHUNK: u64 = 12;
/// A chunk starts with four bytes of name and four of length.
const CHUNK_HEADER_BYTES: u64 = 8;
/// The length of an extensible format chunk, which holds every field that is read here.
const LONGEST_FORMAT: u64 = 40;
/// A program that writes to a pipe, or that crashed, leaves one of these as the data's length.
const UNKNOWN_LENGTHS: [u64; 2] = [0, 0xFFFF_FFFF];

// The tags by which a format chunk names its coding.
const TAG_PCM: u64 = 1;
const TAG_MICROSOFT_ADPCM: u64 = 2;
const TAG_FLOAT: u64 = 3;
const TAG_A_LAW: u64 = 6;
const TAG_MU_LAW: u64 = 7;
const TAG_IMA_ADPCM: u64 = 0x11;
const TAG_MP2: u64 = 0x50;
const TAG_MP3: u64 = 0x55;
const TAG_EXTENSIBLE: u64 = 0xFFFE;

pub fn recognizes(head: &[u8]) -> bool {
    head.len() >= 12
        && matches!(&head[..4], b"RIFF" | b"RIFX" | b"RF64" | b"BW64")
        && &head[8..12] == b"WAVE"
}

pub fn open(mut input: Input) -> Result<Uncompressed> {
    let order = if input.at(0, 4)? == b"RIFX" {
        ByteOrder::Big
    } else {
        ByteOrder::Little
    };

    let mut format = None;
    let mut data = None;
    let mut rf64_length = None;
    let mut chunk_start = FIRST_CHUNK;
    for _ in 0..MAX_CHUNKS {
        let header = input.at(chunk_start, CHUNK_HEADER_BYTES)?;
        let file_ended = header.len() < CHUNK_HEADER_BYTES as usize;
        if file_ended || (format.is_some() && data.is_some()) {
            break;
        }

        let content_start = chunk_start + CHUNK_HEADER_BYTES;
        let length = order.number(&header[4..]);
        match &header[..4] {
            b"fmt " => {
                let chunk = input.at(content_start, length.min(LONGEST_FORMAT))?;
                let codec =
                    read_format(chunk, order).with_context(|| format!("byte {chunk_start}"))?;
                format = Some(codec);
            }
            b"ds64" => rf64_length = read_rf64_length(&mut input, content_start)?,
            b"data" => {
                let promised_bytes = if UNKNOWN_LENGTHS.contains(&length) {
                    rf64_length
                } else {
                    Some(length)
                };
                data = Some(DataChunk {
                    offset: content_start,
                    promised_bytes,
                });
            }
            _ => {}
        }

        // A chunk of odd length is followed by a byte of padding.
        chunk_start = content_start + length + length % 2;
    }

    let codec = format.context("the WAV file has no format (\"fmt \") chunk")?;
    let data = data.context("the WAV file has no \"data\" chunk")?;
    data.open(input, codec)
}

/// The 64-bit length of the data, if the "ds64" chunk of an RF64 file gives one.
fn read_rf64_length(input: &mut Input, content_start: u64) -> Result<Option<u64>> {
    // Eight bytes give the length of the file, and the next eight that of the data.
    let lengths = input.at(content_start, 16)?;
    let Some(field) = lengths.get(8..16) else {
        return Ok(None);
    };
    match ByteOrder::Little.number(field) {
        0 => Ok(None),
        length => Ok(Some(length)),
    }
}

/// Reads the content of a format chunk.
pub fn read_format(chunk: &[u8], order: ByteOrder) -> Result<Codec> {
    ensure!(chunk.len() >= 16, "the format chunk is cut short");
    let field = |at: usize, bytes: usize| match chunk.get(at..at + bytes) {
        Some(field) => order.number(field),
        None => 0,
    };

    let mut tag = field(0, 2);
    let channels = field(2, 2) as usize;
    let rate = field(4, 4) as u32;
    let frame_bytes = field(12, 2) as usize;
    let depth = field(14, 2) as usize;
    if tag == TAG_EXTENSIBLE {
        // The real tag is the first four bytes of the sub-format. In a big-endian file SoX swaps
        // only two of them, so it may be in either half.
        tag = field(24, 2).max(field(26, 2));
    }

    let block_bytes = frame_bytes as u64;
    match (tag, depth) {
        (TAG_IMA_ADPCM, 4) => return Adpcm::ima(rate, channels, block_bytes).map(Codec::Adpcm),
        (TAG_MICROSOFT_ADPCM, 4) => {
            return Adpcm::microsoft(rate, channels, block_bytes).map(Codec::Adpcm);
        }
        (TAG_MP2 | TAG_MP3, _) => return Ok(Codec::Mpeg),
        _ => {}
    }

    // Deep integer samples may be padded, as when 24 bits are stored in four bytes.
    let needed_bytes = depth.div_ceil(8);
    let stored_bytes = frame_bytes / channels.max(1);
    let may_be_padded = tag == TAG_PCM && depth > 16;
    let bytes = if may_be_padded && (needed_bytes..=4).contains(&stored_bytes) {
        stored_bytes
    } else {
        needed_bytes
    };

    let coding = match (tag, bytes) {
        (TAG_PCM, 1) => Coding::Unsigned8,
        (TAG_PCM, 2..=4) => Coding::Signed { bytes, order },
        (TAG_FLOAT, 4 | 8) => Coding::Float { bytes, order },
        (TAG_A_LAW, 1) => Coding::ALaw,
        (TAG_MU_LAW, 1) => Coding::MuLaw,
        _ => bail!(Unsupported(format!(
            "the WAV encoding {tag:#x} with {depth} bits"
        ))),
    };
    Ok(Codec::Pcm(Layout::new(rate, channels, coding)))
}
