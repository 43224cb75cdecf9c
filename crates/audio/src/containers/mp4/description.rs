//! The codec of an MP4 or MOV track, from its box "stsd".

use anyhow::{Context, Result, bail, ensure};

use super::boxes::{Content, Name};
use crate::containers::apple::Description;
use crate::decode::{Adpcm, Codec};
use crate::input::{Fields, Unsupported};
use crate::pcm::ByteOrder;

// The flags of QuickTime's newest description.
const IS_FLOAT: u64 = 1;
const IS_BIG_ENDIAN: u64 = 2;

/// Reads the track's codec. `ticks_per_second` stands in for a rate that is too high for its field.
pub fn codec(list: Content, ticks_per_second: f64) -> Result<Codec> {
    let mut list = list.versioned()?;
    ensure!(
        list.fields.number(4)? <= 1,
        Unsupported("a track that changes its codec".into())
    );
    let entry = Content(list.fields.0).children().next();
    let (name, entry) = entry.context("the sound track names no codec")?;

    let mut fields = Fields(entry.0);
    let _reserved_and_source = fields.bytes(8)?;
    // Only QuickTime, whose list has version 0, adds fields in the later versions.
    let version = fields.number(2)?;
    let quicktime_version = if list.version == 0 { version } else { 0 };
    let mut description = read_common_fields(&mut fields, name)?;
    if description.rate == 0.0 || ticks_per_second % 65536.0 == description.rate {
        description.rate = ticks_per_second;
    }

    let mut block_bytes = 0;
    match quicktime_version {
        0 => {}
        1 => {
            let _frames_and_bytes_of_one_channel = fields.bytes(8)?;
            block_bytes = fields.number(4)?;
            let _sample_bytes = fields.bytes(4)?;
        }
        2 => read_newest_fields(&mut fields, &mut description)?,
        _ => bail!(Unsupported(format!("sound of QuickTime version {version}"))),
    }

    // QuickTime wraps the codec's boxes in another.
    let boxes = Content(fields.0);
    read_boxes(boxes.find(b"wave").unwrap_or(boxes), &mut description)?;

    // "ms" and a number is the codec that has this number in WAV.
    let rate = description.rate as u32;
    let channels = description.channels;
    match &name {
        b"ms\0\x02" => Adpcm::microsoft(rate, channels, block_bytes).map(Codec::Adpcm),
        b"ms\0\x11" => Adpcm::ima(rate, channels, block_bytes).map(Codec::Adpcm),
        _ => description.codec(),
    }
}

fn read_common_fields<'a>(fields: &mut Fields, name: Name) -> Result<Description<'a>> {
    let _revision_and_vendor = fields.bytes(6)?;
    let channels = fields.number(2)? as usize;
    let bits = fields.number(2)? as usize;
    let _compression_and_packet_size = fields.bytes(4)?;
    let rate = fields.number(4)? as f64 / 65536.0;
    Ok(Description {
        name,
        rate,
        channels,
        bits,
        order: ByteOrder::Big,
        is_float: false,
        cookie: &[],
    })
}

/// Reads the fields of QuickTime's newest description. They replace the common fields, which then
/// hold fixed values.
fn read_newest_fields(fields: &mut Fields, description: &mut Description) -> Result<()> {
    let _length = fields.bytes(4)?;
    description.rate = f64::from_bits(fields.number(8)?);
    description.channels = fields.number(4)? as usize;
    let _reserved = fields.bytes(4)?;
    description.bits = fields.number(4)? as usize;

    let flags = fields.number(4)?;
    description.is_float = flags & IS_FLOAT != 0;
    if &description.name == b"lpcm" && flags & IS_BIG_ENDIAN == 0 {
        description.order = ByteOrder::Little;
    }
    let _packet_bytes_and_frames = fields.bytes(8)?;
    Ok(())
}

/// Takes the codec's header and the order of a sample's bytes from the boxes that give them.
fn read_boxes<'a>(boxes: Content<'a>, description: &mut Description<'a>) -> Result<()> {
    for (name, content) in boxes.children() {
        match &name {
            b"esds" | b"alac" => description.cookie = content.versioned()?.fields.0,
            b"dOps" | b"dfLa" => description.cookie = content.0,
            b"enda" if content.0.ends_with(&[1]) => description.order = ByteOrder::Little,
            b"pcmC" => {
                let mut fields = content.versioned()?.fields;
                if fields.number(1)? & 1 == 1 {
                    description.order = ByteOrder::Little;
                }
                description.bits = fields.number(1)? as usize;
            }
            _ => {}
        }
    }
    Ok(())
}
