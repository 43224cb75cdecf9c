//! One sound stream of an Ogg file: its headers, and its packets at the times that the pages give.

use anyhow::{Context, Result};
use ogg::reading::BasePacketReader;

use super::page::Page;
use crate::containers::flac;
use crate::decode::{Codec, Decoder, Fault, OpusHeader, Sound, Timeline};

const OPUS: &[u8] = b"OpusHead";
const VORBIS: &[u8] = b"\x01vorbis";
const VORBIS_SETUP: &[u8] = b"\x05vorbis";
const FLAC: &[u8] = b"\x7FFLAC";
/// FLAC's own header follows the name, a version and a count.
const FLAC_HEADER_START: usize = 9;

pub struct Stream {
    pub serial: u64,
    pub has_ended: bool,
    packets: BasePacketReader,
    last_page: u64,
    /// The first packet, and for Vorbis also the one that sets the decoder up.
    header: Vec<u8>,
    /// The decoder is created for the first packet of sound.
    decoder: Option<Decoder>,
    /// Whether pages were lost since the last sound.
    has_lost_pages: bool,
    /// The pages' time at the start. It is more than 0 in a stream that was cut out of another.
    origin: Option<f64>,
}

impl Stream {
    /// The stream that starts with this page, if it is sound of a known codec.
    pub fn new(page: Page) -> Result<Option<Self>> {
        let mut packets = BasePacketReader::new();
        packets.push_page(page.content)?;
        let Some(first) = packets.read_packet() else {
            return Ok(None);
        };
        let header = first.data;
        if ![OPUS, VORBIS, FLAC]
            .iter()
            .any(|name| header.starts_with(name))
        {
            return Ok(None);
        }
        Ok(Some(Self {
            serial: page.serial,
            has_ended: false,
            packets,
            last_page: page.number,
            header,
            decoder: None,
            has_lost_pages: false,
            origin: None,
        }))
    }

    /// Whether a page belongs to this stream. Some recorders go on after the page that they mark as
    /// the last.
    pub fn takes(&self, page: &Page) -> bool {
        page.serial == self.serial && (!self.has_ended || page.number > self.last_page)
    }

    pub fn decode(&mut self, page: Page, timeline: &mut Timeline) -> Result<()> {
        if page.number != self.last_page + 1 {
            self.note_loss();
        }
        self.last_page = page.number;
        self.has_ended = page.is_last;
        if self.packets.push_page(page.content).is_err() {
            self.note_loss();
        }

        let mut sounds = Vec::new();
        while let Some(packet) = self.packets.read_packet() {
            if self.is_sound(&packet.data) {
                sounds.push(self.decoder(timeline)?.decode(&packet.data));
            } else if packet.data.starts_with(VORBIS_SETUP) {
                self.header.extend(packet.data);
            }
        }
        self.place(sounds, page.end_frame, timeline)
    }

    fn note_loss(&mut self) {
        self.has_lost_pages = true;
        self.packets.update_after_seek();
        if let Some(decoder) = &mut self.decoder {
            decoder.reset();
        }
    }

    fn is_sound(&self, packet: &[u8]) -> bool {
        let Some(&first) = packet.first() else {
            return false;
        };
        if self.header.starts_with(VORBIS) {
            first & 1 == 0
        } else if self.header.starts_with(FLAC) {
            first == 0xFF
        } else {
            !packet.starts_with(b"OpusTags")
        }
    }

    /// The decoder. The first call creates it, and starts the recording on the timeline.
    fn decoder(&mut self, timeline: &mut Timeline) -> Result<&mut Decoder> {
        if self.decoder.is_none() {
            let codec = self.codec()?;
            timeline.begin(codec.delay())?;
            self.decoder = Some(Decoder::new(codec)?);
        }
        self.decoder.as_mut().context("the stream has no decoder")
    }

    fn codec(&self) -> Result<Codec> {
        if self.header.starts_with(VORBIS) {
            Ok(Codec::Vorbis(self.header.clone()))
        } else if self.header.starts_with(FLAC) {
            flac::codec(self.header.get(FLAC_HEADER_START..).unwrap_or_default())
        } else {
            Ok(Codec::Opus(OpusHeader::read(&self.header)?))
        }
    }

    /// Adds the sounds of one page, which tells only when the last of them ends.
    fn place(
        &mut self,
        sounds: Vec<Option<Sound>>,
        end_frame: i64,
        timeline: &mut Timeline,
    ) -> Result<()> {
        let Some(rate) = sounds.iter().flatten().map(|sound| sound.rate).next() else {
            self.has_lost_pages |= !sounds.is_empty();
            return Ok(());
        };
        let seconds: f64 = sounds.iter().flatten().map(Sound::seconds).sum();
        let page_end = end_frame as f64 / f64::from(rate);
        let follows_loss = std::mem::take(&mut self.has_lost_pages);
        let origin = *self.origin.get_or_insert(if follows_loss {
            0.0
        } else {
            (page_end - seconds).max(0.0)
        });

        let end = page_end - origin;
        let mut start = end - seconds;
        if self.has_ended {
            // The last page ends early to cut off the encoder's padding.
            start = start.max(timeline.clock());
        }
        if follows_loss {
            timeline.note(Fault::Damage)?;
        }
        for sound in sounds {
            let time = start;
            start += sound.as_ref().map_or(0.0, Sound::seconds);
            timeline.add(Some(time), sound)?;
        }
        if self.has_ended {
            timeline.end_at(end)?;
        }
        Ok(())
    }
}
