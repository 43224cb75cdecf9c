//! MP3, MP2 and raw AAC: bare frames that carry no times, so every frame has to be counted.

mod frame;
mod recording;
mod summary;

use std::ops::Range;

use anyhow::{Result, ensure};
use frame::Frame;
use recording::{Recording, find_frames, frame_at, is_tag};

use super::id3;
use crate::decode::{Decoder, Fault, Timeline};
use crate::input::{Input, Unsupported};
use crate::layout::Uncompressed;

/// A piece of a broadcast may start in the middle of a frame, which has at most so many bytes.
const LONGEST_LEAD: usize = 8192;

pub fn recognizes(head: &[u8]) -> bool {
    // Letters can spell a frame's header. But text has no zeros, or else it has the mark of UTF-16.
    if !head.contains(&0) || matches!(head, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]) {
        return false;
    }
    if matches!(head, [0xFF, 0xE0..=0xFF, ..]) {
        return true;
    }
    let mut starts = 0..head.len().min(LONGEST_LEAD);
    starts.any(|start| Frame::read_chained(&head[start..]).is_some())
}

pub fn open(mut input: Input) -> Result<Uncompressed> {
    let mut timeline = Timeline::default();
    let whole = 0..input.size;
    decode(&mut input, whole, &mut timeline)?;
    timeline.finish()
}

/// Decodes all the recordings in a span.
pub fn decode(input: &mut Input, span: Range<u64>, timeline: &mut Timeline) -> Result<()> {
    let mut decoder: Option<Decoder> = None;
    let mut position = span.start;
    let mut is_known_whole = false;
    while let Some((start, first)) = find_frames(input, position..span.end)? {
        let recording = Recording::scan(input, start..span.end, first)?;
        let follows_junk = is_junk(input, position..start)?;
        // A summary shows that nothing is lost of its own recording.
        let may_be_loss = if decoder.is_none() {
            recording.summary.is_none()
        } else {
            !is_known_whole || recording.summary.is_none()
        };
        if follows_junk && may_be_loss {
            timeline.note(Fault::UnmeasuredDamage);
        }

        // A tag in the middle of a broadcast does not interrupt the sound, so the decoder stays.
        let codec = recording.format.codec();
        let decoder = match &mut decoder {
            Some(decoder) if decoder.codec == codec => decoder,
            other => other.insert(Decoder::new(codec)?),
        };
        decode_recording(input, &recording, decoder, timeline)?;
        position = recording.end();
        is_known_whole = recording.missing_frames() == Some(0);
    }

    ensure!(
        decoder.is_some(),
        Unsupported("MPEG audio without frames of MP3, MP2 or AAC".into())
    );
    if !is_known_whole && is_junk(input, position..span.end)? {
        timeline.note(Fault::CutShort);
    }
    Ok(())
}

/// Whether a span between frames holds anything but tags.
fn is_junk(input: &mut Input, span: Range<u64>) -> Result<bool> {
    let after_tags = id3::skip(input, span.start)?;
    Ok(after_tags < span.end && !is_tag(input, after_tags)?)
}

fn decode_recording(
    input: &mut Input,
    recording: &Recording,
    decoder: &mut Decoder,
    timeline: &mut Timeline,
) -> Result<()> {
    let format = recording.format;
    let seconds = |samples: u64| samples as f64 / f64::from(format.rate);
    let summary = recording.summary.unwrap_or_default();
    timeline.begin(seconds(summary.delay));

    let mut frames = 0;
    let mut position = recording.runs[0].start;
    for run in &recording.runs {
        if run.start > position {
            let loss = recording.loss(run.start - position);
            frames += loss.frames;
            timeline.note(if loss.is_exact {
                Fault::Damage
            } else {
                Fault::UnmeasuredDamage
            });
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
    match summary.frames {
        Some(promised) if promised == frames => end -= seconds(summary.padding),
        // Some encoders count the summary's own frame.
        Some(promised) if promised > frames + 1 => timeline.note(Fault::CutShort),
        _ => {}
    }
    timeline.end_at(end);
    Ok(())
}
