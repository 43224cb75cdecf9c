//! The pitch tracker on synthetic sound.

use std::f64::consts::TAU;
use std::ops::RangeInclusive;

use juncture_audio::Audio;
use juncture_base::Progress;

use crate::{Prosody, Track};

/// Some harmonics of a sawtooth wave, after it has gone through `cycles` periods.
fn buzz(cycles: f64, harmonics: RangeInclusive<u32>) -> f64 {
    harmonics
        .map(f64::from)
        .map(|harmonic| (TAU * cycles * harmonic).sin() / harmonic / 4.0)
        .sum()
}

/// Tracks one second of a signal, which makes 100 frames.
fn track_of(rate: u32, mut signal: impl FnMut(f64) -> f64) -> Track {
    let audio = Audio::synthetic(rate, 1, 1.0, |time, _| signal(time));
    Track::new(&audio, Some(0), None, &Progress::default()).unwrap()
}

#[test]
fn tones_are_tracked_at_any_rate_even_without_their_fundamental() {
    for (rate, hz, lowest_harmonic) in [
        (8000, 70.0, 1),
        (16000, 123.0, 1),
        (44100, 220.0, 2),
        (48000, 480.0, 1),
        (11025, 95.0, 3),
    ] {
        let track = track_of(rate, |time| buzz(time * hz, lowest_harmonic..=6));
        for &f0 in &track.f0[5..95] {
            let error = (f64::from(f0) / hz - 1.0).abs();
            assert!(error < 0.012, "{hz} Hz: {:?}", track.f0);
        }
    }
}

#[test]
fn a_glide_is_followed_on_time() {
    // The pitch starts at 100 Hz and rises by 1 Hz a frame.
    let track = track_of(16000, |time| buzz(100.0 * time + 50.0 * time * time, 1..=5));
    for frame in 5..95 {
        let f0 = track.f0[frame];
        assert!((f0 - 100.0 - frame as f32).abs() < 1.0, "frame {frame}");
        assert!((track.stylized[frame] - f0).abs() < 5.0, "frame {frame}");
    }
}

#[test]
fn noise_and_silence_are_unvoiced_and_energy_is_rms() {
    let mut random = fastrand::Rng::with_seed(1);
    let noise_then_silence = |time| if time < 0.5 { random.f64() - 0.5 } else { 0.0 };
    let track = track_of(16000, noise_then_silence);

    assert!(track.f0.iter().all(|&f0| f0 == 0.0));
    let rms_of_uniform_noise = 12_f32.sqrt().recip();
    assert!((track.raw.energy[25] - rms_of_uniform_noise).abs() < 0.02);
    assert_eq!(track.raw.energy[75], 0.0);
}

#[test]
fn speakers_on_one_channel_get_their_own_voices() {
    let audio = Audio::synthetic(16000, 1, 1.2, |time, _| {
        let hz = if time < 0.6 { 100.0 } else { 210.0 };
        buzz(time * hz, 1..=5)
    });
    let transcript = juncture_formats::parse("A: a b /\nB: c d /");
    let prosody = Prosody::new(&audio, &transcript, &Progress::default()).unwrap();

    for (speaker, hz) in [(0, 100.0), (1, 210.0)] {
        let (_, voice) = prosody.of(speaker).unwrap();
        assert!((voice.centre / hz - 1.0).abs() < 0.03, "{voice:?}");
    }
}

#[test]
fn the_range_is_found_for_a_child_and_for_a_very_deep_voice() {
    for hz in [52.0, 700.0, 1000.0] {
        let track = track_of(16000, |time| buzz(time * hz, 1..=6));
        let error = (f64::from(track.f0[50]) / hz - 1.0).abs();
        assert!(error < 0.02, "{hz} Hz: {:?}", track.f0);
    }
}

#[test]
fn hum_is_no_voice_and_an_offset_is_no_energy() {
    for (mains, harmonics) in [(50.0, 1..=1), (60.0, 1..=1), (100.0, 1..=8)] {
        let audio = Audio::synthetic(16000, 1, 6.0, |time, _| {
            let voice = f64::from((2.0..4.0).contains(&time)) * buzz(time * 190.0, 1..=6);
            voice + 0.08 * buzz(time * mains, harmonics.clone()) + 0.2
        });
        let track = Track::new(&audio, Some(0), None, &Progress::default()).unwrap();
        assert!(track.f0[10..190].iter().all(|&hz| hz == 0.0), "{mains} Hz");
        assert!(track.f0[210..390].iter().all(|hz| (hz - 190.0).abs() < 3.0));
        assert!(track.raw.energy[100] < 0.03);
    }
}
