//! Matroska and WebM, read from front to back, so that no index and no stated length is needed.
//!
//! The tree is read as a flat row of elements: one that holds blocks is entered, and others are
//! read or skipped whole. After damage, reading goes on at the next cluster of blocks.

mod block;
mod ebml;
mod segment;
mod track;

use std::ops::Range;

use anyhow::{Context, Result};
use ebml::{Children, Header};
use segment::Segment;
use track::{NANOSECOND, Track};

use crate::decode::{Fault, Timeline};
use crate::input::{Fields, Input};
use crate::layout::Uncompressed;
use crate::pcm::ByteOrder;

const FILE_HEADER: u32 = 0x1A45_DFA3;
const SEGMENT: u32 = 0x1853_8067;
const INFO: u32 = 0x1549_A966;
const TICK_LENGTH: u32 = 0x2A_D7B1;
const TRACKS: u32 = 0x1654_AE6B;
const CLUSTER: u32 = 0x1F43_B675;
const CLUSTER_TIME: u32 = 0xE7;
const SIMPLE_BLOCK: u32 = 0xA3;
const BLOCK_GROUP: u32 = 0xA0;
const BLOCK: u32 = 0xA1;
const END_PADDING: u32 = 0x75A2;

/// The other elements of a segment: two indexes, attachments, chapters and tags.
const SKIPPED_IN_SEGMENT: [u32; 5] = [
    0x114D_9B74,
    0x1C53_BB6B,
    0x1941_A469,
    0x1043_A770,
    0x1254_C367,
];
/// The other elements of a cluster or a group, among them filler and checksums.
const SKIPPED_IN_CLUSTER: [u32; 12] = [
    0xEC, 0xBF, 0xA7, 0xAB, 0x5854, 0x9B, 0xFA, 0xFB, 0xFD, 0xA4, 0x8E, 0x75A1,
];

pub fn recognizes(head: &[u8]) -> bool {
    head.starts_with(&FILE_HEADER.to_be_bytes())
}

pub fn open(input: Input) -> Result<Uncompressed> {
    let mut reader = Reader {
        input,
        segment: Segment::new(None),
        timeline: Timeline::default(),
    };
    reader.read_all()?;
    reader.timeline.finish()
}

struct Reader<'a> {
    input: Input<'a>,
    segment: Segment,
    timeline: Timeline,
}

impl Reader<'_> {
    fn read_all(&mut self) -> Result<()> {
        let mut position = 0;
        let mut last_good = 0;
        while position < self.input.size {
            let read = self.read_element(position);
            if let Some(next) = read.with_context(|| format!("byte {position}"))? {
                last_good = position;
                position = next;
                continue;
            }

            // The fault may be the length of the element before, so the search starts inside that
            // element.
            let mark = CLUSTER.to_be_bytes();
            let Some(cluster) = self.input.find(&mark, last_good + 1)? else {
                break;
            };
            self.note_damage()?;
            last_good = cluster;
            position = cluster;
        }

        if position < self.segment.end.unwrap_or(self.input.size) {
            self.timeline.note(Fault::CutShort)?;
        }
        Ok(())
    }

    fn note_damage(&mut self) -> Result<()> {
        self.timeline.note(Fault::Damage)?;
        // The first blocks may be what is lost, so the next one does not mark the start.
        self.segment.origin.get_or_insert(0.0);
        if let Some(track) = &mut self.segment.track {
            track.decoder.reset();
        }
        Ok(())
    }

    /// Gives the position of the next element, or `None` if this one is damaged.
    fn read_element(&mut self, position: u64) -> Result<Option<u64>> {
        let head = self.input.at(position, ebml::LONGEST_HEADER)?;
        let mut fields = Fields(head);
        let Some(Header { id, length }) = Header::read(&mut fields) else {
            return Ok(None);
        };
        let start = position + (head.len() - fields.0.len()) as u64;
        let end = length.map(|length| start + length);

        match (id, end) {
            (SEGMENT, _) => self.segment = Segment::new(end),
            (CLUSTER, _) => self.segment.cluster_ticks = None,
            (BLOCK_GROUP, _) => {}
            (_, Some(end)) if end <= self.input.size => {
                return Ok(self.read_content(id, start..end)?.then_some(end));
            }
            _ => return Ok(None),
        }
        Ok(Some(start))
    }

    /// Reads an element's content, and returns whether the element is one that belongs here.
    fn read_content(&mut self, id: u32, content: Range<u64>) -> Result<bool> {
        let Self {
            input,
            segment,
            timeline,
        } = self;
        let is_number = content.end - content.start <= 8;
        match id {
            SIMPLE_BLOCK | BLOCK => return segment.read_block(input, &content, timeline),
            CLUSTER_TIME if is_number => {
                segment.cluster_ticks = Some(ByteOrder::Big.number(input.span(&content)?));
            }
            END_PADDING if is_number => {
                let padding = ByteOrder::Big.number(input.span(&content)?) as f64 * NANOSECOND;
                if segment.is_at_sound {
                    timeline.end_at(timeline.clock() - padding)?;
                }
            }
            INFO => {
                let info = Children::read(input.span(&content)?)?;
                if let Some(nanoseconds) = info.number(TICK_LENGTH) {
                    segment.tick_nanoseconds = nanoseconds;
                }
            }
            // A broadcast repeats its list of tracks.
            TRACKS if segment.track.is_none() => {
                let (track, diagnostic) = Track::choose(input.span(&content)?)?;
                segment.track = Some(track);
                timeline.report(diagnostic);
            }
            TRACKS | FILE_HEADER => {}
            _ => return Ok(SKIPPED_IN_SEGMENT.contains(&id) || SKIPPED_IN_CLUSTER.contains(&id)),
        }
        Ok(true)
    }
}
