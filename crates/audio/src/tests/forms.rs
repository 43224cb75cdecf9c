//! Whole files of every kind keep their time axis.

use super::sweep::{self, Opened, SECONDS};
use crate::{EXTENSIONS, is_audio};

fn open(name: &str) -> Opened {
    Opened::from_bytes(&sweep::bytes(name)).expect(name)
}

fn joined(first: &str, second: &str) -> Opened {
    Opened::from_bytes(&[sweep::bytes(first), sweep::bytes(second)].concat()).expect(first)
}

#[test]
fn every_form_has_the_sweep_in_its_place_and_no_warning() {
    for (name, start) in sweep::all_files() {
        let opened = open(name);
        assert!(opened.is_whole(start), "{name}: {}", opened.picture(start));
        assert_eq!(opened.warnings, "", "{name}");
    }
}

#[test]
fn every_form_is_known_as_audio_by_its_content_and_its_name() {
    let names = sweep::all_files().map(|(name, _)| name);
    for name in names.chain(["dictation.wma"]) {
        assert!(is_audio(&sweep::path(name)), "{name}");
        let (_, extension) = name.split_once('.').unwrap();
        assert!(EXTENSIONS.contains(&extension), "{name}");
    }
}

#[test]
fn text_is_not_taken_for_audio() {
    let file = tempfile::NamedTempFile::new().unwrap();
    // In Windows-1251, "ята" is the header of an MP3 frame. It comes at every distance from the end.
    let mut texts = vec![b"V\xE0 r\xF4i".to_vec(), b"\xFF\xE2\xED\xEE".to_vec()];
    for length in 0..1100 {
        texts.push([b"\xEF\xFF\xF2\xE0\xFF".as_slice(), &vec![b' '; length]].concat());
    }
    texts.push(b"The free man said so.".to_vec());
    for text in texts {
        std::fs::write(&file, &text).unwrap();
        assert!(!is_audio(file.path()), "{}", text.escape_ascii());
    }
}

#[test]
fn an_encoders_padding_is_dropped() {
    for name in [
        "vorbis.ogg",
        "voice.opus",
        "opus.webm",
        "steady.mp3",
        "aac.m4a",
    ] {
        let seconds = open(name).audio.seconds();
        assert!((seconds - SECONDS).abs() < 0.001, "{name}: {seconds}");
    }
}

#[test]
fn edit_lists_are_followed() {
    let trimmed = open("trimmed.mp4");
    assert_eq!(trimmed.picture(-0.5), ".".repeat(10) + &"#".repeat(30));

    let late = open("late.mp4");
    assert!(late.is_whole(0.5), "{}", late.picture(0.5));
    assert!(late.picture(0.0).starts_with("........"));
}

#[test]
fn joined_files_are_read_to_the_end() {
    for (first, second) in [
        ("steady.mp3", "varying.mp3"),
        ("vorbis.ogg", "vorbis.ogg"),
        ("voice.opus", "voice.opus"),
        ("plain.flac", "plain.flac"),
        ("opus.webm", "live.webm"),
    ] {
        let both = joined(first, second);
        assert!(both.is_whole(0.0), "{first}: {}", both.picture(0.0));
        assert!(both.is_whole(SECONDS), "{first}: {}", both.picture(SECONDS));
        assert_eq!(both.warnings, "", "{first}");
    }
}

#[test]
fn an_id3_tag_after_flac_does_not_cost_the_last_frame() {
    let tagged = [sweep::bytes("plain.flac"), format!("{:128}", "TAG").into()].concat();
    let opened = Opened::from_bytes(&tagged).unwrap();
    assert_eq!(opened.audio.seconds(), SECONDS);
    assert_eq!(opened.warnings, "");
}

#[test]
fn a_joined_file_at_another_rate_is_converted() {
    for (first, second) in [("vorbis.ogg", "voice.opus"), ("voice.opus", "vorbis.ogg")] {
        let both = joined(first, second);
        assert_eq!(both.audio.rate(), open(first).audio.rate());
        assert_eq!(both.audio.seconds(), 2.0 * SECONDS);
        // Resampling may move the sound by one sample, which the highest tones show.
        let picture = both.picture(SECONDS);
        assert!(picture.starts_with(&"#".repeat(30)), "{first}: {picture}");
        assert!(both.warnings.contains("change at 2.00 s"), "{first}");
    }
}

#[test]
fn a_video_without_sound_says_so() {
    let error = Opened::from_path(&sweep::path("mute.mp4")).err().unwrap();
    let message = format!("{error:#}");
    assert!(message.contains("mute.mp4: "), "{message}");
    assert!(
        message.ends_with("the file has no sound track"),
        "{message}"
    );
}
