//! Reads and decodes the packets of an MP4 track, wherever its tables say that they lie.

use anyhow::{Result, ensure};

use crate::containers::data::decode_blocks;
use crate::decode::{Codec, Decoder, Fault, Timeline};
use crate::input::Input;

/// A file that is cut short still lists all its packets. A day of sound has fewer packets than this.
const MAX_MISSING_PACKETS: u64 = 10_000_000;

pub struct Packets<'a> {
    pub input: Input<'a>,
    pub timeline: Timeline,
    pub decoder: Decoder,
    ticks_per_second: f64,
    /// The time of the next packet.
    pub ticks: u64,
    bytes_read: u64,
    /// Whether the latest packet lay past the end of the file.
    pub is_past_end: bool,
}

impl<'a> Packets<'a> {
    pub fn new(input: Input<'a>, codec: Codec, ticks_per_second: f64) -> Result<Self> {
        Ok(Self {
            input,
            timeline: Timeline::default(),
            decoder: Decoder::new(codec)?,
            ticks_per_second,
            ticks: 0,
            bytes_read: 0,
            is_past_end: false,
        })
    }

    /// Decodes the next packet, which lasts `ticks`.
    ///
    /// If the codec has blocks of one size, the packet may be any number of blocks.
    pub fn decode(&mut self, position: u64, bytes: u64, ticks: u64) -> Result<()> {
        let time = self.seconds();
        self.ticks = self.ticks.saturating_add(ticks);
        let present_bytes = bytes.min(self.input.size.saturating_sub(position));
        if present_bytes > 0 && self.is_past_end {
            self.timeline.note(Fault::Damage)?;
        }
        self.is_past_end = present_bytes < bytes;

        // This also bounds the work that a damaged table can ask for.
        self.bytes_read += present_bytes.max(1);
        ensure!(
            self.bytes_read <= self.input.size + MAX_MISSING_PACKETS,
            "the tables at {time:.2} s list more sound than the file holds"
        );

        if self.decoder.codec.block().is_some() {
            let span = position..position + present_bytes;
            let Self {
                input,
                decoder,
                timeline,
                ..
            } = self;
            decode_blocks(input, span, time, decoder, timeline)?;
        } else if !self.is_past_end && bytes > 0 {
            let sound = self.decoder.decode(self.input.at(position, bytes)?);
            self.timeline.add(Some(time), sound)?;
        }
        Ok(())
    }

    pub fn finish(mut self) -> Result<Timeline> {
        if self.is_past_end {
            self.timeline.note(Fault::CutShort)?;
        } else {
            self.timeline.end_at(self.seconds())?;
        }
        Ok(self.timeline)
    }

    fn seconds(&self) -> f64 {
        self.ticks as f64 / self.ticks_per_second
    }
}
