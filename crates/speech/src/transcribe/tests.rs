//! What needs no model: finding speech, the microphones in one room, timing, and the checks against the sound.

use std::ops::Range;

use juncture_prosody::Activity;

use super::checks::confirmed;
use super::microphones::Microphones;
use super::pieces::pack;
use super::speakers::MicrophoneWords;
use super::timing::Timer;
use super::written::WrittenWord;
use super::*;
use crate::loudness::Loudness;
use crate::networks::{FRAME_SECONDS, RATE};

/// A buzz at each pitch for this many seconds, over a faint hiss. A pitch of 0 is a pause.
pub fn hum(parts: &[(f64, f32)]) -> Vec<f32> {
    let mut random = fastrand::Rng::with_seed(parts.len() as u64);
    let mut samples = Vec::new();
    let mut phase = 0.0_f32;
    for &(seconds, hz) in parts {
        for _ in 0..(seconds * f64::from(RATE)).round() as usize {
            phase = (phase + hz / RATE as f32).fract();
            let voice = if hz > 0.0 { 0.4 * (phase - 0.5) } else { 0.0 };
            samples.push(voice + 0.001 * (random.f32() - 0.5));
        }
    }
    samples
}

pub fn activity_of(samples: &[f32]) -> Activity {
    let audio = Audio::of_samples(RATE, 1, samples).unwrap();
    Activity::of(&audio, None, &Progress::default()).unwrap()
}

/// White noise through a leaky sum. The more it keeps, the deeper the noise.
fn noise(seconds: usize, kept: f32) -> Vec<f32> {
    let mut random = fastrand::Rng::with_seed(7);
    let mut level = 0.0;
    let next = |_| {
        level = kept * level + 0.05 * (random.f32() - 0.5);
        level
    };
    (0..seconds * RATE as usize).map(next).collect()
}

/// Twenty seconds of one of the demo's two speakers.
fn demo(channel: usize) -> Vec<f32> {
    let path = juncture_testing::project_file("assets/demo.ogg");
    let audio = Audio::open(&[path], &Progress::default()).unwrap();
    audio
        .resampled(Some(channel), 0.0, 20 * RATE as usize, RATE)
        .unwrap()
}

/// The sound from across a room: 4 ms late, quieter, duller and ringing.
fn from_afar(samples: &[f32]) -> Vec<f32> {
    let mut far = vec![0.0; samples.len()];
    for (delay, gain) in [
        (64, 0.3),
        (301, 0.1),
        (677, -0.08),
        (1213, 0.06),
        (2399, -0.04),
    ] {
        for (far, sample) in far[delay..].iter_mut().zip(samples) {
            *far += gain * sample;
        }
    }
    for index in 1..far.len() {
        far[index] = 0.5 * (far[index] + far[index - 1]);
    }
    far
}

fn sum(a: &[f32], b: &[f32]) -> Vec<f32> {
    a.iter().zip(b).map(|(a, b)| a + b).collect()
}

fn microphones_of(left: &[f32], right: &[f32]) -> Microphones {
    let samples: Vec<f32> = left.iter().zip(right).flat_map(|(&a, &b)| [a, b]).collect();
    let audio = Audio::of_samples(RATE, 2, &samples).unwrap();
    Microphones::of(&audio, &Progress::default()).unwrap()
}

fn speaking_channels(microphones: &Microphones) -> Vec<usize> {
    let speaking = microphones
        .list
        .iter()
        .filter(|own| !microphones.speech(own).is_empty());
    speaking.map(|microphone| microphone.channel).collect()
}

#[test]
fn neither_noise_nor_a_hum_is_speech_and_a_faint_voice_is() {
    for samples in [
        noise(20, 0.0),
        noise(20, 0.9),
        noise(20, 0.995),
        hum(&[(20.0, 100.0)]),
        vec![0.0; 9],
    ] {
        assert_eq!(activity_of(&samples).speech(|_| true), []);
    }
    let mut samples = hum(&[
        (2.0, 0.0),
        (1.0, 120.0),
        (2.0, 0.0),
        (1.0, 200.0),
        (1.0, 0.0),
    ]);
    for sample in &mut samples[4 * RATE as usize..] {
        *sample *= 0.02;
    }
    let speech = activity_of(&samples).speech(|_| true);
    assert!(
        speech.len() == 2 && speech[0].contains(&2.5) && speech[1].contains(&5.5),
        "{speech:?}"
    );
}

#[test]
fn of_two_microphones_that_hear_the_same_only_the_nearer_counts() {
    let both = sum(&demo(0), &demo(1));
    assert_eq!(
        speaking_channels(&microphones_of(&both, &from_afar(&both))),
        [0]
    );
    let loud_but_far: Vec<f32> = from_afar(&both).iter().map(|sample| 5.0 * sample).collect();
    assert_eq!(
        speaking_channels(&microphones_of(&loud_but_far, &both)),
        [1]
    );
    assert_eq!(speaking_channels(&microphones_of(&both, &both)), [0]);
    assert_eq!(
        speaking_channels(&microphones_of(&both, &noise(20, 0.9))),
        [0]
    );
    assert_eq!(
        speaking_channels(&microphones_of(&demo(0), &demo(1))),
        [0, 1]
    );
}

#[test]
fn a_word_that_both_microphones_hear_goes_to_the_nearer_whatever_their_gains() {
    let (first, second) = (demo(0), demo(1));
    let turned_down: Vec<f32> = sum(&second, &from_afar(&first))
        .iter()
        .map(|sample| 0.2 * sample)
        .collect();
    let microphones = microphones_of(&sum(&first, &from_afar(&second)), &turned_down);

    let path = juncture_testing::project_file("assets/demo.tsv");
    let mut said = juncture_formats::read(&path, &Default::default())
        .unwrap()
        .transcript;
    for speaker in &mut said.speakers {
        speaker.words.retain(|word| word.end < 20.0);
    }
    let mut all: Vec<Word> = said.words().cloned().collect();
    all.sort_by(|a, b| a.start.total_cmp(&b.start));
    let side = |microphone| MicrophoneWords {
        microphone,
        words: all.clone(),
    };
    let mut by_microphone: Vec<MicrophoneWords> = microphones.list.iter().map(side).collect();
    bleed::remove(&mut by_microphone, &microphones);

    for (side, speaker) in by_microphone.iter().zip(&said.speakers) {
        let strays = side
            .words
            .iter()
            .filter(|word| !speaker.words.contains(word));
        let lost = speaker
            .words
            .iter()
            .filter(|word| !side.words.contains(word));
        assert!(strays.count() + lost.count() <= 2, "{}", speaker.name);
    }
}

#[test]
fn pieces_leave_out_silence_and_keep_all_speech() {
    let activity = activity_of(&hum(&[(5.0, 120.0), (5.0, 0.0)].repeat(12)));
    let speech = activity.speech(|_| true);
    let pieces = pack(&speech, 29, &activity);
    assert_eq!(pieces.len(), 3);
    let frames: Vec<usize> = pieces
        .iter()
        .flat_map(|piece| piece.frames.clone())
        .collect();
    for second in 0..120 {
        assert_eq!(
            frames.contains(&(second * 50 + 25)),
            second % 10 < 5,
            "{second}"
        );
    }
}

/// A word that attends to a time, or to nothing.
fn written(text: &str, time: Range<f64>) -> WrittenWord {
    // The model's attention lags by two frames.
    let frames = (time.start / FRAME_SECONDS) as usize + 2..(time.end / FRAME_SECONDS) as usize + 2;
    let mut attention = vec![0.0; 1500];
    attention[frames.clone()].fill(1.0 / frames.len() as f32);
    WrittenWord {
        text: text.to_owned(),
        attention: vec![attention],
        log_probability: -0.1,
        probability: None,
    }
}

/// The words that a sound bears out, each with its start.
fn checked(parts: &[(f64, f32)], words: Vec<WrittenWord>) -> String {
    let samples = hum(parts);
    let activity = activity_of(&samples);
    let whole = 0.0..samples.len() as f64 / f64::from(RATE);
    let piece = &pack(&[whole], 29, &activity)[0];
    let found = confirmed(
        words,
        &Timer::new(piece, Loudness::of(&samples), &activity),
        &activity,
        Language::ENGLISH,
    );
    let shown: Vec<String> = found
        .iter()
        .map(|word| format!("{} {:.1}", word.text, word.time.start))
        .collect();
    shown.join(" ")
}

#[test]
fn a_filler_stays_only_where_the_sound_has_room_and_voice_for_it() {
    let sound = [
        (1.0, 0.0),
        (1.0, 120.0),
        (1.0, 0.0),
        (1.0, 120.0),
        (1.0, 0.0),
    ];
    let words = vec![
        written("Um,", 0.3..0.7),
        written("we", 1.0..1.4),
        written("uh,", 0.0..0.0),
        written("left,", 1.4..2.0),
        written("um.", 2.3..2.7),
        written("Uh,", 3.0..3.5),
        written("yes.", 3.5..4.0),
    ];
    assert_eq!(checked(&sound, words), "We 1.0 left. 1.4 Uh, 3.0 yes. 3.5");
}

#[test]
fn a_filler_brings_no_comma_into_the_clean_text() {
    let texts = ["No,", "uh,", "the,", "uh,", "pain."];
    let words = (1..)
        .zip(texts)
        .map(|(second, text)| written(text, f64::from(second)..f64::from(second + 1)));
    let shown = checked(&[(1.0, 0.0), (5.0, 120.0), (1.0, 0.0)], words.collect());
    assert_eq!(shown, "No, 1.0 uh, 2.0 the 3.0 uh, 4.0 pain. 5.0");
}

#[test]
fn repeats_are_as_many_as_the_sound_has() {
    let mut sound = vec![(1.0, 0.0)];
    sound.extend([(0.3, 120.0), (0.1, 0.0)].repeat(6));
    sound.push((1.0, 0.0));
    let six = "no 1.0 no 1.4 no 1.8 no 2.2 no 2.6 no 3.0";
    let each = |index: usize| 1.0 + 0.4 * index as f64;

    let mut looping: Vec<WrittenWord> = (0..6)
        .map(|index| written("no", each(index)..each(index + 1)))
        .collect();
    looping.extend((0..10).map(|_| written("no", 0.0..0.0)));
    assert_eq!(checked(&sound, looping), six);

    let too_few = (0..4).map(|index| {
        written(
            "no",
            1.0 + 0.6 * f64::from(index)..1.6 + 0.6 * f64::from(index),
        )
    });
    assert_eq!(checked(&sound, too_few.collect()).matches("no").count(), 6);
}
