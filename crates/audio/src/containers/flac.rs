//! FLAC, which Symphonia splits into frames. Each frame has a checksum, and tells its own time.
//!
//! This module only finds each stream and hides its tags from Symphonia 0.6's reader. Given the
//! whole file, that reader loses the second stream in `joined_files_are_read_to_the_end`, refuses
//! the file in `damaged_tags_do_not_cost_flac_its_sound`, and fails
//! `an_id3_tag_after_flac_does_not_cost_the_last_frame`.

use std::io::Read;
use std::ops::Range;

use anyhow::{Context, Result};
use symphonia::core::formats::FormatReader;
use symphonia::core::io::{MediaSourceStream, ReadOnlySource};
use symphonia::default::formats::FlacReader;

use super::id3;
use crate::decode::{Codec, Decoder, Fault, Timeline};
use crate::input::{Fields, Input};
use crate::layout::Uncompressed;

const MARK: &[u8] = b"fLaC";
/// The length of "fLaC" and of the STREAMINFO block after it, which describes the stream.
const HEADER_BYTES: usize = 42;
/// This bit of a metadata block's first byte says that no other block follows.
const IS_LAST_BLOCK: u8 = 0x80;
/// An old ID3 tag, which is found at a file's end, has this length.
const OLD_TAG_BYTES: u64 = 128;
/// The first bytes of a frame, up to this many, include its number.
const FRAME_HEAD_BYTES: u64 = 8;

pub fn recognizes(head: &[u8]) -> bool {
    head.starts_with(MARK)
}

/// The codec, from a header that starts with "fLaC".
pub fn codec(header: &[u8]) -> Result<Codec> {
    let description = header.get(8..HEADER_BYTES);
    let description = description.context("the FLAC header is cut short")?;
    Ok(Codec::Flac(description.to_vec()))
}

pub fn open(mut input: Input) -> Result<Uncompressed> {
    let mut timeline = Timeline::default();
    let mut start = id3::skip(&mut input, 0)?;
    while start < input.size {
        let first_frame = skip_blocks(&mut input, start)?;
        let next = next_stream(&mut input, first_frame)?;
        let frames = first_frame..without_old_tag(&mut input, next)?;
        decode_stream(&mut input, start, frames, &mut timeline)
            .with_context(|| format!("the FLAC stream at byte {start}"))?;
        start = next;
    }
    timeline.finish()
}

/// The position after the blocks of tags and pictures of the stream at `start`.
fn skip_blocks(input: &mut Input, start: u64) -> Result<u64> {
    let mut position = start + MARK.len() as u64;
    loop {
        let mut block = Fields(input.at(position, 4)?);
        let kind = block.number(1).context("the FLAC tags")? as u8;
        position += 4 + block.number(3).context("the FLAC tags")?;
        if kind & IS_LAST_BLOCK != 0 {
            return Ok(position);
        }
    }
}

/// Where a stream that was joined to this one starts, or else the end of the file.
fn next_stream(input: &mut Input, mut position: u64) -> Result<u64> {
    while let Some(mark) = input.find(MARK, position)? {
        position = mark + MARK.len() as u64;
        if matches!(input.at(position, 4)?, [0 | IS_LAST_BLOCK, 0, 0, 34]) {
            return Ok(mark);
        }
    }
    Ok(input.size)
}

fn without_old_tag(input: &mut Input, end: u64) -> Result<u64> {
    let tag = end.saturating_sub(OLD_TAG_BYTES);
    Ok(if input.at(tag, 3)? == b"TAG" {
        tag
    } else {
        end
    })
}

fn decode_stream(
    input: &mut Input,
    start: u64,
    frames: Range<u64>,
    timeline: &mut Timeline,
) -> Result<()> {
    let progress = input.progress;
    let mut header = input.at(start, HEADER_BYTES as u64)?.to_vec();
    let mut decoder = Decoder::new(codec(&header)?)?;
    let first_frame_head = input.at(frames.start, FRAME_HEAD_BYTES)?.to_vec();

    // Symphonia is not shown the tags, so that a fault in them does not cost the sound.
    header[MARK.len()] |= IS_LAST_BLOCK;
    let source = ReadOnlySource::new(header.chain(SpanReader {
        input,
        span: frames,
    }));
    let stream = MediaSourceStream::new(Box::new(source), Default::default());
    let mut reader = FlacReader::try_new(stream, Default::default())?;
    let track = &reader.tracks()[0];
    let promised_frames = track.num_frames.unwrap_or(0) as i64;
    let rate = f64::from(track.time_base.context("it has no rate")?.denom.get());

    timeline.begin(0.0)?;
    let mut origin = 0;
    let mut expected = 0;
    while let Ok(Some(packet)) = reader.next_packet() {
        let frame = packet.pts.get();
        if expected == 0 && packet.data.starts_with(&first_frame_head) {
            // A stream that was cut out of another keeps its frames' numbers.
            origin = frame;
        } else if frame != expected {
            timeline.note(Fault::Damage)?;
        }
        expected = frame + packet.dur.get() as i64;
        let time = (frame - origin) as f64 / rate;
        timeline.add(Some(time), decoder.decode(&packet.data))?;
    }

    // Symphonia stops in the same way at the end of the file and when the job is cancelled.
    progress.advance(0)?;
    if expected < promised_frames {
        timeline.note(Fault::CutShort)?;
    }
    Ok(())
}

/// A span of the file in the form that Symphonia reads.
struct SpanReader<'a, 'b> {
    input: &'a mut Input<'b>,
    span: Range<u64>,
}

impl Read for SpanReader<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        let left = self.span.end.saturating_sub(self.span.start);
        let read = self
            .input
            .at(self.span.start, left.min(buffer.len() as u64));
        let bytes = read.map_err(std::io::Error::other)?;
        buffer[..bytes.len()].copy_from_slice(bytes);
        self.span.start += bytes.len() as u64;
        Ok(bytes.len())
    }
}
