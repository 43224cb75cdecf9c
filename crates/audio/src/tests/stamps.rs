//! Time stamps that disagree with the count of samples. Only an offset that lasts is followed.

use super::sweep::Opened;
use crate::Audio;
use crate::decode::{Sound, Timeline};
use crate::file::AudioFile;

const RATE: u32 = 2000;
const PACKET_FRAMES: usize = 120;
const PACKET_SECONDS: f64 = 0.06;
const PACKETS: usize = 500;

/// Thirty seconds of packets whose samples hold their packet's number, from 1. `offset` gives the error of the stamp
/// at each time. Returns the number that sounds in the middle of each 60 ms of the result, and the warnings.
fn decoded(offset: impl Fn(f64) -> f64) -> (Vec<usize>, String) {
    let mut timeline = Timeline::default();
    for index in 0..PACKETS {
        let time = index as f64 * PACKET_SECONDS;
        let sound = Sound {
            rate: RATE,
            channels: vec![vec![(index + 1) as f32; PACKET_FRAMES]],
            exceeds_16_bits: true,
        };
        timeline
            .add(Some(time + offset(time)), Some(sound))
            .unwrap();
    }
    timeline.end_at(timeline.clock()).unwrap();
    let file = AudioFile::checked(timeline.finish().unwrap()).unwrap();
    let Opened { audio, warnings } = Opened::new(Audio::of_files(vec![file]));
    let mut samples = vec![0.0; audio.frames() as usize];
    audio.read(None, 0, &mut samples).unwrap();
    let middles = samples
        .iter()
        .skip(PACKET_FRAMES / 2)
        .step_by(PACKET_FRAMES);
    (middles.map(|&number| number as usize).collect(), warnings)
}

/// The stamps fall behind by up to 0.2 s, and catch up every 1.3 s.
fn stalls(time: f64) -> f64 {
    (time / 1.3).fract() * 0.2
}

fn from(start: f64, offset: f64, time: f64) -> f64 {
    if time >= start { offset } else { 0.0 }
}

#[test]
fn stamps_that_wander_and_return_leave_the_sound_whole() {
    let wanders: [fn(f64) -> f64; 5] = [
        stalls,
        |time| -stalls(time),
        |time| 0.08 * (time * 40.0).sin(),
        |time| 0.1 * (time / 2.0).sin(),
        |time| from(3.0, 500.0, time) - from(3.1, 500.0, time),
    ];
    for wander in wanders {
        assert_eq!(
            decoded(wander),
            (Vec::from_iter(1..=PACKETS), String::new())
        );
    }
}

#[test]
fn each_gap_that_lasts_is_filled_where_it_begins() {
    let (numbers, warnings) =
        decoded(|time| from(5.99, 0.6, time) + from(6.59, 1.2, time) + from(29.39, 0.12, time));
    let parts = [
        Vec::from_iter(1..=100),
        vec![0; 10],
        Vec::from_iter(101..=110),
        vec![0; 20],
        Vec::from_iter(111..=490),
        vec![0; 2],
        Vec::from_iter(491..=PACKETS),
    ];
    assert_eq!(numbers, parts.concat());
    assert!(warnings.contains("a gap at 6.00 s"), "{warnings}");
}

#[test]
fn an_overlap_that_lasts_drops_the_earlier_sound() {
    let (numbers, warnings) = decoded(|time| from(5.99, -0.12, time));
    assert_eq!(numbers, Vec::from_iter((1..=98).chain(101..=PACKETS)));
    assert!(warnings.contains("overlaps itself at 6.00 s"), "{warnings}");
}

#[test]
fn a_gap_among_wandering_stamps_is_the_only_break() {
    let (mut numbers, _) = decoded(|time| stalls(time) + from(6.5, 3.0, time));
    assert_eq!(numbers.len(), PACKETS + 50);
    numbers.dedup();
    assert_eq!(
        numbers,
        Vec::from_iter((1..=109).chain([0]).chain(110..=PACKETS))
    );
}
