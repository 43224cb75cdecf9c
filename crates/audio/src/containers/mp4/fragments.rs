//! The fragments of an MP4 that was written while it was recorded. Each lists its own packets.

use std::collections::HashMap;

use anyhow::{Context, Result};

use super::boxes::{Content, Header};
use super::packets::Packets;
use crate::decode::Fault;

// The flags that say which fields the header of a track's fragment has.
const HAS_BASE: u64 = 0x1;
const HAS_CODEC_NUMBER: u64 = 0x2;
const HAS_COMMON_TICKS: u64 = 0x8;
const HAS_COMMON_BYTES: u64 = 0x10;
const BASE_IS_FRAGMENT: u64 = 0x2_0000;

// The flags that say which fields a run of packets has, and each packet in it.
const HAS_OFFSET: u64 = 0x1;
const HAS_FIRST_FLAGS: u64 = 0x4;
const HAS_TICKS: u64 = 0x100;
const HAS_BYTES: u64 = 0x200;
const HAS_FLAGS: u64 = 0x400;
const HAS_DISPLAY_OFFSET: u64 = 0x800;
const LISTS_PACKETS: u64 = 0xF00;

/// The length and the size of a packet.
#[derive(Clone, Copy, Default)]
struct Extent {
    ticks: u64,
    bytes: u64,
}

#[derive(Clone, Copy)]
struct Track {
    ticks_per_second: f64,
    /// The length and size of a packet whose fragment does not state them.
    usual: Extent,
}

pub struct Fragments {
    tracks: HashMap<u64, Track>,
    sound_id: u64,
    /// The time of the first fragment. It is more than 0 in a piece of a broadcast.
    origin: Option<f64>,
    /// Whether the fragments so far stated their times.
    has_times: bool,
}

impl Fragments {
    pub fn new(movie: Content, sound_id: u64) -> Result<Self> {
        let mut tracks = HashMap::new();
        for track in movie.all(b"trak") {
            let id = track.child(b"tkhd")?.number_after_dates()?;
            let ticks_per_second = super::ticks_per_second(track)?;
            let usual = Extent::default();
            tracks.insert(
                id,
                Track {
                    ticks_per_second,
                    usual,
                },
            );
        }
        for defaults in movie.child(b"mvex")?.all(b"trex") {
            let mut fields = defaults.versioned()?.fields;
            if let Some(track) = tracks.get_mut(&fields.number(4)?) {
                let _codec_number = fields.number(4)?;
                track.usual.ticks = fields.number(4)?;
                track.usual.bytes = fields.number(4)?;
            }
        }
        Ok(Self {
            tracks,
            sound_id,
            origin: None,
            has_times: false,
        })
    }

    /// Decodes the fragments from `position` to the end of the file.
    pub fn decode(mut self, mut position: u64, packets: &mut Packets) -> Result<()> {
        if packets.ticks > 0 {
            self.origin = Some(0.0);
        }
        let mut last_good = position;
        while position < packets.input.size {
            if let Some(next) = self.read_box(position, packets)? {
                last_good = position;
                position = next;
                continue;
            }

            // The fault may be the length of the box before, so the search starts inside that box.
            let Some(name) = packets.input.find(b"moof", last_good + 5)? else {
                packets.is_past_end = true;
                break;
            };
            packets.timeline.note(if self.has_times {
                Fault::Damage
            } else {
                Fault::UnmeasuredDamage
            })?;
            self.origin.get_or_insert(0.0);
            position = name - 4;
            last_good = position;
        }
        Ok(())
    }

    /// Gives the position of the next box, or `None` if this one is damaged.
    fn read_box(&mut self, position: u64, packets: &mut Packets) -> Result<Option<u64>> {
        let header = Header::in_file(&mut packets.input, position)?;
        let Some(header) = header.filter(|header| header.content.end <= packets.input.size) else {
            return Ok(None);
        };
        if &header.name == b"moov" {
            // Another file was joined on, and its tracks may differ.
            packets.timeline.note(Fault::Disorder)?;
        }
        if &header.name == b"moof" {
            let fragment = Content(packets.input.span(&header.content)?);
            let Ok(listed) = self.list(fragment, position) else {
                return Ok(None);
            };
            for run in listed {
                run.decode(packets)?;
            }
        }
        Ok(Some(header.content.end))
    }

    /// The packets of sound in the fragment whose box starts at `start`.
    fn list(&mut self, fragment: Content, start: u64) -> Result<Vec<Run>> {
        fragment.child(b"traf")?;
        let mut sound = Vec::new();
        // By default, one track's packets follow those of the track before.
        let mut position = start;
        for part in fragment.all(b"traf") {
            let mut header = part.child(b"tfhd")?.versioned()?;
            let id = header.fields.number(4)?;
            let mut track = *self.tracks.get(&id).context("the track is unknown")?;
            if header.flags & HAS_BASE != 0 {
                position = header.fields.number(8)?;
            } else if header.flags & BASE_IS_FRAGMENT != 0 {
                position = start;
            }
            header.optional(HAS_CODEC_NUMBER)?;
            let usual = &mut track.usual;
            usual.ticks = header.optional(HAS_COMMON_TICKS)?.unwrap_or(usual.ticks);
            usual.bytes = header.optional(HAS_COMMON_BYTES)?.unwrap_or(usual.bytes);

            let start_ticks = self.start_ticks(part, track)?;
            let mut runs = list_runs(part, track.usual, &mut position)?;
            if id == self.sound_id
                && let Some(first) = runs.first_mut()
            {
                first.start_ticks = start_ticks;
                sound.extend(runs);
            }
        }
        Ok(sound)
    }

    /// The time of a track's part of a fragment, if it states one.
    fn start_ticks(&mut self, part: Content, track: Track) -> Result<Option<u64>> {
        let Some(stamp) = part.find(b"tfdt") else {
            return Ok(None);
        };
        self.has_times = true;
        let mut stamp = stamp.versioned()?;
        let seconds = stamp.fields.number(stamp.time_bytes())? as f64 / track.ticks_per_second;
        let origin = *self.origin.get_or_insert(seconds);
        Ok(Some(
            ((seconds - origin) * track.ticks_per_second).round() as u64
        ))
    }
}

/// Packets that are alike, and lie one after another.
struct Run {
    position: u64,
    extent: Extent,
    count: u64,
    start_ticks: Option<u64>,
}

impl Run {
    fn decode(self, packets: &mut Packets) -> Result<()> {
        let Extent { ticks, bytes } = self.extent;
        packets.ticks = self.start_ticks.unwrap_or(packets.ticks);
        if packets.decoder.codec.block().is_some() {
            return packets.decode(self.position, bytes * self.count, ticks * self.count);
        }
        for index in 0..self.count {
            packets.decode(self.position.saturating_add(index * bytes), bytes, ticks)?;
        }
        Ok(())
    }
}

/// The packets of a track's part of a fragment. `position` moves from their base to their end.
fn list_runs(part: Content, usual: Extent, position: &mut u64) -> Result<Vec<Run>> {
    let base = *position;
    let mut runs = Vec::new();
    for table in part.all(b"trun") {
        let mut table = table.versioned()?;
        let packets = table.fields.number(4)?;
        if let Some(offset) = table.optional(HAS_OFFSET)? {
            *position = base.saturating_add_signed((offset as i32).into());
        }
        table.optional(HAS_FIRST_FLAGS)?;

        let (entries, count) = match table.flags & LISTS_PACKETS {
            0 => (1, packets),
            _ => (packets, 1),
        };
        for _ in 0..entries {
            let extent = Extent {
                ticks: table.optional(HAS_TICKS)?.unwrap_or(usual.ticks),
                bytes: table.optional(HAS_BYTES)?.unwrap_or(usual.bytes),
            };
            table.optional(HAS_FLAGS)?;
            table.optional(HAS_DISPLAY_OFFSET)?;
            runs.push(Run {
                position: *position,
                extent,
                count,
                start_ticks: None,
            });
            *position = position.saturating_add(extent.bytes * count);
        }
    }
    Ok(runs)
}
