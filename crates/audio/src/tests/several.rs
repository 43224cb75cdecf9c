//! Several files open as one recording.

use anyhow::Result;
use juncture_base::Progress;

use super::sweep::{self, Opened, SECONDS};
use crate::Audio;
use crate::layout::problem;

fn open(names: &[&str]) -> Result<Audio> {
    let paths = Vec::from_iter(names.iter().map(|name| sweep::path(name)));
    Audio::open(&paths, &Progress::default())
}

#[test]
fn files_of_different_rates_are_brought_to_the_highest() {
    let opened = Opened::new(open(&["vorbis.ogg", "voice.opus", "steady.mp3"]).unwrap());
    assert_eq!(opened.audio.rate(), 48000);
    assert_eq!(opened.audio.channels(), 3);
    assert_eq!(opened.audio.seconds(), SECONDS);
    assert_eq!(opened.warnings, "");
    for channel in 0..3 {
        assert_eq!(opened.picture_of(Some(channel), 0.0), "#".repeat(40));
    }
}

#[test]
fn a_converted_file_keeps_its_diagnostics() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, &sweep::bytes("pcm.aiff")[..4054]).unwrap();
    let paths = [file.path().to_owned(), sweep::path("vorbis.ogg")];
    let audio = Audio::open(&paths, &Progress::default()).unwrap();
    let expected =
        problem("the file is shorter than its header says; using the 1.00 s that are there");
    assert_eq!(audio.diagnostics(), [expected.in_file(file.path())]);
}

#[test]
fn a_video_without_sound_is_left_out_if_another_file_has_sound() {
    let audio = open(&["mute.mp4", "vorbis.ogg"]).unwrap();
    assert_eq!((audio.channels(), audio.seconds()), (1, SECONDS));
    let expected = problem("the file has no sound track, and is left out");
    assert_eq!(
        audio.diagnostics(),
        [expected.in_file(&sweep::path("mute.mp4"))]
    );

    let error = open(&["mute.mp4", "mute.mp4"]).err().unwrap();
    assert!(format!("{error:#}").ends_with("the file has no sound track"));
}

#[test]
fn any_other_fault_in_one_file_fails_them_all() {
    let error = open(&["vorbis.ogg", "make"]).err().unwrap();
    assert!(format!("{error:#}").contains("make: this is not WAV"));
}
