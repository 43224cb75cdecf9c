//! Compresses speech as Ogg Opus, which browsers play.

use std::ops::Range;

use anyhow::Result;
use juncture_base::Progress;
use ogg::{PacketWriteEndInfo, PacketWriter};
use ropus::{Application, Bitrate, Channels, Encoder};

use super::Audio;
use super::limiter::Limiter;
use super::resample::Resampler;

const RATE: u32 = 24_000;
/// Ogg counts Opus's samples at 48 kHz, whatever the rate.
const TICKS_A_SAMPLE: usize = 2;
const BITS_A_SECOND: u32 = 28_000;
/// From 0 to 10. More takes twice as long, and speech sounds the same.
const COMPLEXITY: u8 = 4;
const PACKET_SAMPLES: usize = 480;
const MOST_PACKET_BYTES: usize = 1275;
/// A player jumps to the start of a page, so short ones make a jump quick.
const PACKETS_A_PAGE: usize = 25;
const STREAM: u32 = 1;

/// The mix of the channels within a time, as the content of a file.
pub fn encode(audio: &Audio, time: Range<f64>, progress: &Progress) -> Result<Vec<u8>> {
    let mut encoder = Encoder::builder(RATE, Channels::Mono, Application::Audio)
        .bitrate(Bitrate::Bits(BITS_A_SECOND))
        .complexity(COMPLEXITY)
        .build()?;
    let delay = encoder.lookahead() as usize;
    let mut file = PacketWriter::new(Vec::new());
    for header in headers(delay) {
        file.write_packet(header, STREAM, PacketWriteEndInfo::EndPage, 0)?;
    }

    let length = delay + ((time.end - time.start) * f64::from(RATE)).round() as usize;
    let packet_count = length.div_ceil(PACKET_SAMPLES);
    let mut resampler = Resampler::new(audio.rate(), RATE);
    let mut limiter = Limiter::new(audio.rate());
    let mut block = vec![0.0; audio.rate() as usize / 10];
    let (mut next_frame, mut samples) = (audio.frame_at(time.start), Vec::new());
    progress.begin("Compressing the sound", packet_count);
    for count in 1..=packet_count {
        while samples.len() < PACKET_SAMPLES {
            audio.read(None, next_frame, &mut block)?;
            next_frame += block.len() as i64;
            limiter.apply(&mut block);
            samples.extend(resampler.push(&block));
        }
        let mut packet = vec![0; MOST_PACKET_BYTES];
        let bytes = encoder.encode_float(&samples[..PACKET_SAMPLES], &mut packet)?;
        packet.truncate(bytes);
        samples.drain(..PACKET_SAMPLES);

        let end = if count == packet_count {
            PacketWriteEndInfo::EndStream
        } else if count % PACKETS_A_PAGE == 0 {
            PacketWriteEndInfo::EndPage
        } else {
            PacketWriteEndInfo::NormalPacket
        };
        let ticks = TICKS_A_SAMPLE * length.min(count * PACKET_SAMPLES);
        file.write_packet(packet, STREAM, end, ticks as u64)?;
        progress.advance(1)?;
    }
    Ok(file.into_inner())
}

/// The two headers of RFC 7845, for one channel and without comments.
fn headers(delay: usize) -> [Vec<u8>; 2] {
    let (version_and_channels, gain_and_mapping) = ([1, 1], [0; 3]);
    let skipped = (TICKS_A_SAMPLE * delay) as u16;
    let identification: [&[u8]; 5] = [
        b"OpusHead",
        &version_and_channels,
        &skipped.to_le_bytes(),
        &RATE.to_le_bytes(),
        &gain_and_mapping,
    ];
    [identification.concat(), [*b"OpusTags", [0; 8]].concat()]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stretch_keeps_its_length_and_the_time_of_a_tone() {
        let audio = Audio::synthetic(44100, 2, 4.0, |time, _| {
            f64::from((2.0..2.5).contains(&time)) * 0.5 * (2000.0 * time).sin()
        });
        let folder = juncture_testing::Folder::new();
        let file = folder.write(
            "a.opus",
            encode(&audio, 1.0..3.25, &Progress::none()).unwrap(),
        );

        let copy = Audio::open(&[file], &Progress::none()).unwrap();
        assert_eq!(copy.diagnostics(), []);
        assert!((copy.seconds() - 2.25).abs() < 0.001, "{}", copy.seconds());
        let samples = copy.resampled(None, 0.0, 18000, 8000).unwrap();
        let onset = samples
            .iter()
            .position(|sample| sample.abs() > 0.2)
            .unwrap();
        assert!(onset.abs_diff(8000) < 24, "{onset}");
    }
}
