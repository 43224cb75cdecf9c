//! A mix never cancels a channel against its inverted copy, and is otherwise the plain mean.

use std::f64::consts::TAU;

use crate::Audio;
use crate::decode::{Sound, Timeline};
use crate::file::AudioFile;

const RATE: u32 = 8000;

fn tone(hz: f64, time: f64) -> f64 {
    (TAU * hz * time).sin() / 4.0
}

fn samples(audio: &Audio, channel: Option<usize>) -> Vec<f32> {
    let mut out = vec![0.0; audio.frames() as usize];
    audio.read(channel, 0, &mut out).unwrap();
    out
}

/// The mix must be the mean of the channels times their signs, bit for bit.
#[track_caller]
fn assert_mixed_with(audio: &Audio, signs: &[f32]) {
    let mut expected = vec![0.0; audio.frames() as usize];
    for (channel, sign) in signs.iter().enumerate() {
        for (sum, sample) in expected.iter_mut().zip(samples(audio, Some(channel))) {
            *sum += sample * (sign / signs.len() as f32);
        }
    }
    assert!(samples(audio, None) == expected);
}

/// Each channel has two tones, with the gains in its row.
fn two_tones(gains: &[[f64; 2]]) -> Audio {
    Audio::synthetic(RATE, gains.len() as u16, 1.0, |time, channel| {
        let [low, high] = gains[usize::from(channel)];
        low * tone(200.0, time) + high * tone(340.0, time)
    })
}

#[test]
fn an_inverted_copy_is_turned_over_at_any_gain() {
    for gain in [-1.0, -0.1, -3.0] {
        assert_mixed_with(&two_tones(&[[1.0, 0.0], [gain, 0.0]]), &[1.0, -1.0]);
    }
}

#[test]
fn ordinary_channels_are_mixed_as_they_are() {
    for second in [[1.0, 0.0], [0.0, 1.0], [0.0, 0.0], [-0.3, 1.0]] {
        assert_mixed_with(&two_tones(&[[1.0, 0.0], second]), &[1.0, 1.0]);
    }
    let opposite_offsets = Audio::synthetic(RATE, 2, 1.0, |time, channel| match channel {
        0 => tone(200.0, time) + 0.5,
        _ => tone(340.0, time) - 0.5,
    });
    assert_mixed_with(&opposite_offsets, &[1.0, 1.0]);
}

#[test]
fn inverted_copies_are_found_among_many_channels() {
    let two_pairs = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -0.5]];
    assert_mixed_with(&two_tones(&two_pairs), &[1.0, 1.0, 1.0, -1.0, -1.0]);

    let two_headsets_and_a_room = [[1.0, 0.0], [0.0, -1.0], [1.0, 1.0]];
    assert_mixed_with(&two_tones(&two_headsets_and_a_room), &[1.0, -1.0, 1.0]);
}

#[test]
fn a_short_sound_in_a_long_silence_shows_the_polarity() {
    let mut noise_state = 1u32;
    let audio = Audio::synthetic(2000, 2, 600.0, |time, channel| {
        noise_state = noise_state
            .wrapping_mul(1_664_525)
            .wrapping_add(1_013_904_223);
        let noise = f64::from(noise_state) / f64::from(u32::MAX) / 1000.0;
        let gain = f64::from((431.3..431.6).contains(&time)) * [1.0, -1.0][usize::from(channel)];
        gain * tone(200.0, time) + noise
    });
    assert_mixed_with(&audio, &[1.0, -1.0]);
}

#[test]
fn an_inverted_copy_in_another_file_is_turned_over() {
    let file = |gain: f32| {
        let upright = samples(&two_tones(&[[1.0, 0.0]]), None);
        let scaled = Vec::from_iter(upright.iter().map(|sample| sample * gain));
        AudioFile::of_samples(RATE, 1, &scaled).unwrap()
    };
    assert_mixed_with(&Audio::of_files(vec![file(1.0), file(-1.0)]), &[1.0, -1.0]);
}

#[test]
fn an_inverted_pair_that_is_joined_to_a_mono_file_does_not_cancel() {
    let upright = [0.5, -0.5].repeat(50);
    let inverted = [-0.5, 0.5].repeat(50);
    let mut timeline = Timeline::default();
    for channels in [vec![upright.clone()], vec![upright.clone(), inverted]] {
        let sound = Sound {
            rate: RATE,
            channels,
            exceeds_16_bits: false,
        };
        timeline.add(None, Some(sound)).unwrap();
    }
    let file = AudioFile::checked(timeline.finish().unwrap()).unwrap();
    assert_eq!(
        samples(&Audio::of_files(vec![file]), None),
        upright.repeat(2)
    );
}
