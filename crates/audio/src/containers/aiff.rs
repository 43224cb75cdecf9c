//! The header of AIFF, and of AIFF-C, which also names a codec.
//!
//! Symphonia 0.6's reader fails `every_form_has_the_sweep_in_its_place_and_no_warning`, because it
//! refuses IMA ADPCM. It also refuses the AIFF of
//! `a_file_that_is_cut_short_gives_what_is_there_and_says_so`.

use anyhow::{Context, Result};

use super::apple::Description;
use super::data::DataChunk;
use crate::decode::Codec;
use crate::input::{Fields, Input};
use crate::layout::Uncompressed;
use crate::pcm::ByteOrder;

/// Recorders write a handful of chunks; thousands mean damage.
const MAX_CHUNKS: usize = 1000;
/// The chunks follow "FORM", the file's length and "AIFF".
const FIRST_CHUNK: u64 = 12;
/// A chunk starts with four bytes of name and four of length.
const CHUNK_HEADER_BYTES: u64 = 8;
/// The format chunk up to the name of the codec.
const FORMAT_BYTES: u64 = 22;
/// The sound chunk starts with an offset and a block size.
const SOUND_HEADER_BYTES: u64 = 8;

pub fn recognizes(head: &[u8]) -> bool {
    head.starts_with(b"FORM") && matches!(head.get(8..12), Some(b"AIFF" | b"AIFC"))
}

pub fn open(mut input: Input) -> Result<Uncompressed> {
    let names_codec = input.at(8, 4)? == b"AIFC";
    let mut codec = None;
    let mut data = None;
    let mut chunk_start = FIRST_CHUNK;
    for _ in 0..MAX_CHUNKS {
        let content_start = chunk_start + CHUNK_HEADER_BYTES;
        if content_start > input.size || (codec.is_some() && data.is_some()) {
            break;
        }
        let mut header = Fields(input.at(chunk_start, CHUNK_HEADER_BYTES)?);
        let name = header.name()?;
        let length = header.number(4)?;

        let place = || format!("byte {chunk_start}");
        if &name == b"COMM" {
            let content = input.at(content_start, length.min(FORMAT_BYTES))?;
            codec = Some(read_format(Fields(content), names_codec).with_context(place)?);
        } else if &name == b"SSND" {
            data = Some(find_samples(&mut input, content_start, length).with_context(place)?);
        }
        // A chunk of odd length is followed by a byte of padding.
        chunk_start = content_start + length + length % 2;
    }

    let codec = codec.context("the AIFF file has no format (\"COMM\") chunk")?;
    let data = data.context("the AIFF file has no sound (\"SSND\") chunk")?;
    data.open(input, codec)
}

fn read_format(mut fields: Fields, names_codec: bool) -> Result<Codec> {
    let channels = fields.number(2)? as usize;
    let _frames = fields.number(4)?;
    let bits = fields.number(2)? as usize;
    let rate = read_extended_float(&mut fields)?;
    let description = Description {
        name: if names_codec {
            fields.name()?
        } else {
            *b"NONE"
        },
        rate,
        channels,
        bits,
        order: ByteOrder::Big,
        is_float: false,
        cookie: &[],
    };
    description.codec()
}

/// A positive float of 80 bits: a biased exponent, and a fraction of which 63 bits follow the point.
fn read_extended_float(fields: &mut Fields) -> Result<f64> {
    const BIAS: i32 = 16383;
    let exponent = fields.number(2)? as i32 - BIAS;
    let fraction = fields.number(8)? as f64;
    Ok(fraction * 2f64.powi(exponent - 63))
}

fn find_samples(input: &mut Input, content_start: u64, length: u64) -> Result<DataChunk> {
    let padding = Fields(input.at(content_start, 4)?).number(4)?;
    let before_samples = SOUND_HEADER_BYTES + padding;
    // A program that writes to a pipe, or that crashed, leaves a length with no room for samples.
    let promised_bytes = length.checked_sub(before_samples);
    Ok(DataChunk {
        offset: content_start + before_samples,
        promised_bytes: promised_bytes.filter(|&bytes| bytes > 0),
    })
}
