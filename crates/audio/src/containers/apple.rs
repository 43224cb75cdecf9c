//! The codecs of AIFF, CAF, MOV and MP4, which name them by the same four letters.

use anyhow::{Result, bail, ensure};

use crate::decode::{Adpcm, Codec, OpusHeader};
use crate::input::{Fields, Unsupported};
use crate::layout::Layout;
use crate::pcm::{ByteOrder, Coding};

const ALAC_HEADER_BYTES: usize = 24;

/// What a container says of its sound.
pub struct Description<'a> {
    pub name: [u8; 4],
    pub rate: f64,
    pub channels: usize,
    /// The bits of a sample, where the name does not tell them.
    pub bits: usize,
    /// The order of a sample's bytes, where the name does not tell it.
    pub order: ByteOrder,
    /// Whether samples are floats, where the name does not tell it.
    pub is_float: bool,
    /// The codec's own header, which Apple calls its cookie.
    pub cookie: &'a [u8],
}

impl Description<'_> {
    pub fn codec(&self) -> Result<Codec> {
        let rate = self.rate.round() as u32;
        if let Some(coding) = self.coding() {
            return Ok(Codec::Pcm(Layout::new(rate, self.channels, coding)));
        }
        match &self.name.map(|letter| letter.to_ascii_lowercase()) {
            b"ima4" => Ok(Codec::Adpcm(Adpcm::apple(rate, self.channels)?)),
            b"mp4a" | b"aac " | b"aach" | b"aacp" => mpeg4_codec(self.cookie),
            b"alac" => alac(self.cookie),
            b".mp3" | b".mp2" | b"ms\0u" => Ok(Codec::Mpeg),
            b"opus" => Ok(Codec::Opus(self.opus_header()?)),
            // The cookie starts with a version and the header of a block.
            b"flac" if self.cookie.len() > 8 => Ok(Codec::Flac(self.cookie[8..].to_vec())),
            name => bail!(Unsupported(format!(
                "the codec \"{}\"",
                name.escape_ascii()
            ))),
        }
    }

    /// How a sample is stored, if the sound is not compressed.
    fn coding(&self) -> Option<Coding> {
        let order = self.order;
        let bytes = self.bits.div_ceil(8);
        let signed = |bytes, order| {
            let is_known = (1..=4).contains(&bytes);
            is_known.then_some(Coding::Signed { bytes, order })
        };
        let float = |bytes| matches!(bytes, 4 | 8).then_some(Coding::Float { bytes, order });

        match &self.name.map(|letter| letter.to_ascii_lowercase()) {
            b"lpcm" if self.is_float => float(bytes),
            b"lpcm" | b"ipcm" | b"none" | b"twos" => signed(bytes, order),
            b"sowt" => signed(bytes, ByteOrder::Little),
            b"in24" => signed(3, order),
            b"in32" => signed(4, order),
            b"fpcm" => float(bytes),
            b"fl32" => float(4),
            b"fl64" => float(8),
            b"raw " if bytes == 1 => Some(Coding::Unsigned8),
            b"ulaw" => Some(Coding::MuLaw),
            b"alaw" => Some(Coding::ALaw),
            _ => None,
        }
    }

    /// MP4 calls the codec "Opus" and has its header. CAF calls it "opus" and need not.
    fn opus_header(&self) -> Result<OpusHeader> {
        if &self.name == b"Opus" || self.cookie.starts_with(b"OpusHead") {
            OpusHeader::read(self.cookie)
        } else {
            OpusHeader::plain(self.channels)
        }
    }
}

/// ALAC's header may be wrapped in boxes, of which the last is "alac" with four bytes of version.
fn alac(cookie: &[u8]) -> Result<Codec> {
    let mut fields = Fields(cookie);
    for wrapper in [b"frma", b"alac"] {
        if fields.0.get(4..8) == Some(wrapper) {
            fields.skip(12)?;
        }
    }
    Ok(Codec::Alac(fields.bytes(ALAC_HEADER_BYTES)?.to_vec()))
}

/// Reads MPEG-4's stream descriptor. It contains a decoder descriptor, which contains the codec's
/// header.
fn mpeg4_codec(cookie: &[u8]) -> Result<Codec> {
    const STREAM: u64 = 3;
    const DECODER: u64 = 4;
    const CODEC_HEADER: u64 = 5;

    let mut fields = Fields(cookie);
    enter_descriptor(&mut fields, STREAM)?;
    let _stream_id = fields.number(2)?;
    // Three flags announce fields that tie the stream to others, which recordings do not use.
    ensure!(
        fields.number(1)? & 0xE0 == 0,
        Unsupported("sound that depends on another stream".into())
    );

    enter_descriptor(&mut fields, DECODER)?;
    match fields.number(1)? {
        0x40 | 0x66..=0x68 => {}
        0x69 | 0x6B => return Ok(Codec::Mpeg),
        other => bail!(Unsupported(format!("the MPEG-4 codec {other:#x}"))),
    }
    let _buffer_size_and_bit_rates = fields.bytes(12)?;
    let length = enter_descriptor(&mut fields, CODEC_HEADER)?;
    Ok(Codec::aac(fields.bytes(length)?))
}

/// Reads the tag and the length of a descriptor, and gives the length.
fn enter_descriptor(fields: &mut Fields, tag: u64) -> Result<usize> {
    ensure!(
        fields.number(1).ok() == Some(tag),
        Unsupported("AAC without the usual header".into())
    );
    Ok(fields.seven_bit_number()? as usize)
}
