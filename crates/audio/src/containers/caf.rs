//! Apple's Core Audio Format: chunks, of which one lists the packets if their sizes vary.
//!
//! Symphonia 0.6's reader needs whole chunks up to the last byte. It refuses the CAF files of
//! `a_file_that_is_cut_short_gives_what_is_there_and_says_so` and
//! `sound_after_the_stated_end_is_reported_but_tags_and_filler_are_not`.

use std::ops::Range;

use anyhow::{Context, Result};

use super::apple::Description;
use super::data::DataChunk;
use crate::decode::{Codec, Decoder, Fault, Timeline};
use crate::input::{Fields, Input};
use crate::layout::Uncompressed;
use crate::pcm::ByteOrder;

/// Recorders write a handful of chunks; thousands mean damage.
const MAX_CHUNKS: usize = 1000;
/// The chunks follow "caff", a version and flags.
const FIRST_CHUNK: u64 = 8;
/// A chunk starts with four bytes of name and eight of length.
const CHUNK_HEADER_BYTES: u64 = 12;
/// The data chunk starts with a count of edits.
const DATA_HEADER_BYTES: u64 = 4;

const IS_FLOAT: u64 = 1;
const IS_LITTLE_ENDIAN: u64 = 2;

pub fn recognizes(head: &[u8]) -> bool {
    head.starts_with(b"caff\0\x01")
}

pub fn open(mut input: Input) -> Result<Uncompressed> {
    let format = read_chunk(&mut input, b"desc")?;
    let format = format.context("the CAF file has no format (\"desc\") chunk")?;
    let cookie = read_chunk(&mut input, b"kuki")?.unwrap_or_default();
    let format = Format::read(Fields(&format), &cookie).context("the format (\"desc\") chunk")?;

    let content = find_chunk(&mut input, b"data")?;
    let content = content.context("the CAF file has no \"data\" chunk")?;
    let offset = content.start + DATA_HEADER_BYTES;
    if format.codec.block().is_some() {
        // A recorder that did not finish leaves -1 as the length.
        let is_open = content.end == u64::MAX;
        let data = DataChunk {
            offset,
            promised_bytes: content.end.checked_sub(offset).filter(|_| !is_open),
        };
        return data.open(input, format.codec);
    }

    let table = read_chunk(&mut input, b"pakt")?.context(
        "the CAF file has no table of packets (\"pakt\"), as when a recording or a copy is cut short",
    )?;
    let timeline = decode_packets(&mut input, offset, format, Fields(&table))?;
    timeline.finish()
}

/// Where the content of the first chunk of this name lies.
fn find_chunk(input: &mut Input, name: &[u8; 4]) -> Result<Option<Range<u64>>> {
    let mut position = FIRST_CHUNK;
    for _ in 0..MAX_CHUNKS {
        let header = input.at(position, CHUNK_HEADER_BYTES)?;
        if header.len() < CHUNK_HEADER_BYTES as usize {
            break;
        }
        let start = position + CHUNK_HEADER_BYTES;
        position = start.saturating_add(ByteOrder::Big.number(&header[4..]));
        if header.starts_with(name) {
            return Ok(Some(start..position));
        }
    }
    Ok(None)
}

fn read_chunk(input: &mut Input, name: &[u8; 4]) -> Result<Option<Vec<u8>>> {
    match find_chunk(input, name)? {
        Some(content) => Ok(Some(input.span(&content)?.to_vec())),
        None => Ok(None),
    }
}

struct Format {
    codec: Codec,
    rate: f64,
    /// The size of every packet, or 0 if the table of packets lists the sizes.
    packet_bytes: u64,
    /// The frames in every packet, or 0 if the table of packets lists them.
    packet_frames: u64,
}

impl Format {
    fn read(mut fields: Fields, cookie: &[u8]) -> Result<Self> {
        let rate = f64::from_bits(fields.number(8)?);
        let name = fields.name()?;
        let flags = fields.number(4)?;
        let packet_bytes = fields.number(4)?;
        let packet_frames = fields.number(4)?;
        let channels = fields.number(4)?;

        let order = match flags & IS_LITTLE_ENDIAN {
            0 => ByteOrder::Big,
            _ => ByteOrder::Little,
        };
        let description = Description {
            name,
            rate,
            channels: channels as usize,
            // A sample may be padded, so its depth does not tell its size.
            bits: (8 * packet_bytes / channels.max(1)) as usize,
            order,
            is_float: flags & IS_FLOAT != 0,
            cookie,
        };
        Ok(Self {
            codec: description.codec()?,
            rate,
            packet_bytes,
            packet_frames,
        })
    }
}

/// Decodes the packets that `table` lists, of which the first is at `position`.
fn decode_packets(
    input: &mut Input,
    mut position: u64,
    format: Format,
    mut table: Fields,
) -> Result<Timeline> {
    let place = "the table of packets (\"pakt\")";
    let packets = table.number(8).context(place)?;
    let frames = table.number(8).context(place)? as f64;
    let delay_frames = table.number(4).context(place)? as f64;
    let _padding_frames = table.number(4).context(place)?;

    let mut decoder = Decoder::new(format.codec)?;
    let mut timeline = Timeline::default();
    timeline.begin(delay_frames / format.rate)?;
    let mut fixed_or_listed = |fixed| match fixed {
        0 => table.seven_bit_number().ok(),
        _ => Some(fixed),
    };

    let mut time = 0.0;
    for _ in 0..packets {
        let bytes = fixed_or_listed(format.packet_bytes);
        let bytes = bytes.filter(|&bytes| bytes <= input.size.saturating_sub(position));
        let (Some(bytes), Some(frames)) = (bytes, fixed_or_listed(format.packet_frames)) else {
            timeline.note(Fault::CutShort)?;
            return Ok(timeline);
        };
        timeline.add(Some(time), decoder.decode(input.at(position, bytes)?))?;
        position += bytes;
        time += frames as f64 / format.rate;
    }
    timeline.end_at((delay_frames + frames) / format.rate)?;
    Ok(timeline)
}
