//! Projects of versions 2 to 4, a network of version 2 and later settings. `README.md` says how they were made.

use std::path::{Path, PathBuf};

use juncture_formats::Choices;
use juncture_transcript::{AlignmentMark, Edges, Timing, Transcript, Word};
use serde_json::Value;

use super::files::assert_holds;
use crate::harness::*;

fn fixture(name: &str) -> PathBuf {
    Path::new("tests/released").join(name)
}

fn opened(name: &str) -> Transcript {
    juncture_formats::read(&fixture(name), &Choices::default())
        .unwrap()
        .transcript
}

#[test]
fn projects_of_each_version_are_saved_again_whole() {
    for (name, version) in [
        ("every-field", 2),
        ("from-praat", 2),
        ("every-field", 3),
        ("typed", 3),
        ("every-field", 4),
    ] {
        let project = fixture(&format!("version-{version}/{name}.juncture"));
        let old: Value = serde_json::from_str(&read(&project)).unwrap();
        let new: Value =
            serde_json::from_str(&juncture(args!["convert", project, "--to", "json"])).unwrap();
        assert_eq!(old["version"], version);
        assert_holds(&new["transcript"], &old["transcript"], name);
    }
}

#[test]
fn the_aligners_notes_become_marks_and_a_persons_stay() {
    let transcript = opened("version-2/aligned.juncture");
    let remarks: Vec<_> = transcript
        .words()
        .map(|word| (word.note.as_str(), word.alignment))
        .collect();
    let missing = AlignmentMark::SpeechMissing {
        start: 3.0,
        end: 69.0,
    };
    assert_eq!(
        remarks,
        [
            ("", None),
            ("", Some(AlignmentMark::NotHeard)),
            ("ask again", Some(AlignmentMark::NotHeard)),
            ("align: not heard, but I hear it", None),
            ("loud", Some(missing)),
        ]
    );
}

#[test]
fn invented_times_are_told_from_estimated_ones() {
    let timings = |name: &str| Vec::from_iter(opened(name).words().map(Word::timing));
    assert_eq!(timings("version-3/typed.juncture"), [Timing::Unknown; 8]);
    let inside = |start, end| Timing::InUtterance(Edges { start, end });
    assert_eq!(
        timings("version-2/every-field.juncture")[..5],
        [
            inside(true, false),
            Timing::ESTIMATED,
            inside(false, true),
            inside(true, true),
            Timing::Given
        ]
    );
    assert_eq!(timings("version-2/aligned.juncture")[1], Timing::ESTIMATED);
}

#[test]
fn a_network_of_version_2_tags_and_punctuates_as_it_did() {
    let words = fixture("version-1/words.tsv");
    let model = fixture("version-2/neural.safetensors");
    let table = juncture(args!["detect", words, "--model", model]);
    let (found, released) = (rows(&table), rows(&read(fixture("version-2/neural.tsv"))));
    assert_eq!(found.len(), released.len());
    for (found, released) in found.iter().zip(&released) {
        for column in ["p_edit", "p_filler", "p_ip", "p_su"] {
            let gap = (found.number(column) - released.number(column)).abs();
            assert!(
                gap <= 0.02,
                "{column} at {} s is off by {gap}",
                found.text("start")
            );
        }
    }

    let prose = juncture(args!["detect", words, "--model", model, "--to", "verbatim"]);
    let released = read(fixture("version-2/neural.txt"));
    // A random network is near its thresholds, so another processor may decide a few words otherwise.
    let pairs = released.split_whitespace().zip(prose.split_whitespace());
    let same = pairs.filter(|(released, found)| released == found).count();
    assert!(same + 4 >= released.split_whitespace().count(), "{prose}");
}

#[test]
fn a_word_list_still_tags_its_own_filled_pauses() {
    let folder = Folder::new();
    let words = folder.write("a.txt", "A: äh er kam eh um die um die Ek- Ecke");
    let model = fixture("version-4/word-list.model");
    assert_eq!(
        juncture(args!["detect", words, "--model", model, "--to", "text"]),
        "A: { äh } er kam { eh } ( um die ) + um die ( Ek- ) + Ecke /\n"
    );
}

#[cfg(feature = "window")]
#[test]
fn the_later_settings_open_whole() {
    use juncture_editor::state::{Settings, Switch};
    let text = read(fixture("version-4/settings.json"));
    let settings: Settings = serde_json::from_str(&text).unwrap();
    for switch in [
        Switch::Candidates,
        Switch::Queue,
        Switch::OneSpeaker,
        Switch::WholeScheme,
    ] {
        assert!(settings.is_on(switch), "{switch:?}");
    }
    assert_eq!(settings.annotator, "Ann");
    assert_eq!(settings.keys["Undo"], ["Ctrl+K"]);
    let saved_again: Value =
        serde_json::from_str(&serde_json::to_string(&settings).unwrap()).unwrap();
    assert_holds(
        &saved_again,
        &serde_json::from_str(&text).unwrap(),
        "settings",
    );
}
