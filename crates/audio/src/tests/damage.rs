//! A damaged file is refused, or opens with a warning, or keeps its time axis.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::sweep::{self, Opened};

/// In these files, zeros are a valid silence, so a hole cannot be detected.
const UNFRAMED: [&str; 6] = [
    "pcm.aiff",
    "pcm.caf",
    "adpcm.aifc",
    "ima.wav",
    "microsoft.wav",
    "camera.mov",
];
/// In these files, every piece has a checksum and a time, so all damage can be detected.
const WITH_CHECKSUMS: [&str; 4] = ["plain.flac", "flac.oga", "vorbis.ogg", "voice.opus"];

/// A file in which a bad sector has wiped the middle of the sound.
fn with_hole(name: &str) -> Opened {
    let mut bytes = sweep::bytes(name);
    let size = bytes.len();
    // Vorbis starts with long headers, the video ends with its index, and ALAC has long packets.
    let hole = match name {
        "vorbis.ogg" | "vorbis.mka" => size * 3 / 4..size * 4 / 5,
        "video.mp4" => size / 3..size * 2 / 5,
        "alac.caf" | "alac.m4a" => size * 2 / 5..size * 3 / 5,
        _ => size / 2..size * 3 / 5,
    };
    bytes[hole].fill(0);
    Opened::from_bytes(&bytes).expect(name)
}

/// Whether the last tenth of the sweep is in its place. Matroska rounds times to a millisecond.
fn ends_in_place(opened: &Opened, start: f64) -> bool {
    let mut shifts = (-10..=10).map(|step| f64::from(step) * 0.0001);
    shifts.any(|shift| opened.picture(start + shift).ends_with("####"))
}

#[test]
fn a_hole_is_reported_and_does_not_move_what_follows() {
    for (name, start) in sweep::all_files() {
        let opened = with_hole(name);
        let picture = opened.picture(start);
        let warnings = &opened.warnings;
        let report = format!("{name}: {picture} {warnings}");

        assert!(picture.starts_with("####"), "{report}");
        if !UNFRAMED.contains(&name) {
            assert!(warnings.contains("damaged at"), "{report}");
        }
        if matches!(name, "headless.mp3" | "raw.aac") {
            assert!(warnings.contains("later times may be off"), "{report}");
        } else {
            assert!(ends_in_place(&opened, start), "{report}");
            assert!(!warnings.contains("may be off"), "{report}");
        }
    }
}

#[test]
fn the_page_after_a_hole_in_ogg_keeps_its_time() {
    for name in ["flac.oga", "vorbis.ogg", "voice.opus"] {
        let picture = with_hole(name).picture(0.0);
        // Only the slice at each edge of the hole may be part sound and part silence.
        let hole = picture.trim_matches('#');
        let inside = &hole[1..hole.len() - 1];
        assert_eq!(inside, ".".repeat(inside.len()), "{name}: {picture}");
    }
}

#[test]
fn damaged_tags_do_not_cost_flac_its_sound() {
    let mut bytes = sweep::bytes("plain.flac");
    // These bytes give the length of the first text in the tags.
    bytes[46..48].fill(0xFF);
    assert!(Opened::from_bytes(&bytes).unwrap().is_whole(0.0));
}

#[test]
fn sound_after_the_stated_end_is_reported_but_tags_and_filler_are_not() {
    for name in ["ima.wav", "pcm.aiff", "pcm.caf"] {
        let whole = sweep::bytes(name);
        let warnings_with = |tail: &[u8]| {
            let longer = [&whole, tail].concat();
            Opened::from_bytes(&longer).unwrap().warnings
        };
        assert!(warnings_with(&whole).contains("not read"), "{name}");
        assert!(warnings_with(&[1; 2000]).contains("2000 bytes"), "{name}");
        assert_eq!(warnings_with(&[0; 2000]), "");
        assert_eq!(warnings_with(&b"LIST".repeat(500)), "");
    }
}

#[test]
fn a_file_that_is_cut_short_gives_what_is_there_and_says_so() {
    for (name, start) in sweep::all_files() {
        let bytes = sweep::bytes(name);
        let opened = match Opened::from_bytes(&bytes[..bytes.len() * 4 / 5]) {
            Ok(opened) => opened,
            Err(error) => {
                // These have their index at the end.
                assert!(matches!(name, "alac.caf" | "video.mp4"), "{name}: {error}");
                assert!(error.to_string().contains("cut short"), "{name}: {error}");
                continue;
            }
        };
        let picture = opened.picture(start);
        assert!(picture.starts_with("############"), "{name}: {picture}");
        assert!(picture.ends_with(".."), "{name}: {picture}");
        assert!(opened.warnings.contains("short"), "{name}");
    }
}

#[test]
fn an_error_names_the_file_and_the_cause() {
    let folder = tempfile::tempdir().unwrap();
    for (name, length, cause) in [
        ("voice.opus", 0, "the file is empty"),
        ("voice.opus", 20, "its first page is damaged"),
        ("voice.opus", 60, "the file ends before any sound"),
        ("opus.webm", 100, "the file ends before any sound"),
        ("pcm.aiff", 30, "a header is cut short"),
        ("pcm.caf", 10, "has no format"),
        ("ima.wav", 30, "the format chunk is cut short"),
        ("plain.flac", 20, "cut short"),
        ("aac.m4a", 200, "the MP4 index (\"moov\") is cut short"),
    ] {
        let path = folder.path().join(name);
        std::fs::write(&path, &sweep::bytes(name)[..length]).unwrap();
        let message = format!("{:#}", Opened::from_path(&path).err().expect(name));
        assert!(message.starts_with(path.to_str().unwrap()), "{message}");
        assert!(message.contains(cause), "{message}");
    }
}

#[derive(Clone, Debug)]
enum Damage {
    Set(u8),
    Fill(u8, usize),
    Remove(usize),
    Repeat(usize),
    CutOff,
}

impl Damage {
    fn overwriting() -> impl Strategy<Value = Self> {
        let filler = prop::sample::select(vec![0, 0xFF]);
        let length = prop_oneof![1..9usize, 1..600usize];
        prop_oneof![
            any::<u8>().prop_map(Self::Set),
            (filler, length).prop_map(|(byte, length)| Self::Fill(byte, length)),
        ]
    }

    fn any() -> impl Strategy<Value = Self> {
        prop_oneof![
            6 => Self::overwriting(),
            1 => (1..600usize).prop_map(Self::Remove),
            1 => (1..600usize).prop_map(Self::Repeat),
            1 => Just(Self::CutOff),
        ]
    }

    fn apply(&self, bytes: &mut Vec<u8>, position: usize) {
        let size = bytes.len();
        let span = |length: usize| position..size.min(position + length);
        if position >= size {
            return;
        }
        match *self {
            Self::Set(byte) => bytes[position] = byte,
            Self::Fill(byte, length) => bytes[span(length)].fill(byte),
            Self::Remove(length) => {
                bytes.drain(span(length));
            }
            Self::Repeat(length) => {
                let copy = bytes[span(length)].to_vec();
                bytes.splice(position..position, copy);
            }
            Self::CutOff => bytes.truncate(position),
        }
    }
}

fn any_file() -> impl Strategy<Value = (&'static str, f64)> {
    prop::sample::select(sweep::all_files().collect::<Vec<_>>())
}

/// The file with damage at this share of its length, or `None` if the damage is reported.
fn opened_without_warning(name: &str, damage: &Damage, share: f64) -> Option<Opened> {
    let mut bytes = sweep::bytes(name);
    let position = (bytes.len() as f64 * share) as usize;
    damage.apply(&mut bytes, position);
    let opened = Opened::from_bytes(&bytes).ok()?;
    opened.warnings.is_empty().then_some(opened)
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        cases: 1000,
        ..ProptestConfig::default()
    })]

    #[test]
    fn damaged_files_never_panic(
        (name, _) in any_file(),
        // Most of the structure is near the start.
        damages in prop::collection::vec((Damage::any(), prop_oneof![0..900usize, 0..9000usize]), 1..5),
    ) {
        let mut bytes = sweep::bytes(name);
        for (damage, position) in damages {
            damage.apply(&mut bytes, position);
        }
        if let Ok(opened) = Opened::from_bytes(&bytes) {
            opened.picture(0.0);
            opened.picture(opened.audio.seconds() - 1.0);
        }
    }

    /// The headers are spared, because one with another rate or edit list is as good as the true one.
    #[test]
    fn damaged_sound_keeps_its_length_or_warns(
        (name, _) in any_file(),
        damage in Damage::overwriting(),
        share in 0.3..0.7,
    ) {
        if let Some(opened) = opened_without_warning(name, &damage, share) {
            let whole = Opened::from_bytes(&sweep::bytes(name)).unwrap();
            let error = opened.audio.seconds() - whole.audio.seconds();
            // Bare frames have no times, and one with a wrong length may swallow the next few.
            let is_bare = [".mp2", ".mp3", ".aac"].iter().any(|ending| name.ends_with(ending));
            let tolerance = if is_bare { 0.7 } else { 0.03 };
            prop_assert!(error.abs() <= tolerance, "{error}");
        }
    }

    #[test]
    fn damaged_sound_with_checksums_is_whole_or_warns(
        name in prop::sample::select(&WITH_CHECKSUMS),
        damage in Damage::any(),
        share in 0.05..1.0,
    ) {
        if let Some(opened) = opened_without_warning(name, &damage, share) {
            prop_assert!(opened.is_whole(0.0), "{}", opened.picture(0.0));
        }
    }
}
