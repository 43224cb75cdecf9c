//! Sound that lies in one piece with no table of packets, as in WAV, AIFF and most CAF.

use std::ops::Range;

use anyhow::{Context, Result};

use super::mpeg;
use crate::decode::{Codec, Decoder, Fault, Timeline};
use crate::input::Input;
use crate::layout::{Layout, Uncompressed, problem};

/// Extra bytes after the samples are reported only if there are at least this many.
const SHORTEST_TAIL: u64 = 1024;

/// The chunk that holds the samples.
pub struct DataChunk {
    pub offset: u64,
    pub promised_bytes: Option<u64>,
}

impl DataChunk {
    /// Leaves uncompressed samples where they are, and decodes others.
    pub fn open(self, mut input: Input, codec: Codec) -> Result<Uncompressed> {
        let unread_tail = self.unexplained_bytes(&mut input)?.map(|bytes| {
            problem(format!(
                "the file goes on for {bytes} bytes after the end that its header gives; they are not read"
            ))
        });

        let offset = self.offset;
        if let Codec::Pcm(format) = codec {
            let layout = Layout { offset, ..format };
            let samples = Uncompressed::in_place(input.into_store(), layout, self.promised_bytes)?;
            return Ok(samples.with(unread_tail));
        }

        let promised_end = match self.promised_bytes {
            Some(bytes) => offset.saturating_add(bytes),
            None => input.size,
        };
        let span = offset..promised_end.min(input.size);
        let mut timeline = Timeline::default();
        if codec == Codec::Mpeg {
            mpeg::decode(&mut input, span, &mut timeline)?;
        } else {
            let mut decoder = Decoder::new(codec)?;
            decode_blocks(&mut input, span, 0.0, &mut decoder, &mut timeline)?;
        }
        if promised_end > input.size {
            timeline.note(Fault::CutShort)?;
        }
        Ok(timeline.finish()?.with(unread_tail))
    }

    /// The size of what follows the samples, if it may be more sound: a recorder crashed before it
    /// brought the header up to date, or another file was joined on.
    fn unexplained_bytes(&self, input: &mut Input) -> Result<Option<u64>> {
        let Some(promised_bytes) = self.promised_bytes else {
            return Ok(None);
        };
        let end = self.offset.saturating_add(promised_bytes);
        let bytes = input.size.saturating_sub(end);
        if bytes < SHORTEST_TAIL {
            return Ok(None);
        }

        let tail = input.at(end, SHORTEST_TAIL)?;
        let is_filler = tail.iter().all(|&byte| byte == 0);
        // A byte of padding may come first.
        let name = &tail.strip_prefix(&[0]).unwrap_or(tail)[..4];
        let is_chunk_or_tag = name[..3].iter().all(u8::is_ascii_graphic);
        let is_file = matches!(name, b"RIFF" | b"FORM" | b"caff");
        if is_filler || (is_chunk_or_tag && !is_file) {
            return Ok(None);
        }
        Ok(Some(bytes))
    }
}

/// Decodes a span of blocks that all have one size. The first one sounds at `time`.
pub fn decode_blocks(
    input: &mut Input,
    span: Range<u64>,
    mut time: f64,
    decoder: &mut Decoder,
    timeline: &mut Timeline,
) -> Result<()> {
    let block = decoder.codec.block();
    let block = block.context("the file does not say where its packets lie")?;
    let batch_bytes = block.batch() * block.bytes;
    let batch_seconds = (block.batch() * block.frames) as f64 / f64::from(block.rate);

    for position in span.clone().step_by(batch_bytes as usize) {
        let batch = input.at(position, batch_bytes.min(span.end - position))?;
        timeline.add(Some(time), decoder.decode(batch))?;
        time += batch_seconds;
    }
    Ok(())
}
