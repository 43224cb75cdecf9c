//! MP3, MP2 and raw AAC: bare frames that carry no times, so every frame has to be counted.
//!
//! Symphonia 0.6's MP3 reader skips a hole without counting it, so all later sound comes early, and
//! it fails `a_hole_is_reported_and_does_not_move_what_follows`. It also fails
//! `joined_files_are_read_to_the_end`, because it keeps the encoder's padding and delay at the
//! joint.

mod frame;
mod length_header;
mod stream;

use std::ops::Range;

use anyhow::{Result, ensure};
use frame::Frame;
use stream::{Stream, find_frames, frame_at, is_tag};

use super::id3;
use crate::decode::{Decoder, Fault, Timeline};
use crate::input::{Input, Unsupported};
use crate::layout::Uncompressed;

/// A piece of a broadcast may start in the middle of a frame, which has at most this many bytes.
const MAX_FRAME_BYTES: usize = 8192;

pub fn recognizes(head: &[u8]) -> bool {
    // Letters can spell a frame's header. But text has no zeros, unless it starts with the byte
    // order mark of UTF-16.
    if !head.contains(&0) || matches!(head, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]) {
        return false;
    }
    if matches!(head, [0xFF, 0xE0..=0xFF, ..]) {
        return true;
    }
    let mut starts = 0..head.len().min(MAX_FRAME_BYTES);
    starts.any(|start| Frame::read_chained(&head[start..]).is_some())
}

pub fn open(mut input: Input) -> Result<Uncompressed> {
    let mut timeline = Timeline::default();
    let whole = 0..input.size;
    decode(&mut input, whole, &mut timeline)?;
    timeline.finish()
}

/// Decodes all the streams in a span.
pub fn decode(input: &mut Input, span: Range<u64>, timeline: &mut Timeline) -> Result<()> {
    let mut decoder: Option<Decoder> = None;
    let mut position = span.start;
    let mut is_known_whole = false;
    while let Some((start, first)) = find_frames(input, position..span.end)? {
        let stream = Stream::scan(input, start..span.end, first)?;
        let follows_junk = is_junk(input, position..start)?;
        // A length header shows that nothing is lost of its own stream.
        let may_be_loss = if decoder.is_none() {
            stream.length_header.is_none()
        } else {
            !is_known_whole || stream.length_header.is_none()
        };
        if follows_junk && may_be_loss {
            timeline.note(Fault::UnmeasuredDamage)?;
        }

        // A tag in the middle of a broadcast does not interrupt the sound, so the decoder stays.
        let codec = stream.format.codec();
        let decoder = match &mut decoder {
            Some(decoder) if decoder.codec == codec => decoder,
            other => other.insert(Decoder::new(codec)?),
        };
        decode_stream(input, &stream, decoder, timeline)?;
        position = stream.end();
        is_known_whole = stream.missing_frames() == Some(0);
    }

    ensure!(
        decoder.is_some(),
        Unsupported("MPEG audio without frames of MP3, MP2 or AAC".into())
    );
    if !is_known_whole && is_junk(input, position..span.end)? {
        timeline.note(Fault::CutShort)?;
    }
    Ok(())
}

/// Whether a span between frames holds anything but tags.
fn is_junk(input: &mut Input, span: Range<u64>) -> Result<bool> {
    let after_tags = id3::skip(input, span.start)?;
    Ok(after_tags < span.end && !is_tag(input, after_tags)?)
}

fn decode_stream(
    input: &mut Input,
    stream: &Stream,
    decoder: &mut Decoder,
    timeline: &mut Timeline,
) -> Result<()> {
    let format = stream.format;
    let seconds = |samples: u64| samples as f64 / f64::from(format.rate);
    let length_header = stream.length_header.unwrap_or_default();
    timeline.begin(seconds(length_header.delay))?;

    let mut frames = 0;
    let mut position = stream.runs[0].start;
    for run in &stream.runs {
        if run.start > position {
            let loss = stream.loss(run.start - position);
            frames += loss.frames;
            timeline.note(if loss.is_exact {
                Fault::Damage
            } else {
                Fault::UnmeasuredDamage
            })?;
            decoder.reset();
        }

        position = run.start;
        while position < run.end
            && let Some(frame) = frame_at(input, position)?
        {
            let packet = input.at(position, frame.bytes)?.get(frame.packet_start..);
            let sound = decoder.decode(packet.unwrap_or_default());
            timeline.add(Some(format.seconds_of(frames)), sound)?;
            frames += 1;
            position += frame.bytes;
        }
    }

    let mut end = format.seconds_of(frames);
    match length_header.frames {
        Some(promised) if promised == frames => end -= seconds(length_header.padding),
        // Some encoders count the length header's own frame.
        Some(promised) if promised > frames + 1 => timeline.note(Fault::CutShort)?,
        _ => {}
    }
    timeline.end_at(end)?;
    Ok(())
}
