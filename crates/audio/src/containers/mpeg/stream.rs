//! Where the frames of one stream lie, and how many are lost in each hole between them.

use std::ops::Range;

use anyhow::Result;

use super::frame::{CHAIN_BYTES, Format, Frame, HEADER_BYTES};
use super::length_header::LengthHeader;
use crate::containers::id3;
use crate::input::Input;

/// How the tags start that may follow a stream.
const TAGS: [&[u8]; 4] = [b"TAG", b"ID3", b"APETAGEX", b"LYRICSBEGIN"];
/// A hole is a whole number of frames if it is within this many bytes of such a length.
const PADDING_SLACK: f64 = 1.5;

/// Frames of one format, up to a tag or to the length header of the next stream.
pub struct Stream {
    pub format: Format,
    pub length_header: Option<LengthHeader>,
    /// The spans of frames that follow each other directly. There is at least one.
    pub runs: Vec<Range<u64>>,
    /// The frames in all runs.
    pub frames: u64,
    /// The position of the length header, or else of the first frame.
    start: u64,
    /// The bytes in all runs.
    run_bytes: u64,
    /// The bit rate, if all frames have the same.
    steady_bit_rate: Option<u64>,
}

/// The frames that a hole stands for.
pub struct Loss {
    pub frames: u64,
    pub is_exact: bool,
}

/// The next place in `span` where frames start, and the first of them.
pub fn find_frames(input: &mut Input, span: Range<u64>) -> Result<Option<(u64, Frame)>> {
    let mut position = span.start;
    while position < span.end {
        let after_tag = id3::skip(input, position)?;
        if after_tag > position {
            position = after_tag;
            continue;
        }
        if frame_at(input, position)?.is_some() {
            let ahead = input.at(position, CHAIN_BYTES.min(span.end - position))?;
            if let Some(frame) = Frame::read_chained(ahead) {
                return Ok(Some((position, frame)));
            }
        }
        position += 1;
    }
    Ok(None)
}

pub fn frame_at(input: &mut Input, position: u64) -> Result<Option<Frame>> {
    Ok(Frame::read(input.at(position, HEADER_BYTES)?))
}

pub fn is_tag(input: &mut Input, position: u64) -> Result<bool> {
    let head = input.at(position, 16)?;
    Ok(TAGS.iter().any(|tag| head.starts_with(tag)))
}

fn length_header_at(
    input: &mut Input,
    position: u64,
    frame: Frame,
) -> Result<Option<LengthHeader>> {
    Ok(LengthHeader::read(
        input.at(position, frame.bytes)?,
        frame.format,
    ))
}

impl Stream {
    /// Follows the frames from `first`, which starts `span`.
    pub fn scan(input: &mut Input, span: Range<u64>, first: Frame) -> Result<Self> {
        let mut stream = Self {
            format: first.format,
            length_header: length_header_at(input, span.start, first)?,
            runs: Vec::new(),
            frames: 0,
            start: span.start,
            run_bytes: 0,
            steady_bit_rate: None,
        };
        let mut position = span.start;
        if stream.length_header.is_some() {
            position += first.bytes;
        }

        loop {
            position = stream.scan_run(input, position..span.end)?;
            if is_tag(input, position)? {
                return Ok(stream);
            }
            match find_frames(input, position..span.end)? {
                Some((next, frame)) if stream.takes(input, next, frame)? => position = next,
                _ => return Ok(stream),
            }
        }
    }

    /// The position of the first byte after the last frame.
    pub fn end(&self) -> u64 {
        self.runs.last().map_or(self.start, |run| run.end)
    }

    /// The frames that the length header promises and that were not found.
    pub fn missing_frames(&self) -> Option<u64> {
        let promised = self.length_header.as_ref()?.frames?;
        promised.checked_sub(self.frames)
    }

    /// What is lost in a hole of `hole_bytes`.
    pub fn loss(&self, hole_bytes: u64) -> Loss {
        // If the file has its promised length, all missing frames lie in the holes.
        let promised_bytes = self
            .length_header
            .as_ref()
            .and_then(|length_header| length_header.bytes);
        if self.runs.len() == 2
            && promised_bytes == Some(self.end() - self.start)
            && let Some(frames) = self.missing_frames()
        {
            return Loss {
                frames,
                is_exact: true,
            };
        }

        let frame_bytes = match self.steady_bit_rate {
            Some(kilobits) => self.format.seconds_of(1) * kilobits as f64 * 1000.0 / 8.0,
            None => self.run_bytes as f64 / self.frames.max(1) as f64,
        };
        let frames = (hole_bytes as f64 / frame_bytes).round();
        let is_whole = (frames * frame_bytes - hole_bytes as f64).abs() < PADDING_SLACK;
        Loss {
            frames: frames as u64,
            is_exact: is_whole && self.steady_bit_rate.is_some(),
        }
    }

    /// Adds the run at the start of `span`, and gives its end.
    fn scan_run(&mut self, input: &mut Input, span: Range<u64>) -> Result<u64> {
        let mut position = span.start;
        while let Some(frame) = frame_at(input, position)?
            && position + frame.bytes <= span.end
            && self.takes(input, position, frame)?
        {
            if self.frames == 0 {
                self.steady_bit_rate = frame.bit_rate;
            } else if self.steady_bit_rate != frame.bit_rate {
                self.steady_bit_rate = None;
            }
            self.frames += 1;
            position += frame.bytes;
        }
        self.runs.push(span.start..position);
        self.run_bytes += position - span.start;
        Ok(position)
    }

    fn takes(&self, input: &mut Input, position: u64, frame: Frame) -> Result<bool> {
        Ok(frame.format == self.format && length_header_at(input, position, frame)?.is_none())
    }
}
