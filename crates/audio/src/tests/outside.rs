//! Tests that need ffmpeg: as the reader of last resort, and to write more forms than are kept.

use std::path::{Path, PathBuf};
use std::process::Command;

use juncture_base::Progress;

use super::sweep::{self, Opened};
use crate::Audio;
use crate::layout::problem;

/// The sweep, as ffmpeg's source of sound.
const SOURCE: &str = "aevalsrc=sin(2*PI*(200*t+150*t*t))/2:s=48000:d=2";

/// The name of a file that states when its sound starts, and ffmpeg's options for it.
const BUILT_IN_FORMS: [&str; 37] = [
    "a.aiff -c:a pcm_s24be -ac 2 -ar 44100",
    "a.aiff -c:a pcm_s8",
    "a.aifc -c:a pcm_s16le",
    "a.aifc -c:a pcm_f32be",
    "a.aifc -c:a pcm_mulaw",
    "a.caf -c:a pcm_f32le -ac 2",
    "a.caf -c:a pcm_s24be",
    "a.caf -c:a adpcm_ima_qt -ac 2",
    "a.caf -c:a alac -sample_fmt s32p -ac 2",
    "a.wav -c:a adpcm_ima_wav -ac 2",
    "a.wav -c:a adpcm_ms -ar 22050",
    "a.flac -sample_fmt s32 -ac 2 -ar 96000",
    "a.mp3 -ac 2 -ar 44100",
    "a.mp3 -ar 8000",
    "a.ogg -c:a libvorbis -ac 2 -ar 44100",
    "a.opus -ac 2 -frame_duration 60",
    "a.opus -ac 6",
    "a.opus -ar 8000 -application voip -b:a 12k",
    "a.webm -c:a libopus -ac 2",
    "a.webm -c:a libvorbis -ar 44100",
    "a.mkv -c:a flac",
    "a.mkv -c:a alac",
    "a.mkv -c:a pcm_s24le -ac 2",
    "a.mkv -c:a pcm_f32le",
    "a.mkv -c:a adpcm_ms",
    "a.m4a -c:a aac -ac 2 -ar 44100",
    "a.m4a -c:a alac -ac 6",
    "a.mp4 -c:a libmp3lame",
    "a.mp4 -c:a flac -strict -2",
    "a.mp4 -c:a libopus -movflags delay_moov -frag_duration 300000",
    "a.mov -c:a aac",
    "a.mov -c:a alac",
    "a.mov -c:a pcm_s24le -ac 2",
    "a.mov -c:a pcm_s16be -ar 96000",
    "a.mov -c:a pcm_f32le",
    "a.mov -c:a adpcm_ima_qt",
    "a.3gp -c:a aac -ar 16000",
];

/// The name of a file that only ffmpeg reads, and ffmpeg's options for it.
const FFMPEG_ONLY_FORMS: [&str; 7] = [
    "a.au -c:a pcm_s16be",
    "a.w64 -c:a pcm_s16le",
    "a.wv -c:a wavpack",
    "a.avi -c:a pcm_s16le",
    "a.wav -c:a libgsm_ms -ar 8000",
    "a.mov -c:a ac3",
    "a.m4a -c:a aac -ac 6",
];

/// Writes a form into `folder`, and gives its path.
fn write(form: &str, folder: &Path) -> PathBuf {
    let (name, options) = form.split_once(' ').unwrap();
    let path = folder.join(name);
    let mut ffmpeg = Command::new("ffmpeg");
    ffmpeg.args(["-nostdin", "-v", "error", "-y", "-f", "lavfi", "-i", SOURCE]);
    ffmpeg.args(options.split(' ')).arg(&path);
    assert!(ffmpeg.status().unwrap().success(), "{form}");
    path
}

#[track_caller]
fn assert_whole(opened: &Opened, form: &str) {
    assert!(opened.is_whole(0.0), "{form}: {}", opened.picture(0.0));
    assert_eq!(opened.warnings, "", "{form}");
}

#[test]
#[ignore = "needs ffmpeg"]
fn more_forms_are_read_without_ffmpeg() {
    let folder = tempfile::tempdir().unwrap();
    for form in BUILT_IN_FORMS {
        let bytes = std::fs::read(write(form, folder.path())).unwrap();
        assert_whole(&Opened::from_bytes(&bytes).expect(form), form);
    }
}

#[test]
#[ignore = "needs ffmpeg"]
fn the_choice_among_sound_tracks_is_reported() {
    let folder = tempfile::tempdir().unwrap();
    let first_is_silent = "a.mkv -c:a ac3 -filter:a:0 volume=0 -disposition:a:1 default";
    for (form, number) in [
        ("a.mp4", 1),
        ("a.mkv", 1),
        ("a.ogg", 1),
        ("a.mp4 -c:a ac3", 1),
        ("a.avi", 1),
        ("a.mts", 1),
        (first_is_silent, 2),
    ] {
        let path = write(&format!("{form} -map 0 -map 0"), folder.path());
        let opened = Opened::from_path(&path).unwrap();
        let expected = problem(format!(
            "the file has 2 sound tracks; using number {number}"
        ));
        assert_eq!(
            opened.audio.diagnostics(),
            [expected.in_file(&path)],
            "{form}"
        );
        assert!(!opened.picture(0.0).contains(".."), "{form}");
    }
}

#[test]
#[ignore = "needs ffmpeg"]
fn floats_above_full_scale_survive_the_way_through_ffmpeg() {
    let folder = tempfile::tempdir().unwrap();
    for form in ["a.w64 -c:a pcm_f32le", "a.wv -sample_fmt fltp"] {
        let path = write(&format!("{form} -af volume=6"), folder.path());
        let peak = super::all_samples(path)
            .concat()
            .into_iter()
            .fold(0.0, f32::max);
        assert!((peak - 3.0).abs() < 0.01, "{form}: {peak}");
    }
}

#[test]
#[ignore = "needs ffmpeg"]
fn a_video_without_sound_is_left_out_in_any_container() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["a.mkv", "a.avi", "a.ogv"] {
        let form = format!("{name} -f lavfi -i color=s=16x16:r=5:d=1 -an");
        let paths = [write(&form, folder.path()), sweep::path("vorbis.ogg")];
        let audio = Audio::open(&paths, &Progress::default()).expect(name);
        let expected = problem("the file has no sound track, and is left out");
        assert_eq!(audio.diagnostics(), [expected.in_file(&paths[0])]);
    }
}

#[test]
#[ignore = "needs ffmpeg"]
fn ffmpeg_reads_the_rest() {
    let folder = tempfile::tempdir().unwrap();
    for form in FFMPEG_ONLY_FORMS {
        let path = write(form, folder.path());
        assert_whole(&Opened::from_path(&path).expect(form), form);
    }
}

#[test]
#[ignore = "needs ffmpeg"]
fn ffmpeg_fills_a_gap_and_only_a_gap_is_reported() {
    let folder = tempfile::tempdir().unwrap();
    let form = "a.mkv -c:a ac3 -af aselect='not(between(t,0.5,1.5))'";
    let opened = Opened::from_path(&write(form, folder.path())).unwrap();
    assert!((opened.audio.seconds() - sweep::SECONDS).abs() < 0.05);
    assert!(opened.warnings.contains("gaps"), "{}", opened.warnings);

    // The first sound of WMA comes a little after its start.
    let opened = Opened::from_path(&sweep::path("dictation.wma")).unwrap();
    assert_eq!(opened.warnings, "");
}

#[test]
#[ignore = "needs ffmpeg"]
fn ffmpeg_takes_any_name_for_that_of_a_file() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["-i.m4a", "concat:a|b.m4a", "it's $HOME; 100%d.m4a"] {
        let path = folder.path().join(name);
        std::fs::copy(sweep::path("surround.m4a"), &path).unwrap();
        assert_whole(&Opened::from_path(&path).expect(name), name);
    }
}

#[test]
#[ignore = "needs ffmpeg"]
fn what_ffmpeg_finds_wrong_is_passed_on() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let mut bytes = sweep::bytes("surround.m4a");
    bytes[3000..3512].fill(0xFF);
    std::fs::write(&file, bytes).unwrap();
    let warnings = Opened::from_path(file.path()).unwrap().warnings;
    assert!(warnings.contains("the audio is damaged"), "{warnings}");

    std::fs::write(&file, &sweep::bytes("dictation.wma")[..100]).unwrap();
    let message = format!("{:#}", Opened::from_path(file.path()).err().unwrap());
    assert!(message.starts_with(file.path().to_str().unwrap()));
    assert!(message.contains("ffmpeg cannot read the file"), "{message}");
}
