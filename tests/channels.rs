//! Each speaker is measured on their own voice, or not at all. The demo's speech is synthetic: A is a woman on
//! the left, and B a man on the right.

use std::ops::Range;

use juncture_audio::Audio;
use juncture_core::Progress;

use crate::harness::*;

const WOMAN: Range<f64> = 180.0..240.0;
const MAN: Range<f64> = 90.0..135.0;

/// The demo's two channels, and their rate.
fn demo_sound() -> ([Vec<f32>; 2], usize) {
    let audio = Audio::open(&[DEMO_AUDIO.into()], &Progress::none()).unwrap();
    let read = |channel: usize| {
        let mut samples = vec![0.0; audio.frames() as usize];
        audio.read(Some(channel), 0, &mut samples).unwrap();
        samples
    };
    ([0, 1].map(read), audio.rate() as usize)
}

fn write_wav(folder: &Folder, name: &str, rate: usize, channels: &[&[f32]]) {
    let spec = hound::WavSpec {
        channels: channels.len() as u16,
        sample_rate: rate as u32,
        bits_per_sample: 32,
        sample_format: hound::SampleFormat::Float,
    };
    let mut writer = hound::WavWriter::create(folder.join(name), spec).unwrap();
    for frame in 0..channels[0].len() {
        for channel in channels {
            writer.write_sample(channel[frame]).unwrap();
        }
    }
}

fn mixed(left: &[f32], right: &[f32], gains: [f32; 2]) -> Vec<f32> {
    left.iter()
        .zip(right)
        .map(|(left, right)| gains[0] * left + gains[1] * right)
        .collect()
}

fn with_words() -> Folder {
    let folder = Folder::new();
    folder.write("a.tsv", demo_words(1000));
    folder
}

#[track_caller]
fn assert_voices(folder: &Folder, arguments: &str) {
    let table = folder.table(&format!("stats {arguments} --model lexical-tbl"));
    for (row, range) in table.iter().zip([WOMAN, MAN]) {
        assert!(
            range.contains(&row.number("f0_median")),
            "{arguments}: {}",
            row.text("f0_median")
        );
    }
}

fn rttm_channels(folder: &Folder, arguments: &str) -> Vec<String> {
    let rttm = stdout(&folder.succeed(&format!("convert {arguments} --to rttm")));
    let speakers = rttm.lines().filter(|line| line.starts_with("SPKR-INFO"));
    speakers
        .map(|line| line.split(' ').nth(2).unwrap().to_owned())
        .collect()
}

#[test]
fn listening_seats_the_speakers_however_the_recorder_was_wired() {
    let folder = with_words();
    let ([left, right], rate) = demo_sound();
    let both = mixed(&left, &right, [0.5, 0.5]);
    let silence = vec![0.0; left.len()];
    let hiss: Vec<f32> = left.iter().map(|_| 0.1 + 0.01 * fastrand::f32()).collect();
    let (near_b, near_a) = (
        mixed(&left, &right, [0.2, 1.0]),
        mixed(&left, &right, [0.1, 0.02]),
    );
    let wirings: [(&[&[f32]], [&str; 2]); 7] = [
        (&[&right, &left], ["2", "1"]),
        (&[&near_b, &near_a], ["2", "1"]),
        (&[&silence, &both], ["2", "2"]),
        (&[&hiss, &both], ["2", "2"]),
        (&[&both, &both], ["1", "1"]),
        (&[&both], ["1", "1"]),
        (&[&silence, &right, &silence, &left], ["1", "1"]),
    ];
    for (channels, in_rttm) in wirings {
        write_wav(&folder, "a.wav", rate, channels);
        assert_voices(&folder, "a.tsv");
        assert_eq!(rttm_channels(&folder, "a.tsv"), in_rttm);
    }
}

#[test]
fn a_stated_channel_comes_first_unless_it_is_dead() {
    let folder = with_words();
    let ([left, right], rate) = demo_sound();
    write_wav(&folder, "a.wav", rate, &[&right, &left]);
    let stated = "a.tsv --channel A=1 --channel B=2";
    assert_eq!(rttm_channels(&folder, stated), ["1", "2"]);
    assert_contains(
        &folder.notes(&format!("features {stated}")),
        "A is said to be on channel 1 and is measured there, but is heard on channel 2",
    );

    write_wav(
        &folder,
        "a.wav",
        rate,
        &[&vec![0.0; left.len()], &mixed(&left, &right, [0.5, 0.5])],
    );
    assert_voices(&folder, stated);
    assert_contains(
        &folder.notes(&format!("features {stated}")),
        "which has no voice; taking channel 2",
    );
    let voiced = folder
        .table("pitch a.wav")
        .into_iter()
        .filter(|frame| !frame.text("f0").is_empty());
    assert!(voiced.count() > 1000);
}

#[test]
fn a_transcript_that_names_nobody_is_measured_on_both_sides() {
    let folder = Folder::new();
    folder.write("a.tsv", demo_words(1000).replace("\nB\t", "\nA\t"));
    folder.write("a.ogg", std::fs::read(DEMO_AUDIO).unwrap());
    let row = &folder.table("stats a.tsv --model lexical-tbl")[0];
    assert!(row.number("f0_low") < MAN.end && row.number("f0_high") > WOMAN.start);
}

#[test]
fn every_recording_that_an_elan_file_links_is_used() {
    let folder = with_words();
    let ([left, right], rate) = demo_sound();
    write_wav(&folder, "one.wav", rate, &[&left]);
    write_wav(&folder, "two.wav", rate, &[&right]);
    folder.succeed("convert a.tsv --audio two.wav --audio one.wav -o b.eaf");
    assert_voices(&folder, "b.eaf");
}

#[test]
fn words_that_do_not_fit_the_sound_get_no_cues_and_the_cause() {
    let folder = with_words();
    let ([left, right], rate) = demo_sound();
    let both = mixed(&left, &right, [0.5, 0.5]);
    let backwards: Vec<f32> = both.iter().rev().copied().collect();
    let late = [&vec![0.0; 3 * rate], &both[..]].concat();
    for (samples, cause) in [
        (&backwards[..], "it may be another recording"),
        (&late[..], "s later in it"),
        (&both[4 * rate..], "s earlier in it"),
        (&both[..10 * rate], "the audio ends at 10.0 s"),
    ] {
        write_wav(&folder, "a.wav", rate, &[samples]);
        let output = folder.succeed("features a.tsv");
        assert_contains(&stderr(&output), cause);
        for row in rows(&stdout(&output)) {
            assert_eq!(row.text("f0_mean"), "NA");
            assert_contains(row.text("why_missing"), "wrong_audio");
        }
    }

    for seconds in [2, 3, 5, 8] {
        let [left, right] =
            [&left, &right].map(|side| [&vec![0.0; seconds * rate], &side[..]].concat());
        write_wav(&folder, "a.wav", rate, &[&left, &right]);
        let output = folder.succeed("stats a.tsv --model lexical-tbl");
        let notes = stderr(&output);
        assert_contains(&notes, "s later in it");
        let offset: f64 = notes.split("said ").nth(1).unwrap()[..3].parse().unwrap();
        assert!((offset - seconds as f64).abs() < 0.25, "{notes}");
        for row in rows(&stdout(&output)) {
            assert_eq!(row.text("f0_median"), "NA", "{seconds} s: {notes}");
        }
    }
}
