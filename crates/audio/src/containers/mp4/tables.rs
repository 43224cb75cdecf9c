//! The tables of an MP4 track. They group its packets into chunks, and give their sizes and lengths.

use anyhow::{Context, Result, ensure};

use super::boxes::Content;
use super::packets::Packets;
use crate::decode::Fault;
use crate::input::{Fields, Unsupported};

/// Decodes the packets that the box "stbl" lists.
pub fn decode(tables: Content, packets: &mut Packets) -> Result<()> {
    let mut sizes = Sizes::read(tables)?;
    let mut durations = Durations::read(tables)?;
    // Of uncompressed sound and ADPCM, the tables often count frames and not packets.
    let counts_frames = sizes.common.is_some() && durations.ticks == 1;
    let block = packets.decoder.codec.block().filter(|_| counts_frames);

    for chunk in chunks(tables)? {
        let count = chunk.packets.min(sizes.left);
        sizes.left -= count;
        if let Some(block) = block {
            let bytes = count.div_ceil(block.frames).saturating_mul(block.bytes);
            packets.decode(chunk.position, bytes, durations.take(count))?;
            continue;
        }

        let mut position = chunk.position;
        for _ in 0..count {
            let bytes = sizes.next().context("the table of sizes")?;
            packets.decode(position, bytes, durations.take(1))?;
            position = position.saturating_add(bytes);
        }
    }
    if sizes.left > 0 {
        packets.timeline.note(Fault::UnmeasuredDamage)?;
    }
    Ok(())
}

/// The entries of a table that starts with their number.
fn entries(table: Content, entry_bytes: usize) -> Result<Fields> {
    let mut fields = table.versioned()?.fields;
    let count = fields.number(4)? as usize;
    Ok(Fields(fields.bytes(count.saturating_mul(entry_bytes))?))
}

/// Packets that lie one after another.
struct Chunk {
    position: u64,
    packets: u64,
}

fn chunks(tables: Content) -> Result<Vec<Chunk>> {
    let (positions, position_bytes) = match tables.find(b"co64") {
        Some(table) => (table, 8),
        None => (tables.child(b"stco")?, 4),
    };
    let mut positions = entries(positions, position_bytes).context("the table of chunks")?;
    // An entry is the number of a chunk, the packets in each from there on, and their codec.
    let mut changes = entries(tables.child(b"stsc")?, 12).context("the table of chunks")?;

    let mut chunks = Vec::new();
    let mut packets = 0;
    while !positions.is_empty() {
        let number = chunks.len() as u64 + 1;
        let mut ahead = changes;
        if ahead.number(4).is_ok_and(|first| first <= number) {
            packets = ahead.number(4)?;
            changes.skip(12)?;
        }
        chunks.push(Chunk {
            position: positions.number(position_bytes)?,
            packets,
        });
    }
    Ok(chunks)
}

struct Sizes<'a> {
    /// The size of every packet, if they are not listed.
    common: Option<u64>,
    listed: Fields<'a>,
    /// The packets that no chunk has taken yet.
    left: u64,
}

impl<'a> Sizes<'a> {
    fn read(tables: Content<'a>) -> Result<Self> {
        ensure!(
            tables.find(b"stz2").is_none(),
            Unsupported("MP4 with a packed table of sizes".into())
        );
        let mut fields = tables.child(b"stsz")?.versioned()?.fields;
        Ok(Self {
            common: Some(fields.number(4)?).filter(|&bytes| bytes > 0),
            left: fields.number(4)?,
            listed: fields,
        })
    }

    fn next(&mut self) -> Result<u64> {
        match self.common {
            Some(bytes) => Ok(bytes),
            None => self.listed.number(4),
        }
    }
}

/// Runs of packets that last equally long.
struct Durations<'a> {
    later_runs: Fields<'a>,
    /// The packets that are left of the present run.
    left: u64,
    ticks: u64,
}

impl<'a> Durations<'a> {
    fn read(tables: Content<'a>) -> Result<Self> {
        let mut durations = Self {
            later_runs: entries(tables.child(b"stts")?, 8).context("the table of times")?,
            left: 0,
            ticks: 0,
        };
        durations.start_run();
        Ok(durations)
    }

    /// After the table's end, the last run goes on.
    fn start_run(&mut self) {
        self.left = self.later_runs.number(4).unwrap_or(u64::MAX);
        self.ticks = self.later_runs.number(4).unwrap_or(self.ticks);
    }

    /// How long the next `count` packets last.
    fn take(&mut self, mut count: u64) -> u64 {
        let mut total = 0;
        while count > 0 {
            if self.left == 0 {
                self.start_run();
            }
            let taken = count.min(self.left);
            total += taken * self.ticks;
            self.left -= taken;
            count -= taken;
        }
        total
    }
}
