//! One decoder for every codec: a packet in, and its sound out.

use std::panic::{AssertUnwindSafe, catch_unwind};

use anyhow::{Result, bail};
use symphonia::core::audio::Channels;
use symphonia::core::codecs::audio::{
    AudioCodecId, AudioCodecParameters, AudioDecoder, well_known as ids,
};
use symphonia::core::errors::Error;
use symphonia::core::packet::PacketRef;
use symphonia::core::units::{Duration, Timestamp};

use super::codec::{Adpcm, Block, Codec};
use super::opus::OpusDecoder;
use super::sound::Sound;
use crate::input::Unsupported;
use crate::layout::Layout;

/// No encoder writes a packet of this many zeros, but a bad sector does.
const SUSPECT_ZEROS: usize = 8;
/// The byte of ALAC's header that gives the bits of a sample.
const ALAC_DEPTH_BYTE: usize = 5;

pub struct Decoder {
    pub codec: Codec,
    engine: Engine,
}

enum Engine {
    Pcm(Layout),
    Adpcm(Adpcm, Symphonia),
    Opus(Box<OpusDecoder>),
    /// The decoder is made for the first packet, and anew when the packets' format changes.
    Mpeg(Option<(MpegFormat, Symphonia)>),
    Other(Symphonia),
}

impl Decoder {
    pub fn new(codec: Codec) -> Result<Self> {
        let other = |id, name, header: &[u8]| {
            let mut parameters = parameters(id);
            parameters.with_extra_data(header.into());
            Symphonia::new(&parameters, name)
        };
        let engine = match &codec {
            Codec::Pcm(layout) => {
                layout.check()?;
                Engine::Pcm(*layout)
            }
            Codec::Adpcm(adpcm) => Engine::Adpcm(*adpcm, adpcm_decoder(adpcm)?),
            Codec::Opus(header) => Engine::Opus(Box::new(OpusDecoder::new(header)?)),
            Codec::Mpeg => Engine::Mpeg(None),
            Codec::Aac(header) => Engine::Other(other(ids::CODEC_ID_AAC, "AAC", header)?),
            Codec::Flac(header) => Engine::Other(other(ids::CODEC_ID_FLAC, "FLAC", header)?),
            Codec::Vorbis(header) => Engine::Other(other(ids::CODEC_ID_VORBIS, "Vorbis", header)?),
            Codec::Alac(header) => {
                let mut decoder = other(ids::CODEC_ID_ALAC, "ALAC", header)?;
                decoder.exceeds_16_bits = header.get(ALAC_DEPTH_BYTE) > Some(&16);
                Engine::Other(decoder)
            }
        };
        Ok(Self { codec, engine })
    }

    /// Decodes a packet, or returns `None` if it is damaged. An undamaged packet may hold no frames.
    pub fn decode(&mut self, packet: &[u8]) -> Option<Sound> {
        if packet.is_empty() || self.is_zeroed(packet) {
            return None;
        }

        // If damage makes a codec panic, that costs one packet and not the user's session.
        let decoded = catch_unwind(AssertUnwindSafe(|| self.engine.decode(packet)));
        let sound = decoded.ok().flatten();
        if sound.is_none() {
            self.reset();
        }
        sound
    }

    /// Whether a bad sector has left zeros, which a codec without checksums would take for sound.
    fn is_zeroed(&self, packet: &[u8]) -> bool {
        match self.codec {
            Codec::Pcm(_) | Codec::Adpcm(_) => false,
            // ALAC's packets are longer than a sector, and end in a marker, so their last byte is
            // never 0.
            Codec::Alac(_) => packet.ends_with(&[0]),
            _ => packet.len() >= SUSPECT_ZEROS && packet.iter().all(|&byte| byte == 0),
        }
    }

    /// Forgets the packets so far, because the next one does not follow them.
    pub fn reset(&mut self) {
        match &mut self.engine {
            Engine::Pcm(_) | Engine::Adpcm(..) => {}
            Engine::Opus(decoder) => decoder.reset(),
            Engine::Mpeg(current) => *current = None,
            Engine::Other(symphonia) => symphonia.decoder.reset(),
        }
    }
}

impl Engine {
    fn decode(&mut self, packet: &[u8]) -> Option<Sound> {
        match self {
            Self::Pcm(layout) => Some(Sound::from_pcm(layout, packet)),
            Self::Adpcm(adpcm, decoder) => decode_adpcm(adpcm, decoder, packet),
            Self::Opus(decoder) => decoder.decode(packet),
            Self::Other(decoder) => decoder.decode(packet, 0),
            Self::Mpeg(current) => {
                let format = MpegFormat::of(packet)?;
                if current.as_ref().is_none_or(|(known, _)| *known != format) {
                    let decoder = Symphonia::new(&parameters(format.layer), "MP3").ok()?;
                    *current = Some((format, decoder));
                }
                let (_, decoder) = current.as_mut()?;
                decoder.decode(packet, 0)
            }
        }
    }
}

fn adpcm_decoder(adpcm: &Adpcm) -> Result<Symphonia> {
    let block = adpcm.block;
    let mut parameters = parameters(adpcm.id);
    parameters
        .with_sample_rate(block.rate)
        .with_channels(Channels::Discrete(adpcm.channels as u16))
        .with_frames_per_block(block.frames)
        .with_max_frames_per_packet(block.frames * block.batch());
    Symphonia::new(&parameters, "ADPCM")
}

fn decode_adpcm(adpcm: &Adpcm, decoder: &mut Symphonia, packet: &[u8]) -> Option<Sound> {
    let Block { bytes, frames, .. } = adpcm.block;
    let blocks = (packet.len() as u64).div_ceil(bytes);
    if blocks > adpcm.block.batch() {
        return None;
    }

    // A file's last block may be short. It is filled up, and the frames that this adds are dropped.
    let mut whole = packet.to_vec();
    whole.resize((blocks * bytes) as usize, 0);
    let added_frames = 2 * (whole.len() - packet.len()) / adpcm.channels;
    let mut sound = decoder.decode(&whole, blocks * frames)?;
    for channel in &mut sound.channels {
        channel.truncate(channel.len().saturating_sub(added_frames));
    }
    Some(sound)
}

/// What must stay the same among the packets that one MPEG decoder takes.
#[derive(Clone, Copy, PartialEq)]
struct MpegFormat {
    layer: AudioCodecId,
    version: u8,
    rate_index: u8,
    is_mono: bool,
}

impl MpegFormat {
    fn of(packet: &[u8]) -> Option<Self> {
        let header: &[u8; 4] = packet.first_chunk()?;
        let layer = match header[1] >> 1 & 3 {
            1 => ids::CODEC_ID_MP3,
            2 => ids::CODEC_ID_MP2,
            _ => return None,
        };
        Some(Self {
            layer,
            version: header[1] >> 3 & 3,
            rate_index: header[2] >> 2 & 3,
            is_mono: header[3] >> 6 == 3,
        })
    }
}

fn parameters(id: AudioCodecId) -> AudioCodecParameters {
    let mut parameters = AudioCodecParameters::new();
    parameters.for_codec(id);
    parameters
}

/// One of Symphonia's decoders.
struct Symphonia {
    decoder: Box<dyn AudioDecoder>,
    exceeds_16_bits: bool,
}

impl Symphonia {
    fn new(parameters: &AudioCodecParameters, name: &str) -> Result<Self> {
        let codecs = symphonia::default::get_codecs();
        let make = || codecs.make_audio_decoder(parameters, &Default::default());
        let decoder = match catch_unwind(AssertUnwindSafe(make)) {
            Ok(Ok(decoder)) => decoder,
            Ok(Err(Error::Unsupported(_))) => bail!(Unsupported(format!("this kind of {name}"))),
            Ok(Err(error)) => bail!("the {name} header is damaged: {error}"),
            Err(_) => bail!("the {name} header is damaged"),
        };
        Ok(Self {
            exceeds_16_bits: decoder.codec_params().bits_per_sample > Some(16),
            decoder,
        })
    }

    /// Decodes a packet. `frames` is the packet's length, which only ADPCM needs.
    fn decode(&mut self, packet: &[u8], frames: u64) -> Option<Sound> {
        let packet = PacketRef::new(0, Timestamp::ZERO, Duration::new(frames), packet);
        let decoded = self.decoder.decode_ref(&packet).ok()?;
        let mut channels = Vec::new();
        decoded.copy_to_vecs_planar(&mut channels);
        Some(Sound {
            rate: decoded.spec().rate(),
            channels,
            exceeds_16_bits: self.exceeds_16_bits,
        })
    }
}
