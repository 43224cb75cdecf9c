//! Tests of whole recordings.

mod damage;
mod forms;
mod mixing;
mod outside;
mod several;
mod stamps;
mod sweep;
mod wav;

use std::path::PathBuf;

use juncture_base::Progress;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sweep::Opened;

use crate::Audio;

/// Three samples from frame `start` on, in percent of full scale.
fn three_samples(audio: &Audio, channel: Option<usize>, start: i64) -> [f32; 3] {
    let mut out = [9.0; 3];
    audio.read(channel, start, &mut out).unwrap();
    out.map(|sample| (sample * 100.0).round())
}

#[test]
fn channels_and_their_mix_are_read_with_silence_outside() {
    let audio = Audio::synthetic(8000, 3, 0.01, |_, channel| f64::from(channel) / 4.0);
    assert_eq!(three_samples(&audio, Some(2), -1), [0.0, 50.0, 50.0]);
    assert_eq!(three_samples(&audio, None, 79), [25.0, 0.0, 0.0]);
    assert_eq!(three_samples(&audio, None, i64::MAX), [0.0; 3]);
}

#[test]
fn a_clip_that_goes_above_full_scale_is_turned_down_as_a_whole() {
    let levels = [0.5, -2.0, 0.25];
    let audio = Audio::synthetic(8000, 1, 30.0, |time, _| levels[time as usize / 10]);
    let ends_of_clip = |time: std::ops::Range<f64>| {
        let mut wav = std::io::Cursor::new(Vec::new());
        audio.write_wav(None, &time, &mut wav).unwrap();
        let reader = hound::WavReader::new(&wav.get_ref()[..]).unwrap();
        let samples: Vec<i16> = reader.into_samples().flatten().collect();
        [samples[0], samples[samples.len() - 1]]
    };
    assert_eq!(ends_of_clip(0.0..11.0), [8192, -32768]);
    assert_eq!(ends_of_clip(20.0..21.0), [8192, 8192]);
}

/// Every sample of a file, by channel.
fn all_samples(path: PathBuf) -> Vec<Vec<f32>> {
    let audio = Audio::open(&[path], &Progress::default()).unwrap();
    let mut channels = vec![vec![0.0; audio.frames() as usize]; audio.channels()];
    for (channel, out) in channels.iter_mut().enumerate() {
        audio.read(Some(channel), 0, out).unwrap();
    }
    channels
}

#[test]
#[ignore = "needs JUNCTURE_DATA"]
fn sphere_equals_its_reference_decoding_sample_for_sample() {
    let data = std::env::var_os("JUNCTURE_DATA").expect("JUNCTURE_DATA");
    let folder = PathBuf::from(data).join("formats/sphere");
    for (sphere, reference) in [
        ("123_2alaw.sph", "123_2alaw.wav"),
        ("123_1pcle_shn.sph", "123_1pcle.wav"),
        ("123_1ulaw_shn.sph", "123_1ulaw.wav"),
        ("123_2ulaw_shn.sph", "123_2ulaw.wav"),
    ] {
        let decoded = all_samples(folder.join(sphere));
        let expected = all_samples(folder.join(reference));
        assert!(decoded == expected, "{sphere}");
    }
}

/// The header of 64 bytes of 16-bit mono samples at 8000 Hz.
fn wav_header() -> Vec<u8> {
    let riff: &[u8] = b"RIFF\x64\0\0\0WAVE";
    let format = b"fmt \x10\0\0\0\x01\0\x01\0\x40\x1f\0\0\x80\x3e\0\0\x02\0\x10\0";
    let data = b"data\x40\0\0\0";
    [riff, format, data].concat()
}

/// A SPHERE header, and the first bytes of a shorten stream.
fn sphere_header() -> Vec<u8> {
    let text = "NIST_1A\n    128\n\
        channel_count -i 1\n\
        sample_rate -i 8000\n\
        sample_n_bytes -i 2\n\
        sample_coding -s20 pcm,embedded-shorten\n\
        end_head\n";
    format!("{text:128}ajkg\x02").into_bytes()
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        cases: 2000,
        ..ProptestConfig::default()
    })]

    #[test]
    fn damaged_headers_never_panic(
        header in prop::sample::select(vec![wav_header(), sphere_header()]),
        damage in prop::collection::vec((0..200usize, any::<u8>()), 1..6),
        noise in prop::collection::vec(any::<u8>(), 64),
    ) {
        let mut bytes = [header, noise].concat();
        for (position, byte) in damage {
            let position = position % bytes.len();
            bytes[position] = byte;
        }

        if let Ok(Opened { audio, .. }) = Opened::from_bytes(&bytes) {
            let mut out = [0.0; 100];
            audio.read(None, 0, &mut out).unwrap();
            prop_assert!(out.iter().all(|sample| sample.is_finite()));
        }
    }
}
