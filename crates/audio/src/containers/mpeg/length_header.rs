//! The Xing, Info or VBRI header: a silent first frame in which an MP3 encoder states length and delay.

use anyhow::Result;

use super::frame::{Format, Kind};
use crate::input::Fields;

/// Every MP3 decoder delays the sound by this many samples.
const DECODER_DELAY: u64 = 529;
const FRAUNHOFER_START: usize = 36;

// The flags that say which fields LAME's length header has.
const HAS_FRAMES: u64 = 1;
const HAS_BYTES: u64 = 2;
const HAS_INDEX: u64 = 4;
const HAS_QUALITY: u64 = 8;

#[derive(Clone, Copy, Default)]
pub struct LengthHeader {
    /// The frames of sound.
    pub frames: Option<u64>,
    /// The bytes of all frames, this one included.
    pub bytes: Option<u64>,
    /// The samples to drop at the start.
    pub delay: u64,
    /// The samples to drop at the end.
    pub padding: u64,
}

impl LengthHeader {
    /// Reads the header in a frame, or returns `None` for a frame of sound.
    pub fn read(frame: &[u8], format: Format) -> Option<Self> {
        let Kind::Mp3 { is_mono } = format.kind else {
            return None;
        };
        // The Xing header follows the frame header and the side information.
        let start = match (format.samples, is_mono) {
            (1152, false) => 36,
            (1152, true) | (_, false) => 21,
            (_, true) => 13,
        };
        let after = |start: usize, name| Some(Fields(frame.get(start..)?.strip_prefix(name)?));

        if let Some(fields) = after(start, b"Xing").or(after(start, b"Info")) {
            return Self::read_lame(fields).ok();
        }
        Self::read_fraunhofer(after(FRAUNHOFER_START, b"VBRI")?).ok()
    }

    fn read_lame(mut fields: Fields) -> Result<Self> {
        let mut length_header = Self::default();
        let flags = fields.number(4)?;
        if flags & HAS_FRAMES != 0 {
            length_header.frames = Some(fields.number(4)?);
        }
        if flags & HAS_BYTES != 0 {
            length_header.bytes = Some(fields.number(4)?);
        }
        if flags & HAS_INDEX != 0 {
            fields.skip(100)?;
        }
        if flags & HAS_QUALITY != 0 {
            fields.skip(4)?;
        }

        // The encoder's name and its settings come before two numbers of twelve bits.
        if let Ok(settings) = fields.bytes(21)
            && matches!(&settings[..4], b"LAME" | b"Lavf" | b"Lavc")
            && let Ok(both) = fields.number(3)
        {
            length_header.delay = (both >> 12) + DECODER_DELAY;
            length_header.padding = (both & 0xFFF).saturating_sub(DECODER_DELAY);
        }
        Ok(length_header)
    }

    fn read_fraunhofer(mut fields: Fields) -> Result<Self> {
        let _version_delay_and_quality = fields.bytes(6)?;
        let bytes = fields.number(4)?;
        let frames = fields.number(4)?;
        Ok(Self {
            frames: Some(frames),
            bytes: Some(bytes),
            ..Self::default()
        })
    }
}
