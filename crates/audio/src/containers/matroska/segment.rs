//! One recording of a Matroska file while it is read: its track, and the times of its blocks.

use std::ops::Range;

use anyhow::{Context, Result};

use super::block::{self, Block};
use super::track::{NANOSECOND, Track};
use crate::decode::Timeline;
use crate::input::{Input, Unsupported};

pub struct Segment {
    /// The position at which the segment's header says that the segment ends.
    pub end: Option<u64>,
    pub track: Option<Track>,
    pub tick_nanoseconds: u64,
    /// The time of the present cluster of blocks.
    pub cluster_ticks: Option<u64>,
    /// The time of the first block of any track, at which a player starts.
    pub origin: Option<f64>,
    /// Whether the latest block was of the sound track.
    pub is_at_sound: bool,
    first_packet_time: Option<f64>,
    has_begun: bool,
}

impl Segment {
    pub fn new(end: Option<u64>) -> Self {
        Self {
            end,
            track: None,
            tick_nanoseconds: 1_000_000,
            cluster_ticks: None,
            origin: None,
            is_at_sound: false,
            first_packet_time: None,
            has_begun: false,
        }
    }

    /// Decodes a block if it is of the sound track. Says whether the block was well formed.
    pub fn read_block(
        &mut self,
        input: &mut Input,
        content: &Range<u64>,
        timeline: &mut Timeline,
    ) -> Result<bool> {
        let no_tracks =
            || Unsupported("Matroska whose list of tracks is lost or comes last".into());
        let track_number = self.track.as_ref().with_context(no_tracks)?.number;
        let head = input.at(content.start, block::LONGEST_HEADER)?;
        let (Some(block), Some(cluster_ticks)) = (Block::read(head), self.cluster_ticks) else {
            return Ok(false);
        };

        let ticks = cluster_ticks as f64 + f64::from(block.ticks);
        let stamp = ticks * self.tick_nanoseconds as f64 * NANOSECOND;
        let time = stamp - *self.origin.get_or_insert(stamp);
        self.is_at_sound = block.track == track_number;
        if !self.is_at_sound {
            return Ok(true);
        }

        let Some(packets) = Block::read(input.span(content)?).and_then(Block::packets) else {
            return Ok(false);
        };
        self.decode(&packets, time, timeline)?;
        Ok(true)
    }

    fn decode(&mut self, packets: &[&[u8]], time: f64, timeline: &mut Timeline) -> Result<()> {
        let track = self.track.as_mut().context("the file has no sound track")?;
        let first_packet_time = *self.first_packet_time.get_or_insert(time);

        // Only the first packet of a block has a time.
        let mut stamp = Some(time);
        for packet in packets {
            let sound = track.decoder.decode(packet);
            if sound.as_ref().is_some_and(|sound| sound.frames() == 0) {
                continue;
            }
            if !self.has_begun {
                // The first packet of Vorbis gives no sound, so the time that it takes is a delay.
                timeline.begin(track.delay.max(time - first_packet_time))?;
                self.has_begun = true;
            }
            timeline.add(stamp.take(), sound)?;
        }
        Ok(())
    }
}
